// Package expression is the policy whose order is a formula in the scenario, so that a new policy needs
// no compiler.
package expression

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Variables describes what a formula may read of the state, besides open_orders and its parameters.
func Variables() []inventory.Variable {
	return []inventory.Variable{
		{Name: "level", Meaning: "the measure of stock that `rules.decide_on` names"},
		{Name: "position", Meaning: "net stock plus on order"},
		{Name: "net_stock", Meaning: "on hand minus backlog"},
		{Name: "on_hand", Meaning: "the stock on hand"},
		{Name: "backlog", Meaning: "the demand that waits to be served"},
		{Name: "on_order", Meaning: "the total of the open orders"},
		{Name: "time", Meaning: "the time since the start of the warm-up"},
		{Name: "total_demand", Meaning: "all demand so far"},
		{Name: "last_demand", Meaning: "the demand since the review before this one"},
		{Name: "mean_demand", Meaning: "the item's expected demand in a period"},
		{Name: "mean_lead_time", Meaning: "the item's expected lead time"},
	}
}

const field = "policy.options.order"

// Policy describes expression.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "expression",
		Summary: "order what a formula over the state gives; every other name in the formula is a parameter",
		Options: []sdk.Parameter{
			{
				Name: "order", Meaning: "the formula of the order quantity; below 0 orders nothing", Type: sdk.Text,
				Example: "target - level",
			},
			{
				Name: "review", Meaning: "when the formula is asked; periodic adds the parameter review_period",
				Type: sdk.Text, Choices: []string{"periodic", "continuous"}, Default: "periodic",
			},
		},
		Configure: configure,
	}
}

func configure(options sdk.Options, constants map[string]float64) (sdk.Policy, error) {
	var policy sdk.Policy
	if options["review"] != "continuous" {
		policy.Parameters = []sdk.Parameter{sdk.ReviewPeriod()}
		policy.Suggest = func(item inventory.Item) []sdk.Range { return []sdk.Range{sdk.ReviewRange(item)} }
	}
	stateNames := inventory.Names(Variables())
	scope := dsl.Scope{
		Variables: slices.Concat(stateNames, sdk.ParameterNames(policy.Parameters)), Constants: constants,
		OpenOrders: true, Calls: calls(0, 0), Paths: true,
	}
	free, err := dsl.FreeNames(field, options["order"], scope)
	if err != nil {
		return policy, err
	}
	var readings []reading
	for i, name := range free {
		if strings.Contains(name, ".") {
			other, err := newReading(name, len(scope.Variables)+i)
			if err != nil {
				return policy, err
			}
			readings = append(readings, other)
			policy.Reads = slices.Compact(append(policy.Reads, other.point))
			continue
		}
		meaning := "the value that the formula gives that name"
		synonyms := map[string]string{"demand": "mean_demand", "lead_time": "mean_lead_time"}
		if like := cmp.Or(synonyms[name], fault.Nearest(name, stateNames)); like != "" {
			meaning += " (or did you mean the variable " + like + "?)"
		}
		policy.Parameters = append(policy.Parameters, sdk.Parameter{Name: name, Meaning: meaning})
	}
	scope.Variables = append(scope.Variables, free...)
	named := scope.Variables
	if strings.Contains(options["order"], meanName) {
		scope.Variables = slices.Concat(named, make([]string, forecastPlaces))
	}
	expiryAt := len(scope.Variables)
	if strings.Contains(options["order"], expiringName) {
		scope.Variables = slices.Concat(scope.Variables, make([]string, expiryPlaces))
	}
	scope.Calls = calls(len(named), expiryAt)
	order, err := dsl.Compile(field, options["order"], scope)
	if err != nil {
		return policy, err
	}
	policy.New = func(params sdk.Params, item inventory.Item) inventory.Policy {
		p := &formula{order: order, item: item, readsOrders: order.Uses("open_orders"), fixed: len(scope.Variables) + 2}
		p.readings = readings
		p.forecastAt = len(named)
		p.readsForecast = expiryAt > len(named)
		p.expiryAt = expiryAt
		p.readsExpiry = len(scope.Variables) > expiryAt
		p.values = make([]float64, p.fixed)
		for i, name := range named {
			p.values[i] = params[name]
		}
		return p
	}
	return policy, nil
}

// calls returns the functions of a formula, which find their places in the list of values from the given ones on.
func calls(forecastAt, expiryAt int) map[string]func(values []float64, periods float64) float64 {
	all := forecastCalls(forecastAt)
	all[expiringName] = func(values []float64, periods float64) float64 { return expiring(values[expiryAt:], periods) }
	return all
}

type formula struct {
	order       *dsl.Expression
	item        inventory.Item
	readsOrders bool
	values      []float64 // the variables, the parameters, the functions' places, the scratch and the open orders
	fixed       int       // how many come before the open orders
	demandSeen  float64
	readings    []reading

	readsForecast bool
	forecastAt    int // its first place among the values
	forecastSeen  *inventory.Forecast

	readsExpiry bool
	expiryAt    int
}

func (p *formula) Order(s *inventory.State) float64 {
	p.values = p.values[:p.fixed]
	copy(p.values, []float64{ // in the order of Variables
		s.Level(), s.Position(), s.NetStock(), s.OnHand(), s.Backlog(), s.OnOrder(), s.Time(),
		s.TotalDemand(), s.TotalDemand() - p.demandSeen, p.item.DemandMean, p.item.LeadMean,
	})
	p.demandSeen = s.TotalDemand()
	for _, other := range p.readings {
		p.values[other.at] = other.of(s.Other(other.point))
	}
	if p.readsForecast && s.Forecast() != p.forecastSeen {
		p.forecastSeen = s.Forecast()
		putForecast(p.values[p.forecastAt:], p.forecastSeen)
	}
	if p.readsExpiry {
		putExpiry(p.values[p.expiryAt:], s.StockByAge(), p.item.Rules.ShelfLife)
	}
	if p.readsOrders {
		for _, open := range s.OpenOrders() {
			p.values = append(p.values, open.Quantity, open.Age)
		}
	}
	quantity := p.order.Eval(p.values)
	if math.IsInf(quantity, 0) {
		return math.NaN()
	}
	return max(0, quantity)
}

// Explain points at the part of the formula that had no value.
func (p *formula) Explain(*inventory.State) error { return p.order.Explain(p.values) }
