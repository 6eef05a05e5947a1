package plan

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/plugins/sdk"
)

// An Item is all that is needed to plan one series, on any machine.
type Item struct {
	Name          string
	Training      []float64
	HeldOut       []float64       // nil unless it is complete; only the backtest may read it
	Model         inventory.Model // without demand, length or terms
	ReviewPeriod  float64         // 0 if the item has none of its own
	Price, Target *float64
	Current       *scenario.Policy
	Exceptions    []string

	// These only go into the result, so they need not reach a worker.
	description, supplier string
	leadTimeListed        bool
}

// A lack is an item's error if it misses something that only the user can give.
type lack []string

func (l lack) Error() string { return "it needs " + strings.Join(l, "; and ") }

// item puts together a series, the scenario's defaults, and what the tables say of it. The item list
// counts before the columns beside the history, and both before the purchase orders and the defaults.
func (r *Request) item(series history.Series) (*Item, error) {
	a := series.Attributes
	if listed, ok := r.listed(series.Name); ok {
		a = merged(listed.Attributes, a)
	}
	if problem := cmp.Or(series.Problem, a.Problem); problem != "" {
		return nil, errors.New(problem)
	}
	cut := len(series.Values) - r.Holdout
	it := &Item{
		Name: series.Name, Training: history.Series{Values: series.Values[:cut]}.Observed(),
		Model: r.Defaults.Model, Price: a.Price, Target: a.ServiceTarget,
		description: a.Description, supplier: a.Supplier, leadTimeListed: a.LeadTime != nil,
	}
	if len(it.Training) == 0 {
		return nil, errors.New("it has no period with a value to plan from")
	}
	if r.Holdout > 0 && !slices.ContainsFunc(series.Values[cut:], math.IsNaN) {
		it.HeldOut = series.Values[cut:]
	}
	if math.IsNaN(series.Values[cut-1]) {
		it.Exceptions = append(it.Exceptions, "its latest periods are blank, so its levels rest on older demand")
	}
	if err := errors.Join(r.setTimes(it, a), r.setCosts(it, a)); err != nil {
		return nil, err
	}
	if lacks := r.lacks(it); len(lacks) > 0 {
		if _, listed := r.listed(series.Name); r.Items != nil && !listed {
			return nil, fmt.Errorf("%s; %w", r.unlisted(series.Name), lacks)
		}
		return nil, lacks
	}
	it.setCurrent(a)
	trial := it.Model
	trial.Demand.Sequence = it.Training
	if err := trial.ValidateItem(); err != nil {
		return nil, err
	}
	it.Exceptions = append(it.Exceptions, r.doubts(it, series, a)...)
	return it, nil
}

func (r *Request) listed(name string) (itemlist.Item, bool) {
	if r.Items == nil {
		return itemlist.Item{}, false
	}
	return r.Items.Find(name)
}

func merged(a, b itemlist.Attributes) itemlist.Attributes {
	if a.Holding == nil && a.HoldingRate == nil {
		a.Holding, a.HoldingPer, a.HoldingRate = b.Holding, b.HoldingPer, b.HoldingRate
	}
	if a.Backorder == nil {
		a.Backorder, a.BackorderPer = b.Backorder, b.BackorderPer
	}
	if a.LeadTime == nil {
		a.LeadTime, a.LeadTimeSD = b.LeadTime, cmp.Or(a.LeadTimeSD, b.LeadTimeSD)
	}
	if a.ReorderPoint == nil && a.OrderUpTo == nil {
		a.Policy, a.ReorderPoint, a.OrderQuantity, a.OrderUpTo = b.Policy, b.ReorderPoint, b.OrderQuantity, b.OrderUpTo
	}
	a.Price, a.OrderCost, a.Shortage = cmp.Or(a.Price, b.Price), cmp.Or(a.OrderCost, b.OrderCost), cmp.Or(a.Shortage, b.Shortage)
	a.ReviewPeriod, a.MinOrder, a.PackSize = cmp.Or(a.ReviewPeriod, b.ReviewPeriod), cmp.Or(a.MinOrder, b.MinOrder), cmp.Or(a.PackSize, b.PackSize)
	a.ServiceTarget, a.Supplier, a.Problem = cmp.Or(a.ServiceTarget, b.ServiceTarget), cmp.Or(a.Supplier, b.Supplier), cmp.Or(a.Problem, b.Problem)
	a.Description = cmp.Or(a.Description, b.Description)
	return a
}

