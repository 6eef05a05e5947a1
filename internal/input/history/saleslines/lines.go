// Package saleslines reads a table with a row for each sale, or for each item and period, into a ledger. It finds
// the columns of the items and the quantities, converts units, and refuses a reading that the data contradict.
package saleslines

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/history/layout"
	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/table"
)

// A linesTable is a table with a row for each sale, or for each item and period.
type linesTable struct {
	*ledger.Lines
	key        []int // nil if the table names no items
	value      int   // the column of the quantities, or eachRowIsOne
	stockouts  ledger.StockoutColumns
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
		l.AddFlags(t.Lines, t.value)
		return l, nil
	}
	readFigures(r, l, t)
	if r.Kind == reading.Demand {
		if err := checkLines(r, l, t); err != nil {
			return nil, err
		}
	}
	l.AddLines(t.Lines)
	return l, nil
}

// findLineColumns gives the columns of a table of lines their roles.
func findLineColumns(r *reading.Reader, dates []int) (*linesTable, error) {
	stockouts, err := ledger.FindStockouts(r)
	if err != nil {
		return nil, err
	}
	couldCount := func(column int) bool { return !r.CountsRows() && r.IsNumeric(column) }
	values, err := r.AssignRole(layout.ValueRole(r), couldCount)
	if err != nil {
		return nil, err
	}
	if len(values) > 1 {
		return nil, r.Ask("%d columns are named as the %s", len(values), layout.ValueRole(r).Name).Offer(
			layout.ValueRole(r).Answer(r.ColumnNames(values)...).Worded("name one with %s"),
			question.Choose("layout", reading.ColumnsLayout).If("each is an item"))
	}
	key, err := r.AssignRole(reading.ItemRole(), r.IsFilled)
	if err != nil {
		return nil, err
	}
	times, err := timeaxis.ReadTimeline(r, dates)
	if err != nil {
		return nil, err
	}
	t := &linesTable{Lines: &ledger.Lines{Timeline: times}, key: key, stockouts: stockouts}
	if t.key == nil {
		t.key, err = findKeyByData(r, t, values == nil)
	}
	if err != nil {
		return nil, err
	}
	if r.Kind != reading.Demand && t.key != nil {
		t.key = r.WithPlace(t.key)
		r.Assign(reading.ItemRole().Name, t.key...)
	}
	if r.Kind == reading.Demand {
		t.attributes, err = itemlist.FindColumns(r)
	}
	if err != nil {
		return nil, err
	}
	if values == nil {
		t.value, err = findValueByData(r)
	} else {
		t.value = values[0]
	}
	if err != nil {
		return nil, err
	}
	t.drivers, err = drivers.InSales(r, func(row int) bool { return t.Periods[row] >= 0 && !r.IsTotalLine(row, t.key) })
	return t, err
}

// enterItems gives each row its item, and each item the attributes in its latest row.
func enterItems(r *reading.Reader, l *ledger.Ledger, t *linesTable) error {
	nameOf, keyOf := lineNames(r, t)
	t.Items = slices.Repeat([]int32{-1}, r.Len())
	var latestRow, nameless, undated []int
	for row, period := range t.Periods {
		if err := r.Cancelled(); err != nil {
			return err
		}
		name := nameOf(row)
		switch {
		case period == timeaxis.Dropped:
			if t.key != nil && name != "" && spelling.IsBlank(t.Dates.Text(row)) && !r.IsTotalLine(row, t.key) {
				undated = append(undated, row)
			}
			continue
		case name == "":
			nameless = append(nameless, row)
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
			l.SetProblem(item, r.AskAt(row, reading.OverfullReason))
		case period == timeaxis.BadDate:
			l.SetProblem(item, t.Dates.Unreadable(row))
		default:
			t.Items[row] = int32(item)
		}
	}
	for item, row := range latestRow {
		if len(t.attributes) > 0 {
			l.Items[item].Beside = new(itemlist.ReadAttributes(r, t.attributes, row))
		}
	}
	if err := l.DropNameless(nameless, t.key); err != nil {
		return err
	}
	return l.CheckUndated(undated, t.Dates)
}

// readFigures reads what each line says of its quantity, of stockouts and of the drivers.
func readFigures(r *reading.Reader, l *ledger.Ledger, t *linesTable) {
	t.Quantities = slices.Repeat([]float64{1}, r.Len())
	for row, at := range t.Slots {
		t.stockouts.Mark(l, at, row, t.Times[row])
		if t.value != eachRowIsOne {
			t.Quantities[row] = l.Quantity(at, row, t.value)
		}
		if math.IsNaN(t.Quantities[row]) && spelling.IsBlank(r.Cell(row, t.value)) && r.Kind == reading.Demand {
			r.Drop(row, "there is no quantity", "")
		}
		marks, unreadable := t.drivers.Marks(l.Items[at.Item].Marks, row, at.Period)
		l.Items[at.Item].Marks = marks
		if unreadable != nil {
			l.SetProblem(at.Item, unreadable)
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
		nameOf = func(row int) string { return table.Stem(r.File(row)) }
		return nameOf, func(row int) itemkey.Key { return itemkey.Named(nameOf(row)) }
	}
	key := itemkey.Unnamed("")
	if t.value != eachRowIsOne {
		key = itemkey.Unnamed(r.ColumnName(t.value))
	}
	return func(int) string { return key.Name() }, func(int) itemkey.Key { return key }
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
