// Package timeaxis owns the periods of a table: their length, their order, their labels and the days that sell. It
// places each row among them, and leaves out stray dates and the rows that overlapping exports repeat.
package timeaxis

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// An Axis is the periods of a table, numbered from 0 without gaps.
type Axis struct {
	calendar.Calendar // of which only the Period is set if there are no dates

	native                calendar.Period // of the file, before any summing
	Labels                []string
	Starts                []time.Time // nil if there are no dates
	FirstShare, LastShare float64
	End                   time.Time      // the day after the last that the sales cover
	OpenDays              []time.Weekday // those that the rows fall on, even if they are summed; nil for all

	ahead []time.Time // the dates from today on, which are the last of the periods
}

// IsSummed reports whether the periods are longer than the file's own.
func (a *Axis) IsSummed() bool { return a.Period != a.native }

// Dated spans some dates, in the period that the option names or else in their own.
func Dated(r *reading.Reader, dates []spelling.Date) (*Axis, error) {
	return datedUntil(r, dates, fromToday(r, dates))
}

// datedUntil is Dated for a table of which only so many dates are before today.
func datedUntil(r *reading.Reader, all []spelling.Date, past int) (*Axis, error) {
	if past == 0 {
		return nil, r.Ask("starts on %s, and so has no sales before today", all[0].Time().Format(time.DateOnly)).
			Offer(question.Supply("today").Worded("give a later %s"))
	}
	dates := all[:past]
	native, err := nativeCalendar(r, dates)
	if err != nil {
		return nil, err
	}
	axis := &Axis{Calendar: native, native: native.Period, FirstShare: 1, LastShare: 1, OpenDays: native.SellingDays}
	early := 0 // the days by which a period starts before its date
	if native.Period == calendar.Week && endsWeeks(r, dates) {
		early = calendar.DaysAWeek - 1
		axis.First = native.First.AddDate(0, 0, -early)
		axis.NamedByEnd = true
	}
	if wanted := calendar.Period(r.Options.Period); wanted != calendar.Unknown && wanted != native.Period {
		axis.Calendar = calendar.Calendar{Period: wanted, First: native.First}
		if wanted == calendar.Week {
			axis.First = calendar.StartOfWeek(native.First)
		}
	}
	for index := range axis.Index(dates[len(dates)-1].Time()) + 1 {
		axis.Labels = append(axis.Labels, axis.Label(index))
		axis.Starts = append(axis.Starts, axis.Start(index))
	}
	if axis.SellingDays != nil {
		r.Notef("the table never has a %s, so those days are not periods", ClosedDayNames(axis.SellingDays))
	}
	axis.End = axis.Start(len(axis.Labels))
	if axis.IsSummed() {
		measureCoverage(r, axis, native, dates)
		axis.End = axis.End.AddDate(0, 0, -early)
	}
	axis.endAt(r.Options.Today)
	axis.addAhead(all[past:])
	if axis.IsSummed() && axis.native == calendar.Week {
		r.Notef("each week counts in the %s of its date", axis.Period)
	}
	return axis, nil
}

// nativeCalendar returns the calendar of which the file has a figure a period.
func nativeCalendar(r *reading.Reader, dates []spelling.Date) (calendar.Calendar, error) {
	native := calendar.Calendar{Period: spacing(dates), First: dates[0].Time()}
	wanted := calendar.Period(r.Options.Period)
	if len(dates) == 2 && native.Period == calendar.Day && wanted != calendar.Day && !r.IsLines() {
		native.Period = stepOfPair(dates[0].Time(), dates[1].Time())
	}
	switch step := medianStep(native, dates); {
	case wanted == calendar.Unknown && step > 1 && !r.IsLines() && r.Kind == reading.Demand:
		// Each figure would be taken for the demand of one period, though it may be that of several.
		return native, r.Ask("has a figure about every %d %ss, so the period is unclear", step, native.Period).Offer(
			question.Choose("period", string(native.Period)).If("each is the demand of one %s", native.Period),
			question.Supply("period").Worded("sum them to a longer %s"))
	case wanted == calendar.Unknown || wanted.Days() >= native.Period.Days():
	case dates[0].Grain == spelling.DayGrain && r.IsLines():
		native.Period = calendar.Day // sales that happen to fall a week or a month apart
	default:
		return native, r.Ask("has a figure a %s, which cannot be split into %ss", native.Period, wanted).
			Offer(question.Clear("period"))
	}
	if native.Period == calendar.Day {
		days := make([]time.Time, len(dates))
		for i, date := range dates {
			days[i] = date.Time()
		}
		native.SellingDays = SellingDays(days)
	}
	return native, nil
}

