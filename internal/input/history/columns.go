package history

import (
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
)

// readColumns reads a table with a column an item and a row a period.
func (r *reader) readColumns(when []int) (*ledger, error) {
	stockouts, err := r.findStockouts()
	if err != nil {
		return nil, err
	}
	columns := r.Unassigned(reading.Not(r.Named(reading.CalendarNames+",index,id,row,unnamed 0,price,unit price,preco,promo,promotion,revenue")), func(column int) bool {
		return r.Header[column] != "" && !reading.IsSummary(r.Header[column]) && !r.IsText(column) && !r.IsDated(column)
	})
	if !slices.ContainsFunc(columns, r.IsFilled) {
		return nil, fault.At(r.Path, "has no column of quantities that is clearly demand; name it with --quantity-column, or give --layout. The columns are %s", reading.Listed(r.Header, 40))
	}
	if len(when) == 0 && r.Roles[0] == "" && r.IsText(0) {
		if r.Options.Layout == "" {
			return nil, fault.At(r.Path, "has no dates, so its layout is unclear; give --layout rows if column %q names items, or --layout columns if it names periods", r.ColumnName(0))
		}
		when = []int{0}
		r.Assign("date", 0)
	}
	r.Assign("items", columns...)
	t, err := r.readTimeline(when)
	if err != nil {
		return nil, err
	}
	l, err := r.newLedger(t.periodIndex, columns)
	if err != nil {
		return nil, err
	}
	items := make([]int, len(columns))
	for i, column := range columns {
		if items[i], err = l.item(r.Header[column]); err != nil {
			return nil, err
		} else if items[i] != i {
			return nil, fault.At(r.Path, "has two columns named %q; give each item one column", r.Header[column])
		}
	}
	rowsOf := make([]int, len(t.labels))
	for row, period := range t.periods {
		switch {
		case period == dropped:
			continue
		case period == badDate:
			return nil, fault.At(r.Place(row), "%s", t.complaint(row))
		case r.Overfull(row):
			return nil, fault.At(r.Place(row), reading.OverfullReason)
		}
		rowsOf[period]++
		for i, column := range columns {
			stockouts.mark(l, items[i], int(period), row)
			l.enter(items[i], int(period), row, column)
		}
	}
	l.noteCoverage(rowsOf, "row")
	return l, nil
}