// periods converts a duration, which may be absent, to periods of the demand.
func (r *Request) periods(what string, d *calendar.Duration) (float64, error) {
	if d == nil {
		return 0, nil
	}
	periods, ok := d.In(r.Demand.Period)
	if !ok {
		return 0, fmt.Errorf("its %s is in %ss, but the demand has no dates; say what a period is with --period", what, d.Unit.Noun())
	}
	return periods, nil
}

func (r *Request) setTimes(it *Item, a itemlist.Attributes) error {
	lead, leadErr := r.periods("lead time", a.LeadTime)
	sd, sdErr := r.periods("lead time's sd", a.LeadTimeSD)
	review, err := r.periods("review period", a.ReviewPeriod)
	if err := cmp.Or(leadErr, sdErr, err); err != nil {
		return err
	}
	if a.ReviewPeriod != nil {
		it.ReviewPeriod = max(1, math.Round(review))
	}
	switch {
	case a.LeadTime != nil && sd > 0 && lead > 0:
		it.Model.LeadTime = random.Distribution{Family: random.Gamma, Mean: lead, SD: sd}
	case a.LeadTime != nil:
		it.Model.LeadTime = random.Distribution{Family: random.Constant, Value: lead}
	case r.Supply != nil:
		it.Model.LeadTime, err = r.Supply.For(it.Name, a.Supplier).Distribution(r.Demand.Period)
	}
	return err
}

func (r *Request) setCosts(it *Item, a itemlist.Attributes) error {
	costs, rules := &it.Model.Costs, &it.Model.Rules
	if rate := cmp.Or(a.HoldingRate, r.HoldingRate); a.Holding == nil && rate != nil && a.Price != nil {
		a.Holding, a.HoldingPer = new(*rate**a.Price), calendar.Year
	}
	for _, c := range []struct {
		to, from *float64
		per      calendar.Period
	}{
		{&costs.Order, a.OrderCost, ""}, {&costs.Shortage, a.Shortage, ""}, {&rules.MinOrder, a.MinOrder, ""}, {&rules.PackSize, a.PackSize, ""},
		{&costs.Holding, a.Holding, a.HoldingPer}, {&costs.Backorder, a.Backorder, a.BackorderPer},
	} {
		if c.from == nil {
			continue
		}
		periods, err := r.periods("cost", &calendar.Duration{Amount: 1, Unit: c.per})
		if err != nil {
			return err
		}
		*c.to = *c.from / periods
	}
	return nil
}

func (r *Request) lacks(it *Item) (lacks lack) {
	d, costs := r.Defaults, it.Model.Costs
	if it.Model.LeadTime.Family == "" {
		lacks = append(lacks, `a lead time (--lead-time PERIODS, a "lead time" column in --items, or purchase orders in --orders)`)
	}
	if d.Objective != "" || len(d.Model.Terms)+len(d.RunTerms) > 0 {
		return lacks
	}
	if costs.Holding == 0 && it.Price != nil && *it.Price == 0 {
		lacks = append(lacks, "a price above 0")
	} else if costs.Holding == 0 {
		lacks = append(lacks, `a cost of holding stock (--holding COST for a unit and period, or a "price" column in --items with --holding-rate 25%)`)
	}
	if analytic.ShortageRate(&it.Model) == 0 && it.Target == nil && len(d.Constraints) == 0 {
		lacks = append(lacks, "a reason not to run out (--fill-rate 0.98, --backorder COST for a unit and period, or such a column in --items)")
	}
	return lacks
}

// setCurrent reads the current settings as the policy that their columns imply.
func (it *Item) setCurrent(a itemlist.Attributes) {
	set := func(name string, params sdk.Params) {
		if name != "reorder-point" {
			params[sdk.ReviewPeriodName] = max(1, it.ReviewPeriod)
		}
		it.Current = &scenario.Policy{Choice: scenario.Choice{Name: name, Field: "policy"}, Params: params}
	}
	switch {
	case a.ReorderPoint != nil && a.OrderQuantity != nil && (a.OrderUpTo == nil || a.Policy == "reorder-point"):
		set("reorder-point", sdk.Params{"reorder_point": *a.ReorderPoint, "order_quantity": *a.OrderQuantity})
	case a.ReorderPoint != nil && a.OrderUpTo != nil && a.Policy != "order-up-to":
		set("min-max", sdk.Params{"reorder_point": *a.ReorderPoint, "order_up_to": *a.OrderUpTo})
	case a.OrderUpTo != nil:
		set("order-up-to", sdk.Params{"order_up_to": *a.OrderUpTo})
	case a.ReorderPoint != nil || a.OrderQuantity != nil:
		it.Exceptions = append(it.Exceptions, "its current settings are incomplete, so no saving is shown")
	}
}
