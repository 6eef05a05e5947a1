package layout

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// PeriodColumns are the columns whose headers name periods.
type PeriodColumns struct {
	Columns    []int
	Dates      []string        // the date in each header, if all have one
	labels     []string        // without dates, what gives the order of the columns; nil if their headers do
	Period     calendar.Period // if the headers have no dates, but name their period
	areCertain bool            // the headers could not be the codes of items
}

func (p *PeriodColumns) add(column int, date string) {
	p.Columns = append(p.Columns, column)
	p.Dates = append(p.Dates, date)
}

// FindPeriodColumns returns the largest set of columns whose headers name periods in one way.
func FindPeriodColumns(r *reading.Reader) PeriodColumns {
	const fewestMonths = 3 // "Mar" and "May" may well be the names of items
	var spelled, inFigures, months PeriodColumns
	numbered := map[string][]int{} // by the stem of their labels
	hasWeeks := spelling.ShowWeeks(r.Header)
	for _, column := range r.Unassigned() {
		header := r.Header[column]
		if week, ok := spelling.ParseWeek(header); ok && hasWeeks {
			year, number := week.Time().ISOWeek()
			inFigures.add(column, fmt.Sprintf("%d-W%02d", year, number))
			continue
		}
		if date := dateWithin(header); date != "" {
			spelled.add(column, date)
			continue
		}
		if _, ok := r.ReadDate(0, header, "dmy"); ok {
			inFigures.add(column, header) // a header such as 2024 may also number a period, so it is tried below too
		}
		if lexicon.Month(header) > 0 {
			months.Columns = append(months.Columns, column)
		}
		if l, ok := timeaxis.ParseLabel(header); ok {
			numbered[l.Stem()] = append(numbered[l.Stem()], column)
		}
	}
	spelled.areCertain = len(spelled.Columns) > 1
	inFigures.areCertain = len(inFigures.Columns) >= timeaxis.FewestForSpacing && areCompactDates(inFigures.Dates)
	months.areCertain = len(months.Columns) >= fewestMonths
	months.Period = calendar.Month
	bySize := func(a, b PeriodColumns) int { return len(a.Columns) - len(b.Columns) }
	best := slices.MaxFunc([]PeriodColumns{spelled, inFigures, months}, bySize)
	dropMonthsOfYears(r, numbered)
	for _, columns := range numbered {
		lead := len(columns) - len(best.Columns)
		if len(columns) > 1 && (lead > 0 || lead == 0 && columns[0] < best.Columns[0]) {
			best = numberedColumns(r, columns)
		}
	}
	// Beside a column that names the items, and with none for quantities, they cannot be items either.
	hasItem := r.NamedByUser(reading.ItemRole()) != nil || r.Unassigned(r.Named(reading.ItemRole().Headers())) != nil
	hasValue := r.NamedByUser(ValueRole(r)) != nil || r.Unassigned(r.Named(ValueRole(r).Headers())) != nil
	best.areCertain = best.areCertain || len(best.Columns) > 2 && hasItem && !hasValue
	return best
}

// dropMonthsOfYears removes the runs such as "Tammikuu 2024", "Tammikuu 2025", if many words stand beside
// years. Those are months in an unknown language, and one of them alone is not the history.
func dropMonthsOfYears(r *reading.Reader, numbered map[string][]int) {
	const fewestMonths = 6
	hasYear := func(_ string, columns []int) bool { return slices.ContainsFunc(r.Words(columns[0]), spelling.IsYear) }
	others := maps.Clone(numbered)
	maps.DeleteFunc(others, hasYear)
	if len(numbered)-len(others) >= fewestMonths {
		maps.DeleteFunc(numbered, hasYear)
	}
}

// numberedColumns describes a run of columns such as "week 1", "week 2" and so on.
func numberedColumns(r *reading.Reader, columns []int) PeriodColumns {
	first, _ := timeaxis.ParseLabel(r.Header[columns[0]])
	p := PeriodColumns{Columns: columns, areCertain: timeaxis.NamesPeriod(first)}
	// A word of three letters or more names the period. A shorter one, as in "wk 1", does so only if it stands
	// alone before the number.
	for _, word := range first.Words() {
		period := calendar.PeriodNamed(word)
		switch {
		case period == calendar.Unknown || len(word) <= 2 && first.After != "":
		case len(word) > 2:
			p.Period = period
			p.areCertain = p.areCertain || len(first.Words()) == 1 || first.CountsBack()
		case len(first.Words()) == 1 && (len(word) == 2 || word == "d" || word == "w"):
			p.Period = period // D1 and W1 are a day and a week, whereas M1 and Q1 may be anything
		}
	}
	return withCurrentPeriod(r, p)
}

