package history

import (
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/table"
)

// What a row has in place of a period.
const (
	dropped int32 = -1 // it is accounted for
	badDate int32 = -2
)

// A timeline gives the period of each row.
type timeline struct {
	*calendar
	periods []int32
	dates   *dateColumn
}

// findTime returns the columns that say when each row is, if there are any.
func (r *reader) findTime() ([]int, error) {
	kind := dateRole()
	if r.options.DateColumn != "" {
		return r.columns(kind.flag, r.options.DateColumn)
	}
	whole := func(column int) bool { return r.isDated(column) || r.holdsDates(column) && !r.named(yearNames)(column) }
	columns := r.fitting(kind, whole)
	if columns == nil {
		// Only the first few are sampled, because there may be a column for each of many items.
		columns = r.free(func(column int) bool { return column < 50 }, r.isDated)
	}
	if len(columns) > 1 {
		return nil, r.undecided(kind, columns)
	} else if columns != nil {
		return columns, nil
	}
	part := func(names string) []int {
		columns := r.free(r.named(names), r.isFilled)
		return columns[:min(1, len(columns))]
	}
	switch year, month, week := part(yearNames), part(monthNames), part(weekNames); {
	case len(year) == 1 && len(month) == 1 && (len(week) == 0 || len(part(dayNames)) == 1):
		return slices.Concat(year, month, r.free(r.named(dayNames), r.isNumeric)), nil
	case len(year) == 1 && len(week) == 1:
		return slices.Concat(year, week), nil
	case len(year) == 1 && len(part(quarterNames)) == 1:
		return slices.Concat(year, part(quarterNames)), nil
	}
	kind.phrases = ""
	columns = r.fitting(kind, r.isFilled)
	return columns[:min(1, len(columns))], nil
}

// readTimeline places each row in time. Without columns for it, each row is a period.
func (r *reader) readTimeline(columns []int) (*timeline, error) {
	t := &timeline{periods: make([]int32, r.Len())}
	for row := range t.periods {
		if r.isRemark(row, columns) {
			t.periods[row] = dropped
		}
	}
	if len(columns) > 0 {
		t.dates = r.dateColumn(columns)
	}
	if len(columns) == 0 || len(columns) == 1 && !r.holdsDates(columns[0]) {
		return t, r.numberPeriods(t, columns)
	}
	if err := r.settleOrder(t.dates); err != nil {
		return nil, err
	}
	dates, rowsOf := make([]table.Date, r.Len()), map[table.Date]int{}
	firstBad := -1
	for row := range dates {
		if t.periods[row] == dropped {
			continue
		}
		var ok bool
		if dates[row], ok = t.dates.at(row); ok {
			rowsOf[dates[row]]++
		} else if table.IsBlank(t.dates.text(row)) {
			t.periods[row] = dropped
			r.drop(row, "there is no date", "")
		} else if t.periods[row] = badDate; firstBad < 0 {
			firstBad = row
		}
	}
	if len(rowsOf) == 0 && firstBad >= 0 {
		return nil, fault.At(r.Place(firstBad), "%s", t.complaint(firstBad))
	} else if len(rowsOf) == 0 {
		return nil, r.nothingLeft()
	}
	removeStrays(rowsOf)
	var err error
	if t.calendar, err = r.datedCalendar(rowsOf); err != nil {
		return nil, err
	}
	for row, date := range dates {
		if t.periods[row] != 0 {
			continue
		}
		if own := periodOf(date.Grain); own.Days() > t.period.Days() && rowsOf[date] > 0 {
			return nil, fault.At(r.Place(row), "%q is a whole %s among %ss; remove the row if it is a total, or give --period %[2]s", t.dates.text(row), own, t.period)
		}
		if t.periods[row] = int32(t.index(date)); rowsOf[date] == 0 {
			t.periods[row] = dropped
			r.drop(row, "the date is more than a year from all the others", t.dates.text(row))
		}
	}
	return t, nil
}

func (t *timeline) complaint(row int) string {
	return fmt.Sprintf("%q in column %q is not a date; write it as 2024-03-31, or check --date-column and --date-order",
		excerpt(t.dates.text(row)), t.dates.r.Header[t.dates.columns[0]])
}
