package catalogue

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/itemkey"
)

// This file lays the events and the public holidays over the items and the periods.

// A schedule is a table of events, with the rows that are for each series.
type schedule struct {
	*drivers.Events
	rows         [][]int // by series; those that name more of it come later, and so count
	wholePeriods bool    // each row's date stands for its period
	known        map[scheduled]cells
}

// scheduled names one column's values in some rows. Many items have the same.
type scheduled struct {
	column int
	rows   string
}

// drivenYears is how far after today events count. A forecast looks a year ahead.
const drivenYears = 2

// lastDriven returns the period after the last for which drivers are kept.
func (b *builder) lastDriven() int {
	return b.calendar.Index(b.calendar.Today.AddDate(drivenYears, 0, 0))
}

func (b *builder) setSchedules() error {
	var all []*drivers.Events
	if b.Events != nil {
		all = append(all, b.Events)
	}
	if b.Holidays != "" {
		all = append(all, b.Holidays.Holidays(b.calendar.First.Year()-1, b.calendar.Today.Year()+drivenYears))
	}
	if all != nil && !b.calendar.HasDates() {
		return fault.At(b.Demand.Account.Path,
			"has no dates, so events and holidays cannot be lined up with it; give the history dates")
	}
	for _, events := range all {
		s := &schedule{Events: events, known: map[scheduled]cells{}}
		s.wholePeriods = !slices.ContainsFunc(events.Rows, func(e drivers.Event) bool { return !b.namesPeriod(e) })
		b.matchEvents(s)
		b.schedules = append(b.schedules, s)
	}
	return nil
}

// namesPeriod reports whether an event's date is the one that a week or a month goes by.
func (b *builder) namesPeriod(e drivers.Event) bool {
	period := b.calendar.Index(e.From)
	isLastDay := e.Until.Equal(b.calendar.Start(period + 1))
	if b.calendar.NamedByEnd {
		return e.IsOneDate && isLastDay
	}
	isFirstDay := e.From.Equal(b.calendar.Start(period))
	return e.IsOneDate && b.calendar.Period != calendar.Day &&
		(isFirstDay || isLastDay && b.calendar.Period != calendar.Week)
}

// matchEvents finds the rows of each series, and warns of those that are for none.
func (b *builder) matchEvents(s *schedule) {
	rowsOf := map[drivers.Scope][]int{}
	for row, event := range s.Rows {
		scope := upper(event.Scope)
		rowsOf[scope] = append(rowsOf[scope], row)
	}
	isUsed := make([]bool, len(s.Rows))
	for place, key := range b.Demand.Keys() {
		var rows []int
		for _, scope := range scopesOf(key, b.attributes(place).Category) {
			rows = append(rows, rowsOf[scope]...)
		}
		for _, row := range rows {
			isUsed[row] = true
		}
		s.rows = append(s.rows, rows)
	}
	if first := slices.Index(isUsed, false); first >= 0 {
		e := s.Rows[first]
		unused := len(slices.DeleteFunc(isUsed, func(used bool) bool { return used }))
		b.eventWarnings = append(b.eventWarnings, fmt.Sprintf(
			"%d of the rows in --events are for no item of the demand history, such as that for %q; "+
				"make the codes, categories and locations the same", unused,
			itemkey.Key{Values: []string{e.Location, e.Category, e.Item}}.Name()))
	}
	for place, driver := range s.Drivers {
		hasName := func(d drivers.Driver) bool { return strings.EqualFold(d.Name, driver.Name) }
		isPast := func(e drivers.Event) bool { return e.From.Before(b.Demand.End) && !math.IsNaN(e.Values[place]) }
		if driver.Kind != drivers.Open && !slices.ContainsFunc(b.Demand.Drivers, hasName) &&
			!slices.ContainsFunc(s.Rows, isPast) {
			b.eventWarnings = append(b.eventWarnings, fmt.Sprintf(
				"--events has no %q in the past, so its effect cannot be learnt; add its past rows, "+
					"or name that column of the sales with --drivers", driver.Name))
		}
	}
}

