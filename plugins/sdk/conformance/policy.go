package conformance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Runner returns the first replications of a policy, from no stock. In a network, every point has that policy.
type Runner func(params sdk.Params, count int) ([]inventory.Row, error)

// Fitted is a policy in one model, with its two entry points. Simulate may be nil.
type Fitted struct {
	Parameters       []sdk.Parameter
	Ranges           []sdk.Range
	Decide, Simulate Runner
	// Brief is Simulate as a search runs it, through any Batch or Reduce. It may be nil.
	Brief Runner
	// Joint and Reads are those of an sdk.Policy that sees several points, and is therefore tried in networks.
	Joint   bool
	Reads   []string
	Refused bool // the policy says that it cannot run in the model
}

// models covers both kinds of demand, crossover, lost sales, packs, an item that hardly sells, and the
// two textbook models with a constant lead time.
func models() []inventory.Model {
	costs := inventory.Costs{Order: 20, Holding: 1, Backorder: 6, Shortage: 2}
	lead := random.Distribution{Family: random.Gamma, Mean: 3, SD: 2}
	model := func(demand inventory.Demand, rules inventory.Rules) inventory.Model {
		return inventory.Model{
			Demand: demand, LeadTime: lead, Rules: rules, Costs: costs, Periods: 60, Warmup: 5, Seed: 1,
		}
	}
	perPeriod := func(family random.Family, mean float64) inventory.Demand {
		d := &random.Distribution{Family: family, Mean: mean}
		if slices.Contains(family.Parameters(), "sd") {
			d.SD = mean / 2
		}
		return inventory.Demand{PerPeriod: d}
	}
	textbook := func(lostSales bool) inventory.Model {
		m := model(perPeriod(random.Poisson, 5), inventory.Rules{LostSales: lostSales})
		m.LeadTime = random.Distribution{Family: random.Constant, Value: 2}
		return m
	}
	continuous := inventory.Demand{
		Arrivals: perPeriod(random.Exponential, 0.5).PerPeriod,
		Size:     perPeriod(random.Poisson, 3).PerPeriod,
	}
	return []inventory.Model{
		textbook(false), textbook(true),
		model(perPeriod(random.Normal, 20), inventory.Rules{}),
		model(perPeriod(random.Poisson, 0.3), inventory.Rules{LostSales: true, NoCrossover: true, PackSize: 4}),
		model(perPeriod(random.Gamma, 20), inventory.Rules{DecideOn: inventory.OnNetStock, ReviewBeforeReceipts: true}),
		model(continuous, inventory.Rules{}),
	}
}

// networks has three different items under a shared supplier, with and without trucks, and under a depot. Each name
// that the policy reads stands for the first point.
func networks(reads []string) (all []inventory.Model) {
	items := models()
	for _, supplier := range []string{"mill", "haulier", "depot"} {
		network := inventory.Model{Periods: items[0].Periods, Warmup: items[0].Warmup, Seed: 1}
		network.Watched = map[string]int{}
		switch supplier {
		case "mill":
			network.Suppliers = []inventory.Supplier{{Name: supplier, OrderCost: 30}}
		case "haulier":
			network.Suppliers = []inventory.Supplier{{Name: supplier, OrderCost: 30, Truck: 40}}
		default:
			depot := inventory.Model{LeadTime: items[0].LeadTime, Costs: inventory.Costs{Order: 20, Holding: 0.5}}
			network.Points = []inventory.Point{{Name: supplier, Model: depot}}
		}
		for i, item := range []inventory.Model{items[0], items[3], items[2]} {
			point := inventory.Point{Name: fmt.Sprint("p", i), Supplier: supplier, Model: item}
			network.Points = append(network.Points, point)
		}
		for _, name := range reads {
			network.Watched[name] = 0
		}
		all = append(all, network)
	}
	return all
}

// modelsFor returns those that suit a policy. The first that it takes shows whether it sees several points.
func modelsFor(fit func(model inventory.Model) (Fitted, error)) []inventory.Model {
	withNetworks := append(models(), networks(nil)...)
	for _, model := range withNetworks {
		switch fitted, _ := fit(model); { // the check itself meets an error again
		case fitted.Refused:
		case len(fitted.Reads) > 0:
			return networks(fitted.Reads)
		case fitted.Joint:
			return withNetworks
		default:
			return models()
		}
	}
	return models()
}

