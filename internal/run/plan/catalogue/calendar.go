package catalogue

import (
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
)

// A Calendar is the periods of a catalogue's history.
type Calendar struct {
	calendar.Calendar
	Today int // the number of today's period, which is the first after the history
	// Label names a period, which may lie before or after the history.
	Label func(period int) string
}

func calendarOf(demand *history.Demand) Calendar {
	return Calendar{Calendar: demand.Calendar(), Today: len(demand.Labels), Label: demand.Label}
}

// Seasons returns the lengths of a week and a year in periods.
func (c Calendar) Seasons() (seasons forecasts.Calendar) {
	seasons.PeriodsInYear, _ = c.Periods(calendar.Duration{Amount: 1, Unit: calendar.Year})
	if c.Period == calendar.Day {
		week, _ := c.Periods(calendar.Duration{Amount: 1, Unit: calendar.Week})
		seasons.PeriodsInWeek = int(week + 0.5)
	}
	return seasons
}
