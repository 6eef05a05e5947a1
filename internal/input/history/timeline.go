package history

import (
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// What a row has in place of a period.
const (
	dropped int32 = -1 // it is accounted for
	badDate int32 = -2
)

// A timeline gives the period of each row.
type timeline struct {
	*periodIndex
	periods []int32
	dates   *reading.DateColumn
}

// findTime returns the columns that say when each row is, if there are any.
func (r *reader) findTime() ([]int, error) {
	kind := reading.DateRole()
	if r.Options.DateColumn != "" {
		return r.FindColumns(kind.Flag, r.Options.DateColumn)
	}
	whole := func(column int) bool {
		return r.IsDated(column) || r.HoldsDates(column) && !r.Named(reading.YearNames)(column)
	}
	columns := r.BestFor(kind, whole)
	if columns == nil {
		// Only the first few are sampled, because there may be a column for each of many items.
		columns = r.Unassigned(func(column int) bool { return column < 50 }, r.IsDated)
	}
	if len(columns) > 1 {
		return nil, r.AskFor(kind, columns)
	} else if columns != nil {
		return columns, nil
	}
	part := func(names string) []int {
		columns := r.Unassigned(r.Named(names), r.IsFilled)
		return columns[:min(1, len(columns))]
	}
	switch year, month, week := part(reading.YearNames), part(reading.MonthNames), part(reading.WeekNames); {
	case len(year) == 1 && len(month) == 1 && (len(week) == 0 || len(part(reading.DayNames)) == 1):
		return slices.Concat(year, month, r.Unassigned(r.Named(reading.DayNames), r.IsNumeric)), nil
	case len(year) == 1 && len(week) == 1:
		return slices.Concat(year, week), nil
	case len(year) == 1 && len(part(reading.QuarterNames)) == 1:
		return slices.Concat(year, part(reading.QuarterNames)), nil
	}
	kind.Phrases = ""
	columns = r.BestFor(kind, r.IsFilled)
	return columns[:min(1, len(columns))], nil
}

// readTimeline places each row in time. Without columns for it, each row is a period.
func (r *reader) readTimeline(columns []int) (*timeline, error) {
	t := &timeline{periods: make([]int32, r.Len())}
	for row := range t.periods {
		if r.DropIfRemark(row, columns) {
			t.periods[row] = dropped
		}
	}
	if len(columns) > 0 {
		t.dates = r.DateColumn(columns)
	}
	if len(columns) == 0 || len(columns) == 1 && !r.HoldsDates(columns[0]) {
		return t, r.numberPeriods(t, columns)
	}
	if err := r.SettleOrder(t.dates); err != nil {
		return nil, err
	}
	dates, rowsOf := make([]table.Date, r.Len()), map[table.Date]int{}
	firstBad := -1
	for row := range dates {
		if t.periods[row] == dropped {
			continue
		}
		var ok bool
		if dates[row], ok = t.dates.At(row); ok {
			rowsOf[dates[row]]++
		} else if table.IsBlank(t.dates.Text(row)) {
			t.periods[row] = dropped
			r.Drop(row, "there is no date", "")
		} else if t.periods[row] = badDate; firstBad < 0 {
			firstBad = row
		}
	}
	if len(rowsOf) == 0 && firstBad >= 0 {
		return nil, fault.At(r.Place(firstBad), "%s", t.complaint(firstBad))
	} else if len(rowsOf) == 0 {
		return nil, r.NothingLeft()
	}
	removeStrays(rowsOf)
	var err error
	if t.periodIndex, err = r.datedCalendar(rowsOf); err != nil {
		return nil, err
	}
	for row, date := range dates {
		if t.periods[row] != 0 {
			continue
		}
		if own := periodOf(date.Grain); own.Days() > t.period.Days() && rowsOf[date] > 0 {
			return nil, fault.At(r.Place(row), "%q is a whole %s among %ss; remove the row if it is a total, or give --period %[2]s", t.dates.Text(row), own, t.period)
		}
		if t.periods[row] = int32(t.index(date)); rowsOf[date] == 0 {
			t.periods[row] = dropped
			r.Drop(row, "the date is more than a year from all the others", t.dates.Text(row))
		}
	}
	return t, nil
}

func (t *timeline) complaint(row int) string {
	return fmt.Sprintf("%q in column %q is not a date; write it as 2024-03-31, or check --date-column and --date-order",
		reading.Excerpt(t.dates.Text(row)), t.dates.Header())
}