// Policy checks a policy at the start and the two ends of its parameters' ranges, in several models.
func Policy(fit func(model inventory.Model) (Fitted, error)) []Check {
	const validOrders = "finite orders of 0 or more"
	var found policyFindings
	for _, model := range modelsFor(fit) {
		fitted, err := fit(model)
		if err == nil && !fitted.Refused {
			err = found.tryModel(fitted, model)
		}
		if err != nil {
			return []Check{{validOrders, err}}
		}
	}
	if !found.tried {
		return []Check{{validOrders, errors.New("it refuses every model of the kit, so nothing was checked")}}
	}
	checks := []Check{{validOrders, nil}, {"repeatability", found.unrepeatable}}
	if found.compared {
		checks = append(checks, Check{"Decide equals Simulate", found.unequal})
	}
	return checks
}

// policyFindings gathers what the runs of a policy have shown.
type policyFindings struct {
	tried                 bool // it has run in at least one model
	compared              bool // it has run through both Decide and Simulate
	unrepeatable, unequal error
}

// tryModel runs a policy at each position of its ranges. It returns the error of a run that fails.
func (f *policyFindings) tryModel(fitted Fitted, model inventory.Model) error {
	f.tried = true
	for _, position := range []rangePosition{atStart, atMin, atMax} {
		params := fitted.settings(model.Items()[0], position)
		if err := f.trySettings(fitted, params); err != nil {
			return fmt.Errorf("with %v, on %s: %w", params, describe(model), err)
		}
	}
	return nil
}

func (f *policyFindings) trySettings(fitted Fitted, params sdk.Params) error {
	// Fewer runs side by side must not change one, as they would if runs shared state.
	const manyRuns, fewRuns = 6, 2
	many, err := fitted.Decide(params, manyRuns)
	if err != nil {
		return err
	}
	few, err := fitted.Decide(params, fewRuns)
	if err != nil {
		return err
	}
	if !reflect.DeepEqual(many[:fewRuns], few) {
		f.unrepeatable = fmt.Errorf("with %v, the same replication gave two results; "+
			"use no clock, randomness or state shared between runs", params)
	}
	if fitted.Simulate == nil {
		return nil
	}
	f.compared = true
	simulated, err := fitted.Simulate(params, manyRuns)
	if err == nil && !reflect.DeepEqual(many, simulated) {
		f.unequal = fmt.Errorf("with %v they differ; make each replication's state in New, and keep none outside",
			params)
	}
	if err != nil || fitted.Brief == nil || f.unequal != nil {
		return err
	}
	brief, err := fitted.Brief(params, manyRuns)
	sameCost := func(a, b inventory.Row) bool { return a[inventory.Cost] == b[inventory.Cost] }
	if err == nil && !slices.EqualFunc(many, brief, sameCost) {
		f.unequal = fmt.Errorf("with %v they differ in a search; make Batch or Reduce give exactly what Order does",
			params)
	}
	return err
}

func describe(m inventory.Model) string {
	if m.Points != nil {
		return fmt.Sprintf("three items that buy from a %s (a policy's Check can refuse an item)", m.Points[1].Supplier)
	}
	demand := string(m.Demand.Marginal().Family) + " demand"
	unmet := "backorders"
	if m.Demand.Continuous() {
		demand = "continuous demand"
	}
	if m.Rules.LostSales {
		unmet = "lost sales"
	}
	return fmt.Sprintf("an item with %s, a %s lead time and %s (a policy's Check can refuse an item)", demand,
		m.LeadTime.Family, unmet)
}

// A rangePosition picks one value of a parameter's range.
type rangePosition func(sdk.Range) float64

func atStart(r sdk.Range) float64 { return r.Start }
func atMin(r sdk.Range) float64   { return r.Min }
func atMax(r sdk.Range) float64   { return r.Max }

