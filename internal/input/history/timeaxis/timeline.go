package timeaxis

import (
	"cmp"
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// What a row has in place of a period.
const (
	Dropped int32 = -1 // the row is left out, and the account has counted it
	BadDate int32 = -2 // its date cannot be read
)

// A Timeline places each row of a table in time.
type Timeline struct {
	*Axis
	Periods []int32 // by row
	// Times are the rows' days before any summing or, without dates, their periods.
	Times []int32
	Dates *profile.DateColumn // nil if each row is the next period
}

// ReadTimeline places each row in time. Without columns for it, each row is a period.
func ReadTimeline(r *reading.Reader, columns []int) (*Timeline, error) {
	t := &Timeline{Periods: make([]int32, r.Len())}
	for row := range t.Periods {
		if r.DropIfRemark(row, columns) {
			t.Periods[row] = Dropped
		}
	}
	if len(columns) > 0 {
		t.Dates = r.DateColumn(columns)
	}
	if len(columns) == 0 || len(columns) == 1 && !r.HoldsDates(columns[0]) {
		t.Times = t.Periods
		return t, numberPeriods(r, t, columns)
	}
	if err := cmp.Or(r.SettleOrder(t.Dates), r.Cancelled()); err != nil {
		return nil, err
	}
	dates, rowsOf := readDates(r, t)
	if row := slices.Index(t.Periods, BadDate); len(rowsOf) == 0 && row >= 0 {
		return nil, t.Dates.Unreadable(row)
	}
	if len(rowsOf) == 0 {
		return nil, r.NothingLeft()
	}
	removeStrays(rowsOf)
	inOrder := InTimeOrder(rowsOf)
	axis, err := datedUntil(r, inOrder, endOfSales(r, inOrder, rowsOf))
	if err != nil {
		return nil, err
	}
	t.Axis = axis
	return t, placeRows(r, t, dates, rowsOf)
}

// readDates returns the date of each row and the number of rows of each date. It marks the rows without one.
func readDates(r *reading.Reader, t *Timeline) ([]spelling.Date, map[spelling.Date]int) {
	dates := make([]spelling.Date, r.Len())
	rowsOf := map[spelling.Date]int{}
	for row := range dates {
		if t.Periods[row] == Dropped {
			continue
		}
		date, ok := t.Dates.At(row)
		switch {
		case ok:
			dates[row] = date
			rowsOf[date]++
		case spelling.IsBlank(t.Dates.Text(row)):
			t.Periods[row] = Dropped
			r.Drop(row, noDateReason, "")
		default:
			t.Periods[row] = BadDate
		}
	}
	return dates, rowsOf
}

const noDateReason = "there is no date"

// placeRows gives each dated row its period, and drops those whose dates are not among the ones kept.
func placeRows(r *reading.Reader, t *Timeline, dates []spelling.Date, kept map[spelling.Date]int) error {
	periodOfDate := make(map[spelling.Date]int32, len(kept))
	for date := range kept {
		periodOfDate[date] = int32(t.Index(date.Time()))
	}
	t.Times = make([]int32, len(dates))
	for row, date := range dates {
		period, isKept := periodOfDate[date]
		switch own := calendar.PeriodOf(date.Grain); {
		case t.Periods[row] < 0:
		case !isKept:
			t.Periods[row] = Dropped
			r.Drop(row, "the date is more than a year from all the others", t.Dates.Text(row))
		case own.Days() > t.Period.Days():
			return r.AskAt(row, "%q is a whole %s among %ss", t.Dates.Text(row), own, t.Period).
				MendBy("remove the row if it is a total").Offer(question.Choose("period", string(own)))
		default:
			t.Periods[row] = period
			t.Times[row] = date.Day
		}
	}
	return nil
}
