package ledger

import (
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/reading"
)

// Lines are the rows of a table of sales lines, each with its item and period, before they are summed.
type Lines struct {
	*timeaxis.Timeline
	Items      []int32   // by row, once they are entered; -1 for a row that does not count
	Quantities []float64 // likewise; NaN for a blank
}

// Slots yields each row that counts, with its item and period.
func (t *Lines) Slots(yield func(int, Slot) bool) {
	for row, item := range t.Items {
		if item >= 0 && !yield(row, Slot{int(item), int(t.Periods[row])}) {
			return
		}
	}
}

// VariesWithinItems reports whether any item has two values in a column. One that does not describes the items.
func VariesWithinItems(r *reading.Reader, t *Lines, column int) bool {
	valueOf := map[int]string{}
	for row, at := range t.Slots {
		cell := r.Cell(row, column)
		if value, ok := valueOf[at.Item]; ok && value != cell {
			return true
		}
		valueOf[at.Item] = cell
	}
	return false
}

// AddLines enters the quantities of some lines.
func (l *Ledger) AddLines(t *Lines) {
	rowsOfItem := make([]int, len(l.Items))
	rowsOfPeriod := make([]int, len(l.Labels))
	for _, at := range t.Slots {
		rowsOfItem[at.Item]++
		rowsOfPeriod[at.Period]++
	}
	for item, rows := range rowsOfItem {
		l.entries[item] = make([]entry, 0, rows)
	}
	for row, at := range t.Slots {
		l.add(at, t.Quantities[row])
	}
	l.NoteGaps(rowsOfPeriod, "row")
}
