package catalogue

import (
	"cmp"
	"slices"
	"time"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
	"github.com/restock-sim/restock/internal/run/plan/forecasts/effects"
)

// A Calendar is the periods of a catalogue's history, its closed days, and today's date.
type Calendar struct {
	calendar.Clock
	Length int // of the history, in periods
	// Label names a period, which may lie before or after the history.
	Label func(period int) string

	closedDays []bool // by the period of the week, where closed weekdays are periods
	shutdowns  []int
	drivers    []effects.Driver
}

// furthestToday, in years after the sales, is beyond any forecast, and keeps a mistyped year quick to refuse.
const furthestToday = 2

// calendarOf returns a history's calendar. Unless it is given, today is the first open day after the history.
func calendarOf(demand *history.Demand, today time.Time) (Calendar, error) {
	periods := *demand
	periods.Items = nil // which the labels would otherwise keep in memory
	c := Calendar{Length: len(demand.Labels), Label: periods.Label}
	c.Clock = calendar.Clock{Calendar: demand.Calendar(), OpenDays: demand.OpenDays, Today: demand.End}
	switch {
	case !c.HasDates() && !today.IsZero():
		return c, question.About("--today", "cannot be placed, because the history has no dates").
			MendBy("give the history dates").Offer(question.Clear("today"))
	case !c.HasDates():
		return c, nil
	case today.After(demand.End.AddDate(furthestToday, 0, 0)):
		return c, question.About("--today", "is more than %d years after the sales, which end on %s",
			furthestToday, demand.End.AddDate(0, 0, -1).Format(time.DateOnly)).MendBy("check its year")
	}
	c.Today = cmp.Or(today, c.Date(0))
	week := cmp.Or(len(c.SellingDays), daysAWeek)
	if c.Period == calendar.Day && c.OpenDays != nil && len(c.OpenDays) < week {
		for day := range week {
			c.closedDays = append(c.closedDays, !slices.Contains(c.OpenDays, c.Start(day).Weekday()))
		}
	}
	if c.Period == calendar.Day || c.Period == calendar.Week {
		c.shutdowns = c.findShutdowns(demand)
	}
	return c, nil
}

const daysAWeek = 7

// isClosed reports whether a period is a closed weekday.
func (c Calendar) isClosed(period int) bool {
	return c.closedDays != nil && c.closedDays[period%len(c.closedDays)]
}

// Current returns the number of today's period.
func (c Calendar) Current() int {
	if !c.HasDates() {
		return c.Length
	}
	return c.Index(c.Today)
}

// Seasons returns what a forecast needs to know of the calendar.
func (c Calendar) Seasons() forecasts.Calendar {
	seasons := forecasts.Calendar{ClosedDays: c.closedDays, Shutdowns: c.shutdowns, Lag: c.Current() - c.Length}
	seasons.Drivers = c.drivers
	seasons.PeriodsInYear, _ = c.Periods(calendar.Duration{Amount: 1, Unit: calendar.Year})
	if c.Period == calendar.Day {
		week, _ := c.Periods(calendar.Duration{Amount: 1, Unit: calendar.Week})
		seasons.PeriodsInWeek = int(week + 0.5)
	}
	return seasons
}
