package ledger

import (
	"cmp"
	"math"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/history/layout"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A timeColumn says for how many days or hours of a row's period there was no stock.
type timeColumn struct {
	column  int // -1 for none
	inHours bool
	numbers spelling.Numbers
}

type itemDay struct {
	Slot
	day int32
}

func findTimeColumn(r *reading.Reader) (timeColumn, error) {
	for _, role := range []reading.Role{layout.HoursOutRole(), layout.DaysOutRole()} {
		columns, err := r.AssignRole(role, func(int) bool { return r.Kind == reading.Demand })
		if err != nil {
			return timeColumn{}, err
		}
		if columns != nil {
			numbers, err := r.NumbersIn(columns[0])
			return timeColumn{columns[0], role == layout.HoursOutRole(), numbers}, err
		}
	}
	return timeColumn{column: -1}, nil
}

func (c timeColumn) mark(l *Ledger, at Slot, row int, day int32) {
	if c.column < 0 {
		return
	}
	cell := l.Reader.Cell(row, c.column)
	length, isNumber := c.numbers.Parse(cell)
	switch {
	case spelling.IsBlank(cell) || spelling.IsDash(cell):
	case !isNumber || length < 0:
		l.setCellProblem(at.Item, row, c.column, "is not a number of 0 or more; mend it, or leave it blank")
	case length > 0:
		l.timeOut[itemDay{at, day}] = max(l.timeOut[itemDay{at, day}], length) // each line of a day may repeat it
		l.isOutInHours = c.inHours
		l.Stockouts[at] = true
	}
}

// sharesInStock returns the share of each marked period in which there was stock, once the items have their values.
func (l *Ledger) sharesInStock() map[Slot]float64 {
	out := map[Slot]float64{}
	for at, length := range l.timeOut {
		out[at.Slot] += length
	}
	perDay := 1.0
	if l.isOutInHours {
		perDay = l.openingHours(out)
		l.Reader.Notef("a day is taken to have %v hours of selling", perDay)
	}
	for at, length := range out {
		out[at] = max(0, 1-length/(perDay*l.daysIn(at.Period)))
	}
	return out
}

// daysIn returns the days of a period. Where that is not known it is 0, and the sales are only a lower bound.
func (l *Ledger) daysIn(period int) float64 {
	if l.Starts == nil || l.Period == calendar.Day || period >= l.Past() {
		return l.Period.Days()
	}
	return float64(calendar.Clock{OpenDays: l.OpenDays}.OpenDaysIn(l.Start(period), l.Start(period+1)))
}

// openingHours returns the longest that a day was out of stock, if such a day sold nothing and could be a whole one.
// Otherwise it returns 24.
func (l *Ledger) openingHours(out map[Slot]float64) float64 {
	const fewestHours = 6
	var longest, unsold float64
	for at, length := range out {
		hours := length / cmp.Or(l.daysIn(at.Period), math.Inf(1))
		longest = max(longest, hours)
		if !(l.Items[at.Item].Values[at.Period] > 0) {
			unsold = max(unsold, hours)
		}
	}
	if unsold < max(longest, fewestHours) {
		return calendar.HoursADay
	}
	return min(unsold, calendar.HoursADay)
}
