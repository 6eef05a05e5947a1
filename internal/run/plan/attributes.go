package plan

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/plugins/sdk"
)

// attributes returns what the tables say of a series. The item list counts before the columns beside the history.
func (r *Request) attributes(place int) itemlist.Attributes {
	beside := r.Demand.Items[place].Attributes
	listed := r.tables.listed.Of[place]
	if listed == nil {
		return beside
	}
	a := listed.Attributes
	// Figures that belong together come from one table.
	if a.Holding == nil && a.HoldingRate == nil {
		a.Holding = beside.Holding
		a.HoldingPer = beside.HoldingPer
		a.HoldingRate = beside.HoldingRate
	}
	if a.Backorder == nil {
		a.Backorder = beside.Backorder
		a.BackorderPer = beside.BackorderPer
	}
	if a.LeadTime == nil {
		a.LeadTime = beside.LeadTime
		a.LeadTimeSD = cmp.Or(a.LeadTimeSD, beside.LeadTimeSD)
	}
	if a.ReorderPoint == nil && a.OrderUpTo == nil {
		a.Policy = beside.Policy
		a.ReorderPoint = beside.ReorderPoint
		a.OrderQuantity = beside.OrderQuantity
		a.OrderUpTo = beside.OrderUpTo
	}
	a.Price = cmp.Or(a.Price, beside.Price)
	a.OrderCost = cmp.Or(a.OrderCost, beside.OrderCost)
	a.Shortage = cmp.Or(a.Shortage, beside.Shortage)
	a.ReviewPeriod = cmp.Or(a.ReviewPeriod, beside.ReviewPeriod)
	a.ShelfLife = cmp.Or(a.ShelfLife, beside.ShelfLife)
	a.MinOrder = cmp.Or(a.MinOrder, beside.MinOrder)
	a.PackSize = cmp.Or(a.PackSize, beside.PackSize)
	a.ServiceTarget = cmp.Or(a.ServiceTarget, beside.ServiceTarget)
	a.Supplier = cmp.Or(a.Supplier, beside.Supplier)
	a.Description = cmp.Or(a.Description, beside.Description)
	a.Category = cmp.Or(a.Category, beside.Category)
	a.OnHand = cmp.Or(a.OnHand, beside.OnHand)
	a.OnOrder = cmp.Or(a.OnOrder, beside.OnOrder)
	a.Backlog = cmp.Or(a.Backlog, beside.Backlog)
	a.Problem = cmp.Or(a.Problem, beside.Problem)
	return a
}

// periods converts a duration, which may be absent, to periods of the demand.
func (r *Request) periods(what string, d *calendar.Duration) (float64, error) {
	if d == nil {
		return 0, nil
	}
	periods, ok := r.Demand.Periods(*d)
	if !ok {
		return 0, fmt.Errorf("its %s is in %ss, but the demand has no dates; say what a period is with --period",
			what, d.Unit.Noun())
	}
	return periods, nil
}

// nearlyWhole is how far a review period may be from a whole number of periods and still mean it, as 30 days
// mean a month.
const nearlyWhole = 0.02

func (r *Request) setTimes(it *Item, a itemlist.Attributes) error {
	lead, leadErr := r.periods("lead time", a.LeadTime)
	sd, sdErr := r.periods("lead time's sd", a.LeadTimeSD)
	review, err := r.periods("review period", a.ReviewPeriod)
	if err := cmp.Or(leadErr, sdErr, err); err != nil {
		return err
	}
	if a.ReviewPeriod != nil {
		it.ReviewPeriod = review
		if whole := max(1, math.Round(review)); review == 0 || math.Abs(review-whole) <= nearlyWhole*whole {
			it.ReviewPeriod = whole
		}
	}
	switch {
	case a.LeadTime != nil:
		it.Model.LeadTime = leadTimeWith(lead, sd)
	case r.Supply != nil:
		it.Model.LeadTime, err = r.Supply.For(it.Name, a.Supplier).Distribution(r.Demand.Calendar())
	}
	return err
}

// leadTimeWith returns a lead time of which only the mean and the sd are known.
func leadTimeWith(mean, sd float64) random.Distribution {
	if mean > 0 && sd > 0 {
		return random.Distribution{Family: random.Gamma, Mean: mean, SD: sd}
	}
	return random.Distribution{Family: random.Constant, Value: mean}
}

