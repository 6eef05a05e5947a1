package history

import (
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// A linesTable is a table with a row for each sale, or for each item and period.
type linesTable struct {
	*timeline
	key        []int // nil if the table names no items
	value      int   // the column of the quantities, or eachRowIsOne
	stockouts  stockoutColumn
	attributes []itemlist.Column

	items      []int32   // by row, once they are entered; -1 for a row that does not count
	quantities []float64 // likewise; NaN for a blank
}

// eachRowIsOne stands for the column of quantities in a table that has a row for each unit sold.
const eachRowIsOne = -1

func (t *linesTable) valueColumns() []int {
	if t.value == eachRowIsOne {
		return nil
	}
	return []int{t.value}
}

// readLines reads a table with a row for each sale, or for each item and period.
func (r *reader) readLines(dates []int) (*ledger, error) {
	if len(dates) == 0 && (r.NamedByUser(r.valueRole()) == nil || r.hasItemColumn()) {
		return nil, r.AskFor(reading.DateRole(), nil)
	}
	t, err := r.findLineColumns(dates)
	if err != nil {
		return nil, err
	}
	l, err := r.newLedger(t.periodAxis, t.valueColumns())
	if err != nil {
		return nil, err
	}
	if t.key != nil || !r.filesAreItems(t) {
		r.dropOverlap(t.timeline)
		r.warnOfPastedOverlap(t.timeline)
	}
	if err := r.enterItems(l, t); err != nil {
		return nil, err
	}
	if r.Kind == reading.InStock {
		flags := r.stockoutsIn(t.value, true)
		for row, at := range t.slots {
			flags.mark(l, at, row)
		}
		return l, nil
	}
	r.readQuantities(l, t)
	if r.Kind == reading.Demand {
		if err := r.checkLines(l, t); err != nil {
			return nil, err
		}
	}
	rowsOf := make([]int, len(t.labels))
	for row, at := range t.slots {
		rowsOf[at.period]++
		l.add(at, t.quantities[row])
	}
	l.noteGaps(rowsOf, "row")
	return l, nil
}

// slots yields each row that counts, with its item and period.
func (t *linesTable) slots(yield func(int, slot) bool) {
	for row, item := range t.items {
		if item >= 0 && !yield(row, slot{int(item), int(t.periods[row])}) {
			return
		}
	}
}

// enterItems gives each row its item, and each item the attributes in its latest row.
func (r *reader) enterItems(l *ledger, t *linesTable) error {
	nameOf, keyOf := r.lineNames(t)
	loss := lossTally{columns: t.valueColumns(), numbers: l.numbers}
	t.items = slices.Repeat([]int32{-1}, r.Len())
	var latestRow []int
	for row, period := range t.periods {
		if err := r.Cancelled(); err != nil {
			return err
		}
		name := nameOf(row)
		switch {
		case period == dropped:
			if t.key != nil && name != "" && table.IsBlank(t.dates.Text(row)) && !r.IsTotalLine(row, t.key) {
				loss.undated = append(loss.undated, row)
			}
			continue
		case name == "":
			loss.nameless = append(loss.nameless, row)
			continue
		case r.IsTotalLine(row, t.key):
			r.PassOver(row, reading.TotalReason, name)
			continue
		}
		item, err := l.item(name, func() itemkey.Key { return keyOf(row) })
		if err != nil {
			return err
		}
		if item == len(latestRow) {
			latestRow = append(latestRow, row)
		} else if period >= t.periods[latestRow[item]] {
			latestRow[item] = row
		}
		switch {
		case r.Overfull(row):
			l.spoil(item, row, reading.OverfullReason)
		case period == badDate:
			l.spoil(item, row, t.dates.Unreadable(row).Text())
		default:
			t.items[row] = int32(item)
		}
	}
	for item, row := range latestRow {
		l.items[item].Attributes = itemlist.ReadAttributes(r.Reader, t.attributes, row)
	}
	if err := r.dropNameless(loss, t.key); err != nil {
		return err
	}
	return r.checkUndated(loss, t.dates)
}

func (r *reader) readQuantities(l *ledger, t *linesTable) {
	t.quantities = make([]float64, r.Len())
	for row, at := range t.slots {
		t.stockouts.mark(l, at, row)
		if t.value == eachRowIsOne {
			t.quantities[row] = 1
			continue
		}
		t.quantities[row] = l.quantity(at, row, t.value)
		if math.IsNaN(t.quantities[row]) && table.IsBlank(r.Cell(row, t.value)) && r.Kind == reading.Demand {
			r.Drop(row, "there is no quantity", "")
		}
	}
}

// lineNames returns what gives the name and the key of each row's item. Without a column for it there is one
// item, unless each file of a folder is one.
func (r *reader) lineNames(t *linesTable) (nameOf func(row int) string, keyOf func(row int) itemkey.Key) {
	if t.key != nil {
		return func(row int) string { return r.JoinedCells(row, t.key) }, itemkey.Reader(r.Reader, t.key)
	}
	if r.filesAreItems(t) {
		r.Warnf("the files cover the same periods and name no items, so each file is read as an item")
		nameOf = func(row int) string {
			return strings.TrimSuffix(filepath.Base(r.File(row)), filepath.Ext(r.File(row)))
		}
		return nameOf, func(row int) itemkey.Key { return itemkey.Named(nameOf(row)) }
	}
	standIn := defaultItemName
	if t.value != eachRowIsOne {
		standIn = r.ColumnName(t.value)
	}
	return func(int) string { return standIn }, func(int) itemkey.Key { return unnamed(standIn) }
}

// filesAreItems reports whether the files of a folder have different rows for the same times. If they have the
// same rows, they are exports of one item that overlap.
func (r *reader) filesAreItems(t *linesTable) bool {
	firstRowAt := map[int32]int{}
	var shared, equal int
	for row, period := range t.periods {
		if period < 0 {
			continue
		}
		other, isTaken := firstRowAt[t.moments[row]]
		if !isTaken {
			firstRowAt[t.moments[row]] = row
		} else if r.File(other) != r.File(row) {
			shared++
			if r.rowText(t.timeline, other) == r.rowText(t.timeline, row) {
				equal++
			}
		}
	}
	return shared > 0 && (equal < fewestOverlapping || float64(equal) < overlapShare*float64(shared))
}
