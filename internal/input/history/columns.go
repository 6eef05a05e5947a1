package history

import (
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/reading"
)

// notItemNames are the headers of numbers that often stand beside the columns of items.
const notItemNames = reading.CalendarNames + ",index,id,row,unnamed 0,price,unit price,preco,promo,promotion,revenue"

// readColumns reads a table with a column an item and a row a period.
func (r *reader) readColumns(dates []int) (*ledger, error) {
	stockouts, err := r.findStockouts()
	if err != nil {
		return nil, err
	}
	columns, err := r.findItemColumns()
	if err != nil {
		return nil, err
	}
	if len(dates) == 0 && r.IsUnassigned(0) && r.IsText(0) {
		if r.Options.Layout == "" {
			return nil, fault.At(r.Path, "has no dates, so its layout is unclear; give --layout rows if column %q "+
				"names items, or --layout columns if it names periods", r.ColumnName(0))
		}
		dates = []int{0}
		r.Assign(reading.DateRole().Name, 0)
	}
	r.Assign("items", columns...)
	t, err := r.readTimeline(dates)
	if err != nil {
		return nil, err
	}
	l, err := r.newLedger(t.periodAxis, columns)
	if err != nil {
		return nil, err
	}
	for i, column := range columns {
		name := r.Header[column]
		item, err := l.item(name, func() itemkey.Key { return itemkey.Named(name) })
		if err != nil {
			return nil, err
		}
		if item != i {
			return nil, fault.At(r.Path, "has two columns named %q; give each item one column", name)
		}
	}
	r.dropOverlap(t)
	rowsOf := make([]int, len(t.labels))
	for row, period := range t.periods {
		switch {
		case period == dropped:
			continue
		case period == badDate:
			return nil, fault.At(r.Place(row), "%s", t.dates.Complaint(row))
		case r.Overfull(row):
			return nil, fault.At(r.Place(row), reading.OverfullReason)
		}
		rowsOf[period]++
		for item, column := range columns {
			stockouts.mark(l, slot{item, int(period)}, row)
			l.enter(slot{item, int(period)}, row, column)
		}
	}
	l.noteGaps(rowsOf, "row")
	if at := slices.IndexFunc(rowsOf, func(rows int) bool { return rows > 1 }); at >= 0 && !t.isSummed() {
		r.Warnf("rows of the same %s are summed, the first in %s", t.Period.Noun(), t.labels[at])
	}
	return l, nil
}

func (r *reader) findItemColumns() ([]int, error) {
	isItem := func(column int) bool {
		header := r.Header[column]
		return header != "" && !reading.IsSummary(header) && r.MeaningOf(column) == "" && !r.IsFiltered(column) &&
			!r.IsText(column) && !r.IsDated(column)
	}
	columns := r.Unassigned(reading.Not(r.Named(notItemNames)), isItem)
	if !slices.ContainsFunc(columns, r.IsFilled) {
		return nil, fault.At(r.Path, "has no column of quantities that is clearly %s; name it with %s, or give --layout. "+
			"The columns are %s", r.Kind, r.valueRole().HowToName(), reading.Listed(r.Header, reading.ManyNames))
	}
	quantities := r.BestFor(r.valueRole(), r.IsNumeric)
	if len(quantities) == 1 && len(columns) > 1 && r.Options.Layout == "" {
		r.Warnf("each of %s is read as an item; if only %q is demand, name it with %s",
			reading.Listed(r.ColumnNames(columns), reading.FewNames), r.Header[quantities[0]], r.valueRole().HowToName())
	}
	return columns, nil
}
