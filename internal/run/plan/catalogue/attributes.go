package catalogue

import (
	"cmp"
	"fmt"
	"math"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/plugins/sdk"
)

// attributes returns what the tables say of a series. The item list counts before the columns beside the history.
func (b *builder) attributes(place int) itemlist.Attributes {
	beside := b.Demand.Items[place].Attributes
	listed := b.listed.Of[place]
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
func (b *builder) periods(what string, d *calendar.Duration) (float64, error) {
	if d == nil {
		return 0, nil
	}
	periods, ok := b.Demand.Periods(*d)
	if !ok {
		return 0, fmt.Errorf("its %s is in %ss, but the demand has no dates; say what a period is with --period",
			what, d.Unit.Noun())
	}
	return periods, nil
}

// nearlyWhole is how far a review period may be from a whole number of periods and still mean it, as 30 days
// mean a month.
const nearlyWhole = 0.02

func (b *builder) setTimes(it *Item, a itemlist.Attributes) error {
	lead, leadErr := b.periods("lead time", a.LeadTime)
	sd, sdErr := b.periods("lead time's sd", a.LeadTimeSD)
	review, err := b.periods("review period", a.ReviewPeriod)
	if err := cmp.Or(leadErr, sdErr, err); err != nil {
		return err
	}
	if a.ReviewPeriod != nil {
		it.ReviewPeriod = review
		if whole := max(1, math.Round(review)); review == 0 || math.Abs(review-whole) <= nearlyWhole*whole {
			it.ReviewPeriod = whole
		}
	}
	it.setCurrent(a)
	if it.ReviewPeriod == 0 {
		it.ReviewPeriod, it.SearchesReview = defaultReview(b.Defaults)
	}
	switch {
	case a.LeadTime != nil:
		it.Model.LeadTime = LeadTimeWith(lead, sd)
		it.isLeadTimeListed = true
	case b.Supply != nil:
		it.Model.LeadTime, err = b.Supply.For(it.Name, a.Supplier).Distribution(b.Demand.Calendar())
	}
	return err
}

// defaultReview returns the scenario's review period, or else 1: levels are mostly typed into a system that looks at
// them in every period. It is searched only within a range that the user gives.
func defaultReview(defaults scenario.Defaults) (period float64, isSearched bool) {
	bound, bounded := defaults.Search.Bounds[sdk.ReviewPeriodName]
	switch own := defaults.Policy; {
	case bound.Fixed() && *bound.Min > 0:
		return *bound.Min, false
	case own != nil && own.Params[sdk.ReviewPeriodName] > 0 && !bounded:
		return own.Params[sdk.ReviewPeriodName], false
	}
	return 1, bounded
}

// LeadTimeWith returns a lead time of which only the mean and the sd are known.
func LeadTimeWith(mean, sd float64) random.Distribution {
	if mean > 0 && sd > 0 {
		return random.Distribution{Family: random.Gamma, Mean: mean, SD: sd}
	}
	return random.Distribution{Family: random.Constant, Value: mean}
}

func (b *builder) setCosts(it *Item, a itemlist.Attributes) error {
	if rate := cmp.Or(a.HoldingRate, b.HoldingRate); a.Holding == nil && rate != nil && a.Price != nil {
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
		periods, err := b.periods("cost", &calendar.Duration{Amount: 1, Unit: figure.per})
		if err != nil {
			return err
		}
		*figure.to = *figure.from / periods
	}
	return nil
}