// withCurrentPeriod adds to columns such as "last -1", "last -2" the one beside them that is period 0.
func withCurrentPeriod(r *reading.Reader, p PeriodColumns) PeriodColumns {
	first := p.Columns[0]
	last := p.Columns[len(p.Columns)-1]
	for _, end := range []struct{ inner, outer int }{{first, first - 1}, {last, last + 1}} {
		edge, _ := timeaxis.ParseLabel(r.Header[end.inner])
		column := end.outer
		mayCountBack := edge.CountsBack() || edge.HasMinus() || r.Options.PeriodOrder != ""
		if edge.Number != 1 || !mayCountBack || column < 0 || column >= len(r.Header) {
			continue
		}
		isOther := func(word string) bool {
			return !lexicon.Has("current", word) && !slices.Contains(edge.Words(), word) &&
				calendar.PeriodNamed(word) == calendar.Unknown
		}
		words := r.Words(column)
		if len(words) == 0 || slices.ContainsFunc(words, isOther) || !r.IsUnassigned(column) || !r.IsNumeric(column) {
			continue
		}
		p.Columns = profile.Union(p.Columns, []int{column})
		p.labels = r.ColumnNames(p.Columns)
		p.labels[slices.Index(p.Columns, column)] = edge.Before + "0" + edge.After
		break
	}
	return p
}

// dateWithin returns the date in a header such as "Jan-24", "Sales Jan-24" or "Jan-24 qty", or "".
func dateWithin(header string) string {
	if spelling.IsDate(header) {
		return header
	}
	isCaption := func(word string) bool {
		return profile.IsNamed("beside a date", word)
	}
	if at := strings.IndexAny(header, " _"); at > 0 && spelling.IsDate(header[at+1:]) && isCaption(header[:at]) {
		return header[at+1:]
	}
	if at := strings.LastIndexAny(header, " _"); at > 0 && spelling.IsDate(header[:at]) && isCaption(header[at+1:]) {
		return header[:at]
	}
	if rest := strings.TrimPrefix(header, "X"); spelling.IsDate(rest) { // as R writes a name that starts with a digit
		return rest
	}
	return ""
}

// HeaderAxis returns the periods that the period columns span, and the period of each column.
func HeaderAxis(r *reading.Reader, p PeriodColumns) (*timeaxis.Axis, []int, error) {
	dates, err := headerDates(r, p)
	if err != nil {
		return nil, nil, err
	}
	if dates == nil {
		return undatedHeaderAxis(r, p)
	}
	columnOf := map[spelling.Date]int{}
	for i, date := range dates {
		header := r.Header[p.Columns[i]]
		if other, ok := columnOf[date]; ok {
			return nil, nil, r.Ask("has two columns for one period, %q and %q", r.Header[other], header).
				MendBy("remove one").
				Offer(question.Supply("ignore-columns", header, r.Header[other]).Worded("name it with %s"))
		}
		if date.Grain != dates[0].Grain {
			return nil, nil, r.Ask("columns %q and %q are periods of different lengths",
				r.Header[p.Columns[0]], header).
				Offer(question.Supply("ignore-columns").Worded("name the totals with %s"))
		}
		columnOf[date] = p.Columns[i]
	}
	axis, err := timeaxis.Dated(r, timeaxis.InTimeOrder(columnOf))
	if err != nil {
		return nil, nil, err
	}
	periods := make([]int, len(dates))
	for i, date := range dates {
		periods[i] = axis.Index(date.Time())
	}
	return axis, periods, nil
}

// undatedHeaderAxis puts the columns in the order of time. Numbers that the headers skip leave no gap.
func undatedHeaderAxis(r *reading.Reader, p PeriodColumns) (*timeaxis.Axis, []int, error) {
	headers := r.ColumnNames(p.Columns)
	if p.labels == nil {
		p.labels = headers
	}
	steps, err := timeaxis.StepsOf(r, p.labels, p.Period)
	if err != nil {
		return nil, nil, err
	}
	inOrder := slices.Sorted(slices.Values(steps))
	periods := make([]int, len(steps))
	labels := make([]string, len(steps))
	for i, step := range steps {
		periods[i], _ = slices.BinarySearch(inOrder, step)
		labels[periods[i]] = headers[i]
	}
	axis, err := timeaxis.Undated(r, labels, p.Period)
	return axis, periods, err
}

// headerDates reads the dates of the period columns, or returns none if they have no years.
func headerDates(r *reading.Reader, p PeriodColumns) ([]spelling.Date, error) {
	if p.Dates == nil {
		return nil, nil
	}
	place := func(i int) question.Place { return question.Place{File: r.Path, Column: p.Columns[i] + 1} }
	order, err := r.OrderOf(slices.All(p.Dates), place)
	if err != nil {
		return nil, err
	}
	dates := make([]spelling.Date, len(p.Dates))
	yearSteps := 0
	for i, text := range p.Dates {
		date, ok := r.ReadDate(0, text, order)
		if !ok {
			return nil, r.Ask("the header %q is not a date in the order %s", text, order).
				MendBy("mend it").Offer(question.Supply("date-order").Worded("check %s"))
		}
		dates[i] = date
		if i > 0 && date.Grain == spelling.MonthGrain && dates[i-1].Time().AddDate(1, 0, 0).Equal(date.Time()) {
			yearSteps++
		}
	}
	if 2*yearSteps >= len(dates) {
		return nil, nil // Jan-01, Jan-02 and so on are days, and not the Januaries of several years
	}
	return dates, nil
}