// stepOfPair returns the period of a table with a figure for each of only two dates. Two sales may fall a week apart
// by chance, but two columns of a report do not.
func stepOfPair(first, second time.Time) calendar.Period {
	switch {
	case second.Equal(first.AddDate(0, 0, calendar.DaysAWeek)):
		return calendar.Week
	case second.Equal(first.AddDate(0, 1, 0)):
		return calendar.Month
	}
	return calendar.Day
}

// InTimeOrder returns the dates of a map, from the earliest.
func InTimeOrder(dates map[spelling.Date]int) []spelling.Date {
	return slices.SortedFunc(maps.Keys(dates), func(a, b spelling.Date) int {
		return cmp.Or(cmp.Compare(a.Day, b.Day), cmp.Compare(a.Grain, b.Grain))
	})
}

const (
	monthsAQuarter = 3
	monthsAYear    = 12
	// FewestForSpacing is the number of dates from which equal steps between them are taken for the period.
	FewestForSpacing = 3
)

// spacing returns the period of which the sorted dates are one each.
func spacing(dates []spelling.Date) calendar.Period {
	first := dates[0].Time()
	all := func(test func(spelling.Date) bool) bool {
		return !slices.ContainsFunc(dates, func(date spelling.Date) bool { return !test(date) })
	}
	onOneWeekday := all(func(date spelling.Date) bool { return date.Time().Weekday() == first.Weekday() })
	onOneDayOfMonth := all(func(date spelling.Date) bool { return date.Time().Day() == first.Day() })
	onMonthEnds := all(func(date spelling.Date) bool { return date.Time().AddDate(0, 0, 1).Day() == 1 })
	areSeveral := len(dates) >= FewestForSpacing
	areMonthly := len(dates) > 1 && (onMonthEnds || onOneDayOfMonth && (areSeveral || first.Day() == 1))
	finest := slices.MinFunc(dates, func(a, b spelling.Date) int { return cmp.Compare(a.Grain, b.Grain) }).Grain
	switch {
	case finest == spelling.YearGrain || areMonthly && areSeveral && monthStep(dates) == monthsAYear:
		return calendar.Year
	case finest == spelling.QuarterGrain || areMonthly && areSeveral && monthStep(dates) == monthsAQuarter:
		return calendar.Quarter
	case finest == spelling.MonthGrain || areMonthly && finest == spelling.DayGrain:
		return calendar.Month
	case finest == spelling.WeekGrain || onOneWeekday && areSeveral:
		return calendar.Week
	}
	return calendar.Day
}

// monthStep returns the greatest common divisor of the months from the first date to each other.
func monthStep(dates []spelling.Date) int {
	months := calendar.Calendar{Period: calendar.Month, First: dates[0].Time()}
	divisor := 0
	for _, date := range dates {
		for step := months.Index(date.Time()); step != 0; {
			divisor, step = step, divisor%step
		}
	}
	return divisor
}

// medianStep returns the usual number of periods from one of the sorted dates to the next, or 0 if they
// are too few to tell.
func medianStep(c calendar.Calendar, dates []spelling.Date) int {
	if len(dates) <= FewestForSpacing {
		return 0
	}
	steps := stepsBetween(c, dates)
	slices.Sort(steps)
	return steps[(len(steps)-1)/2]
}

func stepsBetween(c calendar.Calendar, dates []spelling.Date) []int {
	steps := make([]int, len(dates)-1)
	for i := range steps {
		steps[i] = c.Index(dates[i+1].Time()) - c.Index(dates[i].Time())
	}
	return steps
}