// settings returns valid parameters, each at the same position of its range.
func (f Fitted) settings(item inventory.Item, position rangePosition) sdk.Params {
	params := sdk.Params{}
	for _, p := range f.Parameters {
		cover, _ := item.DemandOver(1)
		r := sdk.Range{Min: cover / 2, Start: cover, Max: 2 * cover}
		if i := slices.IndexFunc(f.Ranges, func(r sdk.Range) bool { return r.Name == p.Name }); i >= 0 {
			r = f.Ranges[i]
		} else if !p.Required() {
			continue
		}
		value := position(r) + r.Slope*params[r.Follows]
		if p.Type == sdk.Whole {
			value = math.Ceil(value)
		}
		if lower, ok := params[p.NotBelow]; ok {
			value = max(value, lower)
		}
		if p.Positive && value <= 0 {
			value = 1
		}
		if p.Min != nil {
			value = max(value, *p.Min)
		}
		if p.Max != nil {
			value = min(value, *p.Max)
		}
		params[p.Name] = value
	}
	if resolved, err := sdk.ResolveParams(f.Parameters, params); err == nil {
		return resolved
	}
	return params
}

func inProcess(policy sdk.Policy, given sdk.Options) func(inventory.Model) (Fitted, error) {
	return func(model inventory.Model) (Fitted, error) {
		policy := policy
		options, err := sdk.ResolveOptions(policy.Options, given)
		if err == nil && policy.Configure != nil {
			check := policy.Check
			policy, err = policy.Configure(options, nil)
			if policy.Check == nil {
				policy.Check = check
			}
		}
		if err == nil && (policy.New == nil) == (policy.NewJoint == nil) {
			err = errors.New("it has no New, or has NewJoint as well")
		}
		if policy.NewJoint != nil && model.Points != nil {
			last := len(model.Points) - 1
			model.Groups = [][]int{{last - 2, last - 1, last}}
		}
		simulator, modelErr := inventory.NewSimulator(model)
		if err := cmp.Or(err, modelErr); err != nil {
			return Fitted{}, err
		}
		items := model.Items()
		refuses := func(item inventory.Item) bool { return policy.Check != nil && policy.Check(item) != nil }
		if slices.ContainsFunc(items, refuses) {
			return Fitted{Refused: true}, nil
		}
		fitted := Fitted{Parameters: policy.Parameters, Joint: policy.NewJoint != nil, Reads: policy.Reads}
		if policy.Suggest != nil {
			fitted.Ranges = policy.Suggest(items[0])
		}
		simulate := func(brief bool) Runner {
			return func(params sdk.Params, count int) ([]inventory.Row, error) {
				candidate, err := everywhere(policy, params, &model)
				if err != nil {
					return nil, err
				}
				simulator.Brief = brief
				return simulator.Run(context.Background(), inventory.Job{Candidate: candidate, Count: count})
			}
		}
		fitted.Simulate = simulate(false)
		fitted.Brief = simulate(true)
		fitted.Decide = func(params sdk.Params, count int) (rows []inventory.Row, err error) {
			candidate, err := everywhere(policy, params, &model)
			for len(rows) < count && err == nil {
				var row inventory.Row
				row, err = runAlone(simulator, &model, candidate, int64(len(rows)))
				rows = append(rows, row)
			}
			return rows, err
		}
		return fitted, nil
	}
}

// everywhere returns the candidate in which each of a model's points has the policy.
func everywhere(policy sdk.Policy, params sdk.Params, model *inventory.Model) (*inventory.Candidate, error) {
	var all []*inventory.Candidate
	items := model.Items()
	for _, item := range items {
		candidate, err := policy.Candidate(params, item, 0)
		if err != nil {
			return nil, err
		}
		all = append(all, candidate)
	}
	for _, group := range model.Groups {
		first := all[group[0]]
		first.NewJoint = func() inventory.JointPolicy {
			return policy.NewJoint(slices.Repeat([]sdk.Params{first.Parameters}, len(group)), items[group[0]:])
		}
	}
	all[0].Others = all[1:]
	return all[0], nil
}

// runAlone runs one replication with no other beside it.
func runAlone(
	s *inventory.Simulator, m *inventory.Model, c *inventory.Candidate, replication int64,
) (inventory.Row, error) {
	if m.Plain() {
		return s.Start(c, replication).Finish(c.NewPolicy())
	}
	s.Brief = false
	rows, err := s.Run(context.Background(), inventory.Job{Candidate: c, First: replication, Count: 1})
	return slices.Concat(rows...), err
}
