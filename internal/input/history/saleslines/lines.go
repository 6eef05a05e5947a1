// Package saleslines reads a table with a row for each sale, or for each item and period, into a ledger. It finds
// the columns of the items and the quantities, converts units, and refuses a reading that the data contradict.
package saleslines

import (
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/history/layout"
	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// A linesTable is a table with a row for each sale, or for each item and period.
type linesTable struct {
	*ledger.Lines
	key        []int // nil if the table names no items
	value      int   // the column of the quantities, or eachRowIsOne
	stockouts  ledger.StockoutColumn
	timeOut    ledger.TimeOutColumn
	drivers    *drivers.Columns
	attributes []itemlist.Column
}

// eachRowIsOne stands for the column of quantities in a table that has a row for each unit sold.
const eachRowIsOne = -1

func (t *linesTable) valueColumns() []int {
	if t.value == eachRowIsOne {
		return nil
	}
	return []int{t.value}
}

// Read reads a table with a row for each sale, or for each item and period.
func Read(r *reading.Reader, dates []int) (*ledger.Ledger, error) {
	if len(dates) == 0 && (r.NamedByUser(layout.ValueRole(r)) == nil || layout.HasItemColumn(r)) {
		return nil, r.AskFor(reading.DateRole(), nil)
	}
	t, err := findLineColumns(r, dates)
	if err != nil {
		return nil, err
	}
	l, err := ledger.New(r, t.Axis, t.valueColumns())
	if err != nil {
		return nil, err
	}
	if t.key != nil || !filesAreItems(r, t) {
		timeaxis.DropOverlap(r, t.Timeline)
		timeaxis.WarnOfPastedOverlap(r, t.Timeline)
	}
	if err := enterItems(r, l, t); err != nil {
		return nil, err
	}
	if r.Kind == reading.InStock {
		flags := ledger.StockoutsIn(r, t.value, true)
		for row, at := range t.Slots {
			flags.Mark(l, at, row)
		}
		return l, nil
	}
	readQuantities(r, l, t)
	readConditions(l, t)
	if r.Kind == reading.Demand {
		if err := checkLines(r, l, t); err != nil {
			return nil, err
		}
	}
	l.AddLines(t.Lines)
	return l, nil
}

// enterItems gives each row its item, and each item the attributes in its latest row.
func enterItems(r *reading.Reader, l *ledger.Ledger, t *linesTable) error {
	nameOf, keyOf := lineNames(r, t)
	loss := ledger.LostRows{Columns: t.valueColumns(), Numbers: l.Numbers}
	t.Items = slices.Repeat([]int32{-1}, r.Len())
	var latestRow []int
	for row, period := range t.Periods {
		if err := r.Cancelled(); err != nil {
			return err
		}
		name := nameOf(row)
		switch {
		case period == timeaxis.Dropped:
			if t.key != nil && name != "" && table.IsBlank(t.Dates.Text(row)) && !r.IsTotalLine(row, t.key) {
				loss.Undated = append(loss.Undated, row)
			}
			continue
		case name == "":
			loss.Nameless = append(loss.Nameless, row)
			continue
		case r.IsTotalLine(row, t.key):
			r.PassOver(row, reading.TotalReason, name)
			continue
		}
		item, err := l.Item(name, func() itemkey.Key { return keyOf(row) })
		if err != nil {
			return err
		}
		if item == len(latestRow) {
			latestRow = append(latestRow, row)
		} else if period >= t.Periods[latestRow[item]] {
			latestRow[item] = row
		}
		switch {
		case r.Overfull(row):
			l.SetProblem(item, row, reading.OverfullReason)
		case period == timeaxis.BadDate:
			l.SetProblem(item, row, t.Dates.Unreadable(row).Text())
		default:
			t.Items[row] = int32(item)
		}
	}
	for item, row := range latestRow {
		if len(t.attributes) > 0 {
			l.Items[item].Beside = new(itemlist.ReadAttributes(r, t.attributes, row))
		}
	}
	if err := ledger.DropNameless(r, loss, t.key); err != nil {
		return err
	}
	return ledger.CheckUndated(r, loss, t.Dates)
}

func readQuantities(r *reading.Reader, l *ledger.Ledger, t *linesTable) {
	t.Quantities = make([]float64, r.Len())
	for row, at := range t.Slots {
		t.stockouts.Mark(l, at, row)
		if t.value == eachRowIsOne {
			t.Quantities[row] = 1
			continue
		}
		t.Quantities[row] = l.Quantity(at, row, t.value)
		if math.IsNaN(t.Quantities[row]) && table.IsBlank(r.Cell(row, t.value)) && r.Kind == reading.Demand {
			r.Drop(row, "there is no quantity", "")
		}
	}
}

// readConditions enters the drivers' values and the time without stock.
func readConditions(l *ledger.Ledger, t *linesTable) {
	l.TimeOut = t.timeOut
	for row, at := range t.Slots {
		t.timeOut.Mark(l, at, row, t.Times[row])
		series := &l.Items[at.Item]
		marks, unreadable := t.drivers.Marks(series.Marks, row, at.Period)
		series.Marks = marks
		if unreadable != nil && series.Problem == "" {
			series.Problem = unreadable.Error()
		}
	}
	l.Drivers = t.drivers.Drivers
}

// lineNames returns what gives the name and the key of each row's item. Without a column for it there is one
// item, unless each file of a folder is one.
func lineNames(r *reading.Reader, t *linesTable) (nameOf func(row int) string, keyOf func(row int) itemkey.Key) {
	if t.key != nil {
		return func(row int) string { return r.JoinedCells(row, t.key) }, itemkey.Reader(r, t.key)
	}
	if filesAreItems(r, t) {
		r.Warnf("the files cover the same periods and name no items, so each file is read as an item")
		nameOf = func(row int) string {
			return strings.TrimSuffix(filepath.Base(r.File(row)), filepath.Ext(r.File(row)))
		}
		return nameOf, func(row int) itemkey.Key { return itemkey.Named(nameOf(row)) }
	}
	standIn := ledger.DefaultItemName
	if t.value != eachRowIsOne {
		standIn = r.ColumnName(t.value)
	}
	return func(int) string { return standIn }, func(int) itemkey.Key { return ledger.Unnamed(standIn) }
}

// filesAreItems reports whether the files of a folder have different rows for the same times. If they have the
// same rows, they are exports of one item that overlap.
func filesAreItems(r *reading.Reader, t *linesTable) bool {
	firstRowAt := map[int32]int{}
	var shared, equal int
	for row, period := range t.Periods {
		if period < 0 {
			continue
		}
		other, isTaken := firstRowAt[t.Times[row]]
		if !isTaken {
			firstRowAt[t.Times[row]] = row
		} else if r.File(other) != r.File(row) {
			shared++
			if timeaxis.RowText(r, t.Timeline, other) == timeaxis.RowText(r, t.Timeline, row) {
				equal++
			}
		}
	}
	return shared > 0 && (equal < timeaxis.FewestOverlapping || float64(equal) < timeaxis.OverlapShare*float64(shared))
}
