package history

import (
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
)

// This file settles which of a history's days a plan counts.

// keepPeriods leaves only the periods that pass a test.
func (d *Demand) keepPeriods(keeps func(period int) bool) {
	var kept []int
	for period := range d.Labels {
		if keeps(period) {
			kept = append(kept, period)
		}
	}
	if len(kept) == len(d.Labels) {
		return
	}
	d.Labels = picked(d.Labels, kept)
	d.Starts = picked(d.Starts, kept)
	for i := range d.Items {
		d.Items[i].Values = picked(d.Items[i].Values, kept)
	}
	d.Account.Periods = len(kept)
	d.Account.First = d.Labels[0]
	d.Account.Last = d.Labels[len(kept)-1]
}

// picked moves the elements at some rising places to the front of a list, and returns them.
func picked[T any](list []T, places []int) []T {
	for i, place := range places {
		list[i] = list[place]
	}
	return list[:len(places)]
}

// splitAhead takes the periods from today on out of the history.
func (d *Demand) splitAhead(past int) {
	if past == len(d.Labels) {
		return
	}
	d.AheadDates = slices.Clone(d.Starts[past:])
	for i, series := range d.Items {
		d.Items[i].Ahead = series.Values[past:]
	}
	d.keepPeriods(func(period int) bool { return period < past })
	d.Account.Notes = append(d.Account.Notes, fmt.Sprintf("the figures from %s on are customers' orders",
		d.AheadDates[0].Format(time.DateOnly)))
}

// isBlank reports whether no item has a figure for a period.
func isBlank(items []Series, period int) bool {
	return !slices.ContainsFunc(items, func(series Series) bool { return !math.IsNaN(series.Values[period]) })
}

// dropBlankEnd ends the history with its last figure. A table often has columns for the rest of the year. A period
// that is marked out of stock is no such blank.
func (d *Demand) dropBlankEnd(stockouts map[ledger.Slot]bool) {
	least := 1
	for at := range stockouts {
		least = max(least, at.Period+1)
	}
	end := len(d.Labels)
	for end > least && isBlank(d.Items, end-1) {
		end--
	}
	if end < len(d.Labels) {
		d.End = d.Starts[end]
		d.LastShare = 1
		d.keepPeriods(func(period int) bool { return period < end })
	}
}

// renumber gives the drivers' marks and the stockouts the periods that the history now has, where the table's started
// on some days. The marks of the periods after the history stay, since those are known in advance.
func (d *Demand) renumber(starts []time.Time) {
	periods := make([]int, len(starts))
	for i, start := range starts {
		periods[i] = d.Calendar().Index(start)
		if d.Calendar().Start(periods[i]).After(start) {
			periods[i] = -1 // a closed weekday that is no longer a period
		}
	}
	for i := range d.Items {
		series := &d.Items[i]
		for m, mark := range series.Marks {
			series.Marks[m].Period = int32(periods[mark.Period])
		}
		series.Marks = slices.DeleteFunc(series.Marks, func(mark drivers.Mark) bool { return mark.Period < 0 })
		for s, stockout := range series.Stockouts {
			series.Stockouts[s].Period = periods[stockout.Period]
		}
		series.Stockouts = slices.DeleteFunc(series.Stockouts, func(s ledger.Stockout) bool {
			return s.Period < 0 || s.Period >= len(d.Labels)
		})
	}
}

// closedShare is the part of a mean weekday's sales below which a weekday is closed, with now and then a stray line.
const closedShare = 0.005

// findClosedDays finds the weekdays of a daily history without sales. Those that are always blank are then no periods,
// as if the table lacked them.
func (d *Demand) findClosedDays() {
	totals := make([]float64, len(d.Labels))
	var byWeekday [calendar.DaysAWeek]float64
	for _, series := range d.Items {
		for period, quantity := range series.Values {
			if quantity > 0 {
				totals[period] += quantity
			}
		}
	}
	for period, total := range totals {
		byWeekday[d.Starts[period].Weekday()] += total
	}
	least := closedShare * floats.Sum(totals) / calendar.DaysAWeek
	var withSales []time.Time
	for period, total := range totals {
		if total > 0 && byWeekday[d.Starts[period].Weekday()] > least {
			withSales = append(withSales, d.Starts[period])
		}
	}
	open := timeaxis.SellingDays(withSales)
	if open == nil || len(open) == len(d.SellingDays) {
		return
	}
	d.OpenDays = open
	isOpen := func(period int) bool { return slices.Contains(open, d.Starts[period].Weekday()) }
	note := "nothing sells on a %s, so those days are closed"
	hasFigures := false
	for period := range d.Labels {
		hasFigures = hasFigures || !isOpen(period) && !isBlank(d.Items, period)
	}
	if !hasFigures {
		note += ", and are not periods"
		d.SellingDays = open
		d.keepPeriods(isOpen)
	}
	d.Account.Notes = append(d.Account.Notes, fmt.Sprintf(note, timeaxis.ClosedDayNames(open)))
}
