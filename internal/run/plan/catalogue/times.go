package catalogue

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result/fitted"
	"github.com/restock-sim/restock/plugins/sdk"
)

// periods converts a duration, which may be absent, to periods of the demand by one of the calendar's rules.
func periods(what string, d *calendar.Duration, convert func(calendar.Duration) (float64, bool)) (float64, error) {
	if d == nil {
		return 0, nil
	}
	periods, ok := convert(*d)
	if !ok {
		return 0, fmt.Errorf("its %s is in %ss, but the demand has no dates; say what a period is with --period",
			what, d.Unit.Noun())
	}
	return periods, nil
}

// nearlyWhole is how far a review period may be from a whole number of periods and still mean it, as 30 days
// mean a month.
const nearlyWhole = 0.02

// setReview gives an item its own review period, or else the default.
func (b *builder) setReview(it *Item, a itemlist.Attributes) error {
	given := cmp.Or(a.ReviewPeriod, b.Review)
	if days := it.Schedule.Weekdays; days != 0 {
		between, _ := b.calendar.Periods(days.Between())
		if own, _ := periods("", given, b.calendar.Span); own <= between { // it is ordered on each of those days
			it.ReviewPeriod = between
			it.Review = calendar.Duration{Amount: 1, Unit: calendar.Day}
			it.setCurrent(a)
			return nil
		}
	}
	review, err := periods("review period", given, b.calendar.Span)
	if whole := max(1, math.Round(review)); given != nil &&
		(review == 0 || math.Abs(review-whole) <= nearlyWhole*whole) {
		review = whole
		if given.Amount == 0 || b.calendar.Period != calendar.Day {
			given = nil
		}
	}
	it.ReviewPeriod = review
	it.setCurrent(a)
	if review == 0 {
		it.ReviewPeriod, it.SearchesReview = defaultReview(b.Defaults)
	}
	it.Review = *cmp.Or(given, &calendar.Duration{Amount: it.ReviewPeriod})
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

// setLeadTime gives an item its own lead time, or that of its purchase orders, or else the default.
func (b *builder) setLeadTime(it *Item, a itemlist.Attributes) error {
	it.isLeadTimeListed = a.LeadTime != nil
	if a.LeadTime == nil && b.Supply != nil && it.SuppliedBy == "" {
		return b.setObservedLeadTime(it, a)
	}
	usual, _ := it.Model.LeadTime.Moments()
	if a.LeadTime == nil && b.LeadTime != nil {
		if given, _ := b.calendar.Periods(*b.LeadTime); given == usual { // unless a change to the scenario replaces it
			a.LeadTime = b.LeadTime
			a.LeadTimeSD = nil
		}
	}
	if a.LeadTime == nil {
		it.Lead = calendar.Duration{Amount: usual}
		return nil
	}
	lead, leadErr := periods("lead time", a.LeadTime, b.calendar.Span)
	sd, sdErr := periods("lead time's sd", a.LeadTimeSD, b.calendar.Periods)
	it.Lead = *a.LeadTime
	it.Model.LeadTime = LeadTimeWith(lead, sd)
	return cmp.Or(leadErr, sdErr)
}

func (b *builder) setObservedLeadTime(it *Item, a itemlist.Attributes) (err error) {
	recent := b.Supply.Recent(it.Name, a.Supplier)
	mean, _ := recent.Days.Moments()
	it.Lead = calendar.Duration{Amount: mean, Unit: calendar.Day}
	it.Model.LeadTime, err = fitted.InPeriods(recent.Days, b.calendar.Clock)
	if recent.FormerSupplier != "" {
		it.flag("it was last bought from %s, so its lead time is that of other orders from %s: %.3g days",
			recent.FormerSupplier, a.Supplier, mean)
	}
	if !recent.Since.IsZero() {
		it.flag("its supplier's lead time has gone from %.3g to %.3g days since %s, so it is planned on the later "+
			"orders",
			recent.Before, mean, recent.Since.Format(time.DateOnly))
	}
	return err
}

// LeadTimeWith returns a lead time of which only the mean and the sd are known.
func LeadTimeWith(mean, sd float64) random.Distribution {
	if mean > 0 && sd > 0 {
		return random.Distribution{Family: random.Gamma, Mean: mean, SD: sd}
	}
	return random.Distribution{Family: random.Constant, Value: mean}
}

// setEnd says until when an item is sold, and whether today's order could still be.
func (b *builder) setEnd(it *Item, a itemlist.Attributes) {
	switch {
	case a.Discontinued:
		it.NotOrdered = "it is discontinued, so it is not ordered"
	case a.SellUntil.IsZero():
	case !b.calendar.HasDates():
		it.flag("its last day of sale is not used, because the history has no dates")
	default:
		last := a.SellUntil.Format(time.DateOnly)
		it.SellsUntil = new(max(0, b.calendar.Until(a.SellUntil.AddDate(0, 0, 1))))
		if arrival, _ := b.calendar.Window(it.Lead, it.Review, it.Schedule); *it.SellsUntil <= arrival {
			it.NotOrdered = "it is sold only until " + last + ", and an order would come after that"
		} else {
			it.note("it is ordered only for the days up to %s", last)
		}
	}
}
