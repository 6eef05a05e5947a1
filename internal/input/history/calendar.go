package history

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// A calendar numbers the periods of a history from 0, without gaps. A history without dates has the
// labels of its file, and the Day of each Date is then the period's number.
type periodIndex struct {
	period  calendar.Period
	native  calendar.Period // of the file, before any summing
	weekDay int32           // a day on which a week starts
	first   int
	labels  []string
	dated   bool
}

// monday is 5 January 1970.
const monday = 4

// datedCalendar spans the dates, in the period that the option names or else in their own.
func (r *reader) datedCalendar(dates map[table.Date]int) (*periodIndex, error) {
	sorted := inTimeOrder(dates)
	c := &periodIndex{period: calendar.Period(r.Options.Period), native: spacing(sorted), weekDay: monday, dated: true}
	if c.period == calendar.Unknown {
		c.period = c.native
		// Each figure would be taken for the demand of one period, though it may be that of several.
		if step := c.medianStep(sorted); step > 1 && r.Account.Layout != reading.LinesLayout {
			return nil, fault.At(r.Path, "has a figure about every %d %ss, so the period is unclear; give --period %[2]s if each is the demand of one %[2]s, or a longer period to sum them to", step, c.period)
		}
	}
	if c.period.Days() < c.native.Days() {
		// Sales that happen to fall a week or a month apart can still be counted by the day.
		if sorted[0].Grain != table.DayGrain || r.Account.Layout != reading.LinesLayout {
			return nil, fault.At(r.Path, "has a figure a %s, which cannot be split into %ss; leave --period out", c.native, c.period)
		}
		c.native = calendar.Day
	}
	if c.native == calendar.Week {
		c.weekDay = sorted[0].Day
	}
	first, last := sorted[0], sorted[len(sorted)-1]
	c.first = c.number(first)
	for number := c.first; number <= c.number(last); number++ {
		c.labels = append(c.labels, c.label(number))
	}
	if step := int32(c.native.Days()); c.period != c.native &&
		(c.number(table.Date{Day: first.Day - step}) == c.first && c.native.Days() <= 7 || c.number(table.Date{Day: last.Day + step + step/14}) == c.number(last)) {
		r.Notef("the dates run from %s to %s, so the first or the last %s is incomplete and may understate demand", dayLabel(first), dayLabel(last), c.period)
	}
	if c.native == calendar.Week && c.period != calendar.Week {
		r.Notef("each week counts in the %s of its date", c.period)
	}
	return c, nil
}

func periodOf(grain table.Grain) calendar.Period {
	return [...]calendar.Period{table.DayGrain: calendar.Day, table.WeekGrain: calendar.Week, table.MonthGrain: calendar.Month, table.QuarterGrain: calendar.Quarter, table.YearGrain: calendar.Year}[grain]
}

func inTimeOrder(dates map[table.Date]int) []table.Date {
	return slices.SortedFunc(maps.Keys(dates), func(a, b table.Date) int { return cmp.Or(cmp.Compare(a.Day, b.Day), cmp.Compare(a.Grain, b.Grain)) })
}

// spacing returns the period of which the sorted dates are one each.
func spacing(dates []table.Date) calendar.Period {
	grain := dates[0].Grain
	weekly, sameDay, monthEnds := true, true, true
	months := 0 // the greatest common divisor of the steps
	for i, date := range dates {
		t := date.Time()
		grain = min(grain, date.Grain)
		weekly = weekly && (date.Day-dates[0].Day)%7 == 0
		sameDay = sameDay && t.Day() == dates[0].Time().Day()
		monthEnds = monthEnds && t.AddDate(0, 0, 1).Day() == 1
		for step := monthNumber(t) - monthNumber(dates[max(i-1, 0)].Time()); step != 0; {
			months, step = step, months%step
		}
	}
	several := len(dates) >= 3
	monthly := monthEnds && len(dates) > 1 || sameDay && (several || len(dates) == 2 && dates[0].Time().Day() == 1)
	switch {
	case grain == table.YearGrain || monthly && several && months == 12:
		return calendar.Year
	case grain == table.QuarterGrain || monthly && several && months == 3:
		return calendar.Quarter
	case grain == table.MonthGrain || monthly && grain == table.DayGrain:
		return calendar.Month
	case grain == table.WeekGrain || weekly && several:
		return calendar.Week
	}
	return calendar.Day
}

// medianStep returns the usual number of periods from one of the sorted dates to the next, or 0 if they
// are too few to tell.
func (c *periodIndex) medianStep(dates []table.Date) int {
	if len(dates) < 4 {
		return 0
	}
	steps := make([]int, len(dates)-1)
	for i := range steps {
		steps[i] = c.number(dates[i+1]) - c.number(dates[i])
	}
	slices.Sort(steps)
	return steps[(len(steps)-1)/2]
}

func monthNumber(t time.Time) int { return 12*t.Year() + int(t.Month()) - 1 }

// number counts periods from a fixed origin.
func (c *periodIndex) number(date table.Date) int {
	switch {
	case !c.dated || c.period == calendar.Day:
		return int(date.Day)
	case c.period == calendar.Week:
		days := int(date.Day - c.weekDay)
		return (days - (days%7+7)%7) / 7
	case c.period == calendar.Month:
		return monthNumber(date.Time())
	case c.period == calendar.Quarter:
		return monthNumber(date.Time()) / 3
	}
	return date.Time().Year()
}

func (c *periodIndex) index(date table.Date) int { return c.number(date) - c.first }

func (c *periodIndex) label(number int) string {
	switch c.period {
	case calendar.Day:
		return dayLabel(table.Date{Day: int32(number)})
	case calendar.Week:
		return dayLabel(table.Date{Day: c.weekDay + 7*int32(number)})
	case calendar.Month:
		return fmt.Sprintf("%d-%02d", number/12, number%12+1)
	case calendar.Quarter:
		return fmt.Sprintf("%d-Q%d", number/4, number%4+1)
	}
	return fmt.Sprint(number)
}

func dayLabel(date table.Date) string { return date.Time().Format(time.DateOnly) }

// removeStrays takes out the few dates that lie far from the rest, such as a mistyped year, each of which
// would add years of zeros to every item. The map counts the rows of each date.
func removeStrays(dates map[table.Date]int) {
	sorted := inTimeOrder(dates)
	total := 0
	for _, rows := range dates {
		total += rows
	}
	// The body is what is left without a hundredth of the rows, or one row, at either end.
	few := max(1, total/100)
	low, high := 0, len(sorted)-1
	for rows := 0; low < high && rows+dates[sorted[low]] <= few; low++ {
		rows += dates[sorted[low]]
	}
	for rows := 0; high > low && rows+dates[sorted[high]] <= few; high-- {
		rows += dates[sorted[high]]
	}
	if high-low < 3 {
		return
	}
	gap := max(366, sorted[high].Day-sorted[low].Day)
	for low > 0 && sorted[low].Day-sorted[low-1].Day <= gap {
		low--
	}
	for high < len(sorted)-1 && sorted[high+1].Day-sorted[high].Day <= gap {
		high++
	}
	for _, date := range slices.Concat(sorted[:low], sorted[high+1:]) {
		delete(dates, date)
	}
}
