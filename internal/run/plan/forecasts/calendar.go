package forecasts

import (
	"cmp"

	"github.com/restock-sim/restock/internal/run/plan/forecasts/effects"
)

// A Calendar says which seasons a history can have, and when nothing can be sold. The zero value is that of a history
// without dates.
type Calendar struct {
	PeriodsInWeek int     // 0 unless the periods are days
	PeriodsInYear float64 // 0 if unknown

	// ClosedDays says of each period of the week, from the history's first, whether it is closed in every week.
	ClosedDays []bool `json:",omitempty"`
	// Shutdowns are the other periods that were closed. That was not known before them.
	Shutdowns []int `json:",omitempty"`
	// Lag is the periods from the end of the history to the one that holds today: -1 if the history ends within that.
	Lag int `json:",omitempty"`
	// Drivers are what else is known in advance. Each series has its own values of them.
	Drivers []effects.Driver `json:",omitempty"`
}

// openShare returns the share of a week's periods that are open.
func (c Calendar) openShare() float64 {
	days := float64(max(1, len(c.ClosedDays)))
	open := days
	for _, closed := range c.ClosedDays {
		if closed {
			open--
		}
	}
	return max(1, open) / days
}

const (
	weeksInYear  = 52
	monthsInYear = 12
)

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

// errorMemory returns the same for the size of an item's errors, which a few large ones decide.
func (c Calendar) errorMemory() float64 {
	const memories, mostYears = 3, 2
	return max(c.memory(), min(memories*c.memory(), mostYears*c.Year()))
}

// Year returns the periods in a year. Periods without dates are taken for weeks.
func (c Calendar) Year() float64 { return cmp.Or(c.PeriodsInYear, weeksInYear) }
