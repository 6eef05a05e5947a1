package history

import (
	"slices"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// What a row has in place of a period.
const (
	dropped int32 = -1 // the row is left out, and the account has counted it
	badDate int32 = -2 // its date cannot be read
)

// A timeline places each row of a table in time.
type timeline struct {
	*periodAxis
	periods []int32 // by row
	// moments are the rows' days before any summing or, without dates, their periods.
	moments []int32
	dates   *reading.DateColumn // nil if each row is the next period
}

// findDateColumns returns the columns that say when each row is, if there are any.
func (r *reader) findDateColumns() ([]int, error) {
	// Without a telling header only the first columns are sampled, as there may be one for each of many items.
	const mostSampled = 50
	isSampled := func(column int) bool { return column < mostSampled }
	role := reading.DateRole()
	if named := r.NamedByUser(role); named != nil {
		return named, nil
	}
	holdsWholeDates := func(column int) bool {
		return r.IsDated(column) || r.HoldsDates(column) && !r.Named("year headers")(column)
	}
	columns := r.BestFor(role, holdsWholeDates)
	if columns == nil {
		columns = r.Unassigned(isSampled, r.IsDated)
	}
	if len(columns) > 1 {
		return nil, r.AskFor(role, columns)
	}
	if columns == nil {
		columns = r.findDateParts()
	}
	if columns == nil {
		columns = firstOf(r.Unassigned(isSampled, r.holdsCompactDates))
	}
	if columns == nil {
		columns = firstOf(r.BestFor(role, r.Named(role.Headers()), r.IsFilled))
	}
	return columns, nil
}

// holdsCompactDates reports whether all of a column's numbers are dates such as 202403 or 20240331. Quantities
// and codes hardly ever all fit a calendar.
func (r *reader) holdsCompactDates(column int) bool {
	return r.IsNumeric(column) && areCompactDates(r.SampleNumbers(column))
}

func areCompactDates(texts []string) bool {
	isOther := func(text string) bool {
		_, isDate := table.ParseDate(text, "dmy")
		_, isWeek := table.ParseWeek(text)
		return len(text) < len("202403") || !isDate && !isWeek
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(texts)))
	isTelling := len(distinct) > 1 || len(distinct) == 1 && len(distinct[0]) == len("20240331")
	return isTelling && !slices.ContainsFunc(distinct, isOther)
}

// findDateParts returns a column of years with those that divide the year, if there are such.
func (r *reader) findDateParts() []int {
	part := func(names string) []int { return firstOf(r.Unassigned(r.Named(names), r.IsFilled)) }
	year := part("year headers")
	month := part("month headers")
	week := part("week headers")
	quarter := part("quarter headers")
	switch {
	case year == nil:
		return nil
	case month != nil && (week == nil || part("day headers") != nil):
		return slices.Concat(year, month, r.Unassigned(r.Named("day headers"), r.IsNumeric))
	case week != nil:
		return slices.Concat(year, week)
	case quarter != nil:
		return slices.Concat(year, quarter)
	}
	return nil
}

func firstOf(columns []int) []int { return columns[:min(1, len(columns))] }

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
		t.moments = t.periods
		return t, r.numberPeriods(t, columns)
	}
	if err := r.SettleOrder(t.dates); err != nil {
		return nil, err
	}
	dates, rowsOf := r.readDates(t)
	if row := slices.Index(t.periods, badDate); len(rowsOf) == 0 && row >= 0 {
		return nil, t.dates.Unreadable(row)
	}
	if len(rowsOf) == 0 {
		return nil, r.NothingLeft()
	}
	removeStrays(rowsOf)
	axis, err := r.datedAxis(inTimeOrder(rowsOf))
	if err != nil {
		return nil, err
	}
	t.periodAxis = axis
	return t, r.placeRows(t, dates, rowsOf)
}

// readDates returns the date of each row and the number of rows of each date. It marks the rows without one.
func (r *reader) readDates(t *timeline) ([]table.Date, map[table.Date]int) {
	dates := make([]table.Date, r.Len())
	rowsOf := map[table.Date]int{}
	for row := range dates {
		if t.periods[row] == dropped {
			continue
		}
		date, ok := t.dates.At(row)
		switch {
		case ok:
			dates[row] = date
			rowsOf[date]++
		case table.IsBlank(t.dates.Text(row)):
			t.periods[row] = dropped
			r.Drop(row, noDateReason, "")
		default:
			t.periods[row] = badDate
		}
	}
	return dates, rowsOf
}

const noDateReason = "there is no date"

// placeRows gives each dated row its period, and drops those whose dates are not among the ones kept.
func (r *reader) placeRows(t *timeline, dates []table.Date, kept map[table.Date]int) error {
	periodOfDate := make(map[table.Date]int32, len(kept))
	for date := range kept {
		periodOfDate[date] = int32(t.Index(date.Time()))
	}
	t.moments = make([]int32, len(dates))
	for row, date := range dates {
		period, isKept := periodOfDate[date]
		switch own := periodOf(date.Grain); {
		case t.periods[row] < 0:
		case !isKept:
			t.periods[row] = dropped
			r.Drop(row, "the date is more than a year from all the others", t.dates.Text(row))
		case own.Days() > t.Period.Days():
			return r.AskAt(row, "%q is a whole %s among %ss", t.dates.Text(row), own, t.Period).
				MendBy("remove the row if it is a total").Offer(question.Choose("period", string(own)))
		default:
			t.periods[row] = period
			t.moments[row] = date.Day
		}
	}
	return nil
}
