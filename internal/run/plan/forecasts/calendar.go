package forecasts

import (
	"cmp"
	"math"
	"slices"
)

// A Calendar says which seasons a history can have, and when nothing can be sold. The zero value is that of a history without dates.
type Calendar struct {
	PeriodsInWeek int     // 0 unless the periods are days
	PeriodsInYear float64 // 0 if unknown

	// ClosedDays says of each period of the week, from the history's first, whether it is closed in every week.
	ClosedDays []bool `json:",omitempty"`
	// Shutdowns are the other periods that were closed. That was not known before them.
	Shutdowns []int `json:",omitempty"`
	// Lag is the periods from the end of the history to the one that holds today: -1 if the history ends within that.
	Lag int `json:",omitempty"`
}

// open returns 0 for a period that is known in advance to be closed, and otherwise 1.
func (c Calendar) open(period int) float64 {
	if c.ClosedDays != nil && c.ClosedDays[period%len(c.ClosedDays)] {
		return 0
	}
	return 1
}

// openShare returns the share of a week's periods that are open.
func (c Calendar) openShare() float64 {
	days := max(1, len(c.ClosedDays))
	open := 0.0
	for day := range days {
		open += c.open(day)
	}
	return max(1, open) / float64(days)
}

// withoutClosed returns a series in which the closed periods are not observed, so that nothing is learnt from them.
func (c Calendar) withoutClosed(series Series) Series {
	if c.ClosedDays == nil && c.Shutdowns == nil {
		return series
	}
	series.Demand = slices.Clone(series.Demand)
	for period := range series.Demand {
		if c.open(period) == 0 {
			series.Demand[period] = math.NaN()
		}
	}
	for _, period := range c.Shutdowns {
		series.Demand[period] = math.NaN()
	}
	return series
}

const weeksInYear = 52

// memory returns the periods over which errors are remembered: long enough to be more than noise, and short
// enough to follow a change.
func (c Calendar) memory() float64 {
	const (
		weeksOfDays      = 8 // the weeks that a daily history remembers
		halfAYearOfWeeks = weeksInYear / 2
		least            = 12 // periods, for a history by months or longer periods
	)
	switch {
	case c.PeriodsInWeek > 0:
		return float64(weeksOfDays * c.PeriodsInWeek)
	case c.PeriodsInYear == 0:
		return halfAYearOfWeeks
	}
	return max(least, c.PeriodsInYear/2)
}

// year returns the periods in a year. Periods without dates are taken for weeks.
func (c Calendar) year() float64 { return cmp.Or(c.PeriodsInYear, weeksInYear) }
