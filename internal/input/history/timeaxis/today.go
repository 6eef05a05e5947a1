package timeaxis

import (
	"math"
	"slices"
	"sort"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// This file finds where the sales of a plan end. The dates after that are those of customers' orders.

// endsWeeks reports whether some dates are the last days of their weeks, as a header such as "week ending" says.
func endsWeeks(r *reading.Reader, dates []spelling.Date) bool {
	saysSo := func(header string) bool { return lexicon.HasStem("week ending", spelling.Plain(header)) }
	return dates[0].Grain == spelling.DayGrain && slices.ContainsFunc(r.Header, saysSo)
}

// fromToday returns the place of the first of some sorted dates whose period starts on the given today or later.
func fromToday(r *reading.Reader, dates []spelling.Date) int {
	today := r.Options.Today
	if today.IsZero() {
		return len(dates)
	}
	if endsWeeks(r, dates) {
		today = today.AddDate(0, 0, calendar.DaysAWeek-1)
	}
	return sort.Search(len(dates), func(i int) bool { return !dates[i].Time().Before(today) })
}

// A few lines lie beyond the rest if they are far thinner than the sales before them, for a week at least, and that
// cannot be chance: either very many are missing, or they have a gap several times the usual.
const (
	mostAheadShare = 0.05 // of all the rows
	usualDates     = 20   // before the end, which show the usual rows and gaps
	thinShare      = 0.2  // of the usual rows
	manyMissing    = 100  // rows
	longGap        = 3    // times the usual one
	resumedShare   = 0.75 // of a usual date's rows, at which the last date shows that sales have begun again
)

// endOfSales returns the number of some sorted dates of lines that are sales, where the user has not said when today
// is.
func endOfSales(r *reading.Reader, dates []spelling.Date, rowsOf map[spelling.Date]int) int {
	if !r.Options.ForPlan || !r.Options.Today.IsZero() || !r.IsLines() {
		return fromToday(r, dates)
	}
	total := 0
	for _, rows := range rowsOf {
		total += rows
	}
	last := dates[len(dates)-1]
	end, clearest, rowsADate := len(dates), 0.0, 0.0
	var rows, gap float64
	for first := len(dates) - 1; first > usualDates/2; first-- {
		rows += float64(rowsOf[dates[first]])
		gap = max(gap, float64(dates[first].Day-dates[first-1].Day))
		if rows > max(1, mostAheadShare*float64(total)) {
			break
		}
		usual := usualBefore(dates[max(0, first-usualDates):first], rowsOf)
		days := float64(last.Day - dates[first-1].Day)
		expected := usual.rowsADay * days
		isFar := days >= calendar.DaysAWeek && (gap >= longGap*usual.gap || expected-rows >= manyMissing)
		// The evidence is the logarithm of the ratio of two Poisson likelihoods.
		evidence := expected - rows + rows*math.Log(rows/expected)
		if isFar && rows <= max(1, thinShare*expected) && evidence > clearest {
			end, clearest, rowsADate = first, evidence, usual.rowsADate
		}
	}
	if end == len(dates) {
		return end
	}
	return settleEnd(r, dates, end, hasResumed(dates[end:], rowsOf, rowsADate))
}

// usualSales describe some consecutive dates.
type usualSales struct{ rowsADay, rowsADate, gap float64 }

func usualBefore(dates []spelling.Date, rowsOf map[spelling.Date]int) usualSales {
	const longGapsShare = 0.9 // a holiday among them is not the usual gap
	var rows float64
	var gaps []float64
	for i, date := range dates[1:] {
		rows += float64(rowsOf[date])
		gaps = append(gaps, float64(date.Day-dates[i].Day))
	}
	slices.Sort(gaps)
	return usualSales{
		rowsADay: rows / max(1, floats.Sum(gaps)), rowsADate: rows / float64(len(gaps)),
		gap: stat.Quantile(longGapsShare, stat.Empirical, gaps, nil),
	}
}

// hasResumed reports whether the dates after a gap look like sales after a shutdown: they lie close together, and have
// the usual rows. One row alone shows nothing.
func hasResumed(dates []spelling.Date, rowsOf map[spelling.Date]int, usualRows float64) bool {
	rows := 0
	for i, date := range dates {
		if i > 0 && date.Day-dates[i-1].Day > calendar.DaysAWeek {
			return false
		}
		rows += rowsOf[date]
	}
	return rows > 1 && float64(rows) >= resumedShare*usualRows*float64(len(dates))
}

// settleEnd says how the dates after a gap are read, and returns the number of dates that are sales.
func settleEnd(r *reading.Reader, dates []spelling.Date, end int, resumed bool) int {
	day := func(date spelling.Date, more int) string {
		return date.Time().AddDate(0, 0, more).Format(time.DateOnly)
	}
	last := dates[len(dates)-1]
	step := 1
	if spacing(dates[:end]) == calendar.Week && !endsWeeks(r, dates) {
		step = calendar.DaysAWeek
	}
	if resumed {
		r.Warn(r.Ask("nothing sold between %s and %s, which is taken for a pause",
			day(dates[end-1], 0), day(dates[end], 0)).
			Offer(question.Give("today", day(dates[end-1], step)).If("the later lines are customers' orders")))
		return len(dates)
	}
	r.Warn(r.Ask("the sales are taken to end with %s, and the few lines from then until %s to be customers' orders",
		day(dates[end-1], 0), day(last, 0)).Offer(question.Give("today", day(last, step)).If("those are sales too")))
	return end
}

// addAhead gives each date from today on a period of its own, after the real ones.
func (a *Axis) addAhead(dates []spelling.Date) {
	for _, date := range dates {
		start := date.Time()
		if a.NamedByEnd {
			start = start.AddDate(0, 0, 1-calendar.DaysAWeek)
		}
		a.ahead = append(a.ahead, date.Time())
		a.Labels = append(a.Labels, date.Time().Format(time.DateOnly))
		a.Starts = append(a.Starts, start)
	}
}

// Past returns the number of periods before today.
func (a *Axis) Past() int { return len(a.Labels) - len(a.ahead) }

// Index returns the period of one of the table's dates.
func (a *Axis) Index(date time.Time) int {
	if at, isAhead := slices.BinarySearchFunc(a.ahead, date, time.Time.Compare); isAhead {
		return a.Past() + at
	}
	return a.Calendar.Index(date)
}

// endAt ends the last period early, if today lies within it.
func (a *Axis) endAt(today time.Time) {
	if today.IsZero() || !today.Before(a.End) {
		return
	}
	a.End = today
	if clock := (calendar.Clock{Calendar: a.Calendar, Today: today}); clock.Elapsed() > 0 {
		a.LastShare = min(a.LastShare, clock.Elapsed())
	}
}
