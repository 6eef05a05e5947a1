package history

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// periodColumns are the columns whose headers name periods.
type periodColumns struct {
	columns []int
	dates   []string        // the date in each header, if all have one
	period  calendar.Period // if the headers have no dates, but name their period
	certain bool            // the headers could not be the codes of items
}

func (r *reader) findPeriodColumns() periodColumns {
	var spelled, figures, months periodColumns
	stems := map[string][]int{}
	weeks := table.ShowWeeks(r.Header)
	for _, column := range r.Unassigned() {
		header := r.Header[column]
		if week, ok := table.ParseWeek(header); ok && weeks {
			year, number := week.Time().ISOWeek()
			figures.columns, figures.dates = append(figures.columns, column), append(figures.dates, fmt.Sprintf("%d-W%02d", year, number))
			continue
		}
		date := dateWithin(header)
		_, inFigures := reading.ReadDate(header, "dmy")
		switch {
		case date != "":
			spelled.columns, spelled.dates = append(spelled.columns, column), append(spelled.dates, date)
		case inFigures:
			figures.columns, figures.dates = append(figures.columns, column), append(figures.dates, header)
			if labelStem(header) == "#" { // 2024 may also be the number of a day
				stems["#"] = append(stems["#"], column)
			}
		case table.MonthNamed(header) > 0:
			months.columns = append(months.columns, column)
		case labelStem(header) != "":
			stems[labelStem(header)] = append(stems[labelStem(header)], column)
		}
	}
	spelled.certain, months.certain, months.period = len(spelled.columns) > 1, len(months.columns) > 2, calendar.Month
	best := slices.MaxFunc([]periodColumns{spelled, figures, months}, func(a, b periodColumns) int { return len(a.columns) - len(b.columns) })
	for stem, columns := range stems {
		if len(columns) > max(1, len(best.columns)) || len(columns) > 1 && len(columns) == len(best.columns) && columns[0] < best.columns[0] {
			word := strings.TrimSuffix(stem, "#")
			best = periodColumns{columns: columns, period: calendar.PeriodNamed(word), certain: len(word) > 2 && calendar.PeriodNamed(word) != calendar.Unknown || reading.IsOneOf(word, "period,periodo")}
			if len(word) == 1 && word != "d" && word != "w" {
				best.period = calendar.Unknown // M1 and Q1 may be anything
			}
		}
	}
	// Beside a column that names the items, and with none for quantities, they cannot be items either.
	best.certain = best.certain || len(best.columns) > 2 && r.Unassigned(r.Named(reading.ItemRole().Headers)) != nil && r.Unassigned(r.Named(reading.QuantityRole().Headers)) == nil
	return best
}

// dateWithin returns the date in a header such as "Jan-24", "Sales Jan-24" or "Jan-24 qty", or "".
func dateWithin(header string) string {
	if table.IsDate(header) {
		return header
	}
	isLabel := func(word string) bool {
		return reading.IsNamed(word, reading.QuantityRole().Headers+",actual,actuals,month,week,mes")
	}
	if at := strings.IndexAny(header, " _"); at > 0 && table.IsDate(header[at+1:]) && isLabel(header[:at]) {
		return header[at+1:]
	}
	if at := strings.LastIndexAny(header, " _"); at > 0 && table.IsDate(header[:at]) && isLabel(header[at+1:]) {
		return header[:at]
	}
	if rest := strings.TrimPrefix(header, "X"); table.IsDate(rest) { // as R writes a name that starts with a digit
		return rest
	}
	return ""
}

// headerCalendar returns the calendar of the period columns, and the period of each.
func (r *reader) headerCalendar(p periodColumns) (*periodIndex, []int, error) {
	periods := make([]int, len(p.columns))
	dates, err := r.headerDates(p)
	if err != nil {
		return nil, nil, err
	}
	if dates == nil {
		labels := r.ColumnNames(p.columns)
		steps, numbered := stepsOf(labels, p.period)
		if !numbered {
			r.Notef(inFileOrder)
		}
		inOrder := slices.Sorted(slices.Values(steps))
		for i, label := range r.ColumnNames(p.columns) {
			if periods[i] = i; numbered {
				periods[i], _ = slices.BinarySearch(inOrder, steps[i])
			}
			labels[periods[i]] = label
		}
		c, err := r.undatedCalendar(labels, p.period)
		return c, periods, err
	}
	columnOf := map[table.Date]int{}
	for i, date := range dates {
		if other, ok := columnOf[date]; ok {
			return nil, nil, fault.At(r.Path, "has two columns for one period, %q and %q; remove one, or name it with --ignore-columns", r.Header[other], r.Header[p.columns[i]])
		}
		columnOf[date] = p.columns[i]
		if date.Grain != dates[0].Grain {
			return nil, nil, fault.At(r.Path, "columns %q and %q are periods of different lengths; name the totals with --ignore-columns", r.Header[p.columns[0]], r.Header[p.columns[i]])
		}
	}
	c, err := r.datedCalendar(columnOf)
	if err != nil {
		return nil, nil, err
	}
	for i, date := range dates {
		periods[i] = c.index(date)
	}
	return c, periods, nil
}

// headerDates reads the dates of the period columns, or returns none if they have no years.
func (r *reader) headerDates(p periodColumns) ([]table.Date, error) {
	if p.dates == nil {
		return nil, nil
	}
	order, err := r.DateOrder(slices.All(p.dates), func(i int) string { return fmt.Sprintf("%s, column %d", r.Path, p.columns[i]+1) })
	if err != nil {
		return nil, err
	}
	dates := make([]table.Date, len(p.dates))
	yearSteps := 0
	for i, text := range p.dates {
		var ok bool
		if dates[i], ok = reading.ReadDate(text, order); !ok {
			return nil, fault.At(r.Path, "the header %q is not a date in the order %s; mend it, or check --date-order", text, order)
		}
		if i > 0 && dates[i].Grain == table.MonthGrain && monthNumber(dates[i].Time())-monthNumber(dates[i-1].Time()) == 12 {
			yearSteps++
		}
	}
	if 2*yearSteps >= len(dates) {
		return nil, nil // Jan-01, Jan-02, … are days
	}
	return dates, nil
}