func upper(s drivers.Scope) drivers.Scope {
	return drivers.Scope{
		Item: strings.ToUpper(s.Item), Category: strings.ToUpper(s.Category), Location: strings.ToUpper(s.Location),
	}
}

// scopesOf returns all the scopes that hold an item, from the widest.
func scopesOf(key itemkey.Key, category string) (scopes []drivers.Scope) {
	places := slices.DeleteFunc(slices.Clone(key.Values), func(value string) bool {
		return len(key.Values) > 1 && value == key.Product()
	})
	for _, item := range slices.Compact([]string{"", key.Product(), key.Name()}) {
		for _, category := range slices.Compact([]string{"", category}) {
			for _, location := range slices.Compact(append([]string{""}, places...)) {
				scopes = append(scopes, upper(drivers.Scope{Item: item, Category: category, Location: location}))
			}
		}
	}
	return scopes
}

// eventCells returns a column's values for a series. A period has the mean of its days, where a day without a row is
// off or open. A price is that of the days that have one.
func (b *builder) eventCells(d *driver, c column, place int) cells {
	s := c.schedule
	key := scheduled{c.place, fmt.Sprint(s.rows[place])}
	if s.known[key] != nil {
		return s.known[key]
	}
	byDay := cells{} // its periods count days from the history's first
	for _, row := range s.rows[place] {
		if value := s.Rows[row].Values[c.place]; !math.IsNaN(value) {
			for day, until := b.daysOf(s, s.Rows[row]); day < until; day++ {
				c.each(day, value, func(at cell, value float64) { byDay[at] = value })
			}
		}
	}
	sums, days := cells{}, cells{}
	inOrder := func(a, b cell) int { return cmp.Or(a.period-b.period, cmp.Compare(a.event, b.event)) }
	for _, at := range slices.SortedFunc(maps.Keys(byDay), inOrder) {
		date := b.calendar.Start(0).AddDate(0, 0, at.period)
		if b.counts(date, d.Kind) {
			into := cell{b.calendar.Index(date), at.event}
			sums[into] += byDay[at]
			days[into]++
		}
	}
	for at, sum := range sums {
		all := max(days[at], b.daysIn(at.period))
		switch d.Kind {
		case drivers.Price:
			sums[at] = sum / days[at]
		case drivers.Open:
			sums[at] = (sum + all - days[at]) / all
		case drivers.Names:
			sums[at] = sum / b.calendar.Period.Days()
		default:
			sums[at] = sum / all
		}
	}
	s.known[key] = sums
	return sums
}

// daysOf returns an event's first day and the one after its last, from the history's first, as far as they are kept.
func (b *builder) daysOf(s *schedule, e drivers.Event) (from, until int) {
	const hoursADay = 24
	day := func(date time.Time) int { return int(date.Sub(b.calendar.Start(0)).Hours() / hoursADay) }
	end := b.calendar.Start(b.lastDriven())
	if s.wholePeriods {
		period := b.calendar.Index(e.From)
		e.From, e.Until = b.calendar.Start(period), b.calendar.Start(period+1)
	}
	return max(0, day(e.From)), min(day(cmp.Or(e.Until, end)), day(end))
}

// counts reports whether a day is part of its period. A holiday moves the sales of its week even if that day is closed.
func (b *builder) counts(date time.Time, kind drivers.Kind) bool {
	if b.calendar.Period == calendar.Day {
		return b.calendar.Start(b.calendar.Index(date)).Equal(date)
	}
	return kind == drivers.Names || b.calendar.OpenDaysIn(date, date.AddDate(0, 0, 1)) == 1
}

// daysIn returns the days that count in a period.
func (b *builder) daysIn(period int) float64 {
	if b.calendar.Period == calendar.Day {
		return 1
	}
	return float64(b.calendar.OpenDaysIn(b.calendar.Start(period), b.calendar.Start(period+1)))
}
