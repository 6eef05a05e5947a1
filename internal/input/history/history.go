// Package history owns the reading of tables by item and period: a demand history, its in-stock flags and
// a forecast. Its stages are the packages below it:
//
//	layout → itemrows, itemcolumns or saleslines (with timeaxis and rowkinds) → ledger
package history

import (
	"fmt"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/reading"
)

// Demand is the history of one or more items over the same periods.
type Demand struct {
	Period calendar.Period
	Labels []string    // one a period, in time order
	Starts []time.Time // the first day of each period, at midnight UTC; nil if the history has no dates
	// SellingDays are the weekdays, from Monday, of a daily history that leaves the others out: no period
	// stands for those. It is nil if every day is a period, or the periods are not days.
	SellingDays []time.Weekday
	// OpenDays are the weekdays with sales, as far as the file shows them, even if the others are periods or are summed
	// into longer ones. It is nil for all.
	OpenDays   []time.Weekday
	End        time.Time   // the day after the last that the sales cover; zero without dates
	AheadDates []time.Time // those from today on, in a history that is read for a plan
	// FirstShare and LastShare say how much of the first and the last period the file covers, where shorter
	// periods were summed: 2/31 for two days of January, and 1 for a whole period. The values are not rescaled.
	FirstShare, LastShare float64

	Drivers []drivers.Driver // that the items' marks are of
	Items   []Series         // in the order of the file
	Account reading.Account

	namedByEnd bool
}

// A Series is the demand for one item.
type Series = ledger.Series

// Calendar returns the calendar whose period 0 is the first of the history. If the history has no dates,
// only its conversion of durations has a meaning.
func (d *Demand) Calendar() calendar.Calendar {
	c := calendar.Calendar{Period: d.Period, SellingDays: d.SellingDays, NamedByEnd: d.namedByEnd}
	if d.Starts != nil {
		c.First = d.Starts[0]
	}
	return c
}

// Start returns the first day of a period, which may lie before or after the history. It is false if the
// history has no dates.
func (d *Demand) Start(index int) (time.Time, bool) {
	if d.Starts == nil {
		return time.Time{}, false
	}
	return d.Calendar().Start(index), true
}

// Label names a period, which may lie before or after the history. Without dates, the second period after
// "week 12" is "week 12+2".
func (d *Demand) Label(index int) string {
	last := len(d.Labels) - 1
	switch {
	case index >= 0 && index <= last:
		return d.Labels[index]
	case d.Starts != nil:
		return d.Calendar().Label(index)
	case index < 0:
		return fmt.Sprintf("%s%d", d.Labels[0], index)
	}
	return fmt.Sprintf("%s+%d", d.Labels[last], index-last)
}

// Periods returns a duration in the history's periods, with its fraction: 14 days are 10 periods of a table
// without weekends. It is false if the duration has a unit and the length of a period is unknown.
func (d *Demand) Periods(duration calendar.Duration) (float64, bool) {
	return d.Calendar().Periods(duration)
}

// Keys returns the key of each item, with which the For methods of other tables find what they hold of it.
func (d *Demand) Keys() []itemkey.Key { return keysOf(d.Items) }

func keysOf(items []Series) []itemkey.Key {
	return itemkey.Of(items, func(series *Series) itemkey.Key {
		if series.Key.Values == nil {
			return itemkey.Named(series.Name)
		}
		return series.Key
	})
}

// Item returns an item's series, or an input error if there is none or it has a problem. The name may be
// empty if there is only one item.
func (d *Demand) Item(name string) (Series, error) {
	names := make([]string, len(d.Items))
	for i, series := range d.Items {
		names[i] = series.Name
	}
	at, err := itemkey.LookUp(d.Account.Path, name, names)
	if err != nil {
		return Series{}, err
	}
	if problem := d.Items[at].Problem; problem != "" {
		return Series{}, fault.Field("", "%s", problem)
	}
	return d.Items[at], nil
}