func (r *Request) setCosts(it *Item, a itemlist.Attributes) error {
	if rate := cmp.Or(a.HoldingRate, r.HoldingRate); a.Holding == nil && rate != nil && a.Price != nil {
		a.Holding = new(*rate * *a.Price)
		a.HoldingPer = calendar.Year
	}
	costs := &it.Model.Costs
	rules := &it.Model.Rules
	for _, figure := range []struct {
		to, from *float64
		per      calendar.Period
	}{
		{to: &costs.Order, from: a.OrderCost},
		{to: &costs.Shortage, from: a.Shortage},
		{to: &costs.Holding, from: a.Holding, per: a.HoldingPer},
		{to: &costs.Backorder, from: a.Backorder, per: a.BackorderPer},
		{to: &rules.MinOrder, from: a.MinOrder},
		{to: &rules.PackSize, from: a.PackSize},
	} {
		if figure.from == nil {
			continue
		}
		periods, err := r.periods("cost", &calendar.Duration{Amount: 1, Unit: figure.per})
		if err != nil {
			return err
		}
		*figure.to = *figure.from / periods
	}
	return nil
}

// missingInputs is an item's error if it lacks something that only the user can give.
type missingInputs []string

func (m missingInputs) Error() string { return "it needs " + strings.Join(m, "; and ") }

func (r *Request) missingInputs(it *Item) (missing missingInputs) {
	if it.Model.LeadTime.Family == "" {
		missing = append(missing,
			`a lead time (--lead-time PERIODS, a "lead time" column in --items, or purchase orders in --orders)`)
	}
	if hasOwnCosts(r.Defaults) {
		return missing
	}
	switch {
	case it.Model.Costs.Holding > 0:
	case it.Price != nil && *it.Price == 0:
		missing = append(missing, "a price above 0")
	default:
		missing = append(missing, "a cost of holding stock (--holding COST for a unit and period, "+
			`or a "price" column in --items with --holding-rate 25%)`)
	}
	if analytic.ShortageRate(&it.Model) == 0 && it.Target == nil && len(r.Defaults.Constraints) == 0 {
		cost := "--backorder COST for a unit and period"
		if it.Model.Rules.LostSales {
			cost = "--shortage COST for a sale that is lost"
		}
		missing = append(missing, "a reason not to run out (--fill-rate 0.98, "+cost+", or such a column in --items)")
	}
	return missing
}

// hasOwnCosts reports whether the user has written costs or an objective as formulas.
func hasOwnCosts(d scenario.Defaults) bool {
	return d.Objective != "" || len(d.Model.Terms)+len(d.RunTerms) > 0
}

// setCurrent reads the current settings as the policy that their columns imply.
func (it *Item) setCurrent(a itemlist.Attributes) {
	review := cmp.Or(it.ReviewPeriod, 1)
	switch {
	case a.ReorderPoint != nil && a.OrderQuantity != nil && (a.OrderUpTo == nil || a.Policy == "reorder-point"):
		it.Current = choose("reorder-point",
			sdk.Params{"reorder_point": *a.ReorderPoint, "order_quantity": *a.OrderQuantity})
	case a.ReorderPoint != nil && a.OrderUpTo != nil && a.Policy != "order-up-to":
		it.Current = choose("min-max",
			sdk.Params{sdk.ReviewPeriodName: review, "reorder_point": *a.ReorderPoint, "order_up_to": *a.OrderUpTo})
	case a.OrderUpTo != nil:
		it.Current = choose("order-up-to", sdk.Params{sdk.ReviewPeriodName: review, "order_up_to": *a.OrderUpTo})
	case a.ReorderPoint != nil || a.OrderQuantity != nil:
		it.Exceptions = append(it.Exceptions, "its current settings are incomplete, so no saving is shown")
	}
}

// currentPolicies returns the policies that current settings can be.
func currentPolicies() []string { return []string{"reorder-point", "min-max", "order-up-to"} }

// currentTop returns the level that the current settings restore.
func (it *Item) currentTop() float64 {
	if level, ok := it.Current.Params["order_up_to"]; ok {
		return level
	}
	return it.Current.Params["reorder_point"] + it.Current.Params["order_quantity"]
}

func choose(name string, params sdk.Params) *scenario.Policy {
	return &scenario.Policy{Choice: scenario.Choice{Name: name, Field: "policy"}, Params: params}
}
