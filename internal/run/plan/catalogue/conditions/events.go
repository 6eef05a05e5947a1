package conditions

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
func (f *finder) lastDriven() int {
	return f.Clock.Index(f.Clock.Today.AddDate(drivenYears, 0, 0))
}

func (f *finder) setSchedules() error {
	var all []*drivers.Events
	if f.Events != nil {
		all = append(all, f.Events)
	}
	if f.Holidays != "" {
		all = append(all, f.Holidays.Holidays(f.Clock.First.Year()-1, f.Clock.Today.Year()+drivenYears))
		if closures := f.holidayClosures(all[len(all)-1]); closures.Rows != nil && !f.hasOpenDriver() {
			all = append(all, closures)
		}
	}
	if all != nil && !f.Clock.HasDates() {
		return fault.At(f.Demand.Account.Path,
			"has no dates, so events and holidays cannot be lined up with it; give the history dates")
	}
	for _, events := range all {
		s := &schedule{Events: events, known: map[scheduled]cells{}}
		s.wholePeriods = !slices.ContainsFunc(events.Rows, func(e drivers.Event) bool { return !f.namesPeriod(e) })
		f.matchEvents(s)
		f.schedules = append(f.schedules, s)
	}
	return nil
}

// namesPeriod reports whether an event's date is the one that a week or a month goes by.
func (f *finder) namesPeriod(e drivers.Event) bool {
	period := f.Clock.Index(e.From)
	isLastDay := e.Until.Equal(f.Clock.Start(period + 1))
	if f.Clock.NamedByEnd {
		return e.IsOneDate && isLastDay
	}
	isFirstDay := e.From.Equal(f.Clock.Start(period))
	return e.IsOneDate && f.Clock.Period != calendar.Day &&
		(isFirstDay || isLastDay && f.Clock.Period != calendar.Week)
}

// matchEvents finds the rows of each series, and warns of those that are for none.
func (f *finder) matchEvents(s *schedule) {
	rowsOf := map[drivers.Scope][]int{}
	for row, event := range s.Rows {
		scope := upper(event.Scope)
		rowsOf[scope] = append(rowsOf[scope], row)
	}
	isUsed := make([]bool, len(s.Rows))
	for place, key := range f.Demand.Keys() {
		var rows []int
		for _, scope := range scopesOf(key, f.Category(place)) {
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
		f.found.Warnings = append(f.found.Warnings, fmt.Sprintf(
			"%d of the rows in --events are for no item of the demand history, such as that for %q; "+
				"make the codes, categories and locations the same", unused,
			itemkey.Key{Values: []string{e.Location, e.Category, e.Item}}.Name()))
	}
	for place, driver := range s.Drivers {
		hasName := func(d drivers.Driver) bool { return strings.EqualFold(d.Name, driver.Name) }
		isPast := func(e drivers.Event) bool { return e.From.Before(f.Demand.End) && !math.IsNaN(e.Values[place]) }
		if driver.Kind != drivers.Open && !slices.ContainsFunc(f.Demand.Drivers, hasName) &&
			!slices.ContainsFunc(s.Rows, isPast) {
			f.found.Warnings = append(f.found.Warnings, fmt.Sprintf(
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
func (f *finder) eventCells(d *driver, c column, place int) cells {
	s := c.schedule
	key := scheduled{c.place, fmt.Sprint(s.rows[place])}
	if s.known[key] != nil {
		return s.known[key]
	}
	byDay := cells{} // its periods count days from the history's first
	for _, row := range s.rows[place] {
		if value := s.Rows[row].Values[c.place]; !math.IsNaN(value) {
			for day, until := f.daysOf(s, s.Rows[row]); day < until; day++ {
				c.each(day, value, func(at cell, value float64) { byDay[at] = value })
			}
		}
	}
	sums, days := cells{}, cells{}
	inOrder := func(a, b cell) int { return cmp.Or(a.period-b.period, cmp.Compare(a.event, b.event)) }
	for _, at := range slices.SortedFunc(maps.Keys(byDay), inOrder) {
		date := f.Clock.Start(0).AddDate(0, 0, at.period)
		if f.counts(date, d.Kind) {
			into := cell{f.Clock.Index(date), at.event}
			sums[into] += byDay[at]
			days[into]++
		}
	}
	for at, sum := range sums {
		all := max(days[at], f.daysIn(at.period))
		switch d.Kind {
		case drivers.Price:
			sums[at] = sum / days[at]
		case drivers.Open:
			sums[at] = (sum + all - days[at]) / all
		case drivers.Names:
			sums[at] = sum / f.Clock.Period.Days()
		default:
			sums[at] = sum / all
		}
	}
	s.known[key] = sums
	return sums
}

// daysOf returns an event's first day and the one after its last, from the history's first, as far as they are kept.
func (f *finder) daysOf(s *schedule, e drivers.Event) (from, until int) {
	const hoursADay = 24
	day := func(date time.Time) int { return int(date.Sub(f.Clock.Start(0)).Hours() / hoursADay) }
	end := f.Clock.Start(f.lastDriven())
	if s.wholePeriods {
		period := f.Clock.Index(e.From)
		e.From, e.Until = f.Clock.Start(period), f.Clock.Start(period+1)
	}
	return max(0, day(e.From)), min(day(cmp.Or(e.Until, end)), day(end))
}

// counts reports whether a day is part of its period. A holiday moves the sales of its week even if that day is closed.
func (f *finder) counts(date time.Time, kind drivers.Kind) bool {
	if f.Clock.Period == calendar.Day {
		return f.Clock.Start(f.Clock.Index(date)).Equal(date)
	}
	return kind == drivers.Names || f.Clock.OpenDaysIn(date, date.AddDate(0, 0, 1)) == 1
}

// daysIn returns the days that count in a period.
func (f *finder) daysIn(period int) float64 {
	if f.Clock.Period == calendar.Day {
		return 1
	}
	return float64(f.Clock.OpenDaysIn(f.Clock.Start(period), f.Clock.Start(period+1)))
}
