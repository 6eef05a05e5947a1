package history

import (
	"slices"

	"github.com/restock-sim/restock/core/fault"
)

// ReadDemand reads a demand history from a file or a folder, in any of the three layouts.
func ReadDemand(path string, options Options) (*Demand, error) {
	r, err := open(path, options)
	if err != nil {
		return nil, err
	}
	var when []int
	periods := r.findPeriodColumns()
	if layout := r.options.Layout; layout != "rows" && (layout != "" || !periods.certain || r.options.DateColumn != "") {
		if when, err = r.findTime(); err != nil {
			return nil, err
		}
		r.use("date", when...)
	}
	if r.account.Layout = r.options.Layout; r.account.Layout == "" {
		r.account.Layout = r.guessLayout(when, periods)
	}
	var sums *ledger
	switch r.account.Layout {
	case "rows":
		sums, err = r.readRows(periods)
	case "columns":
		sums, err = r.readColumns(when)
	default:
		sums, err = r.readLines(when)
	}
	if err != nil {
		return nil, err
	}
	return sums.close()
}

func (r *reader) guessLayout(when []int, periods periodColumns) string {
	if r.options.QuantityColumn != "" {
		return "lines"
	}
	quantities := r.fitting(quantityRole(), r.isNumeric)
	// "Product A" and "Product B" are items themselves; a column that names items stands alone.
	items := r.fitting(itemRole(), r.isFilled)
	hasItem := r.options.ItemColumn != "" || len(items) == 1 && (!r.isNumeric(items[0]) || r.named(itemRole().headers)(items[0]))
	if len(when) == 0 {
		switch {
		case periods.certain:
			return "rows"
		case hasItem && len(quantities) == 1:
			return "lines"
		case hasItem || r.isText(0) && len(periods.columns) > 1:
			return "rows"
		}
		return "columns"
	}
	switch {
	case !hasItem && len(items) > 1 && !slices.ContainsFunc(items, r.isText):
		return "columns"
	case hasItem || len(quantities) == 1 && r.named(quantityRole().headers)(quantities[0]):
		return "lines"
	case len(r.free(r.isLabel)) > 0 && r.repeats(when):
		return "lines"
	}
	return "columns"
}

// isLabel reports whether a column has text that could name an item.
func (r *reader) isLabel(column int) bool {
	return r.isText(column) && !r.named(calendarNames)(column)
}

// repeats reports whether two rows have the same key in some columns.
func (r *reader) repeats(columns []int) bool {
	seen := make(map[[2]string]bool, min(r.Len(), 1<<18))
	for row := range r.Len() {
		key := [2]string{r.key(row, columns)}
		if r.account.Layout == "rows" {
			key[1] = r.File(row) // each file may have other periods of the same items
		}
		if seen[key] && key[0] != "" && !isSummary(key[0]) {
			return true
		}
		seen[key] = true
	}
	return false
}

// readColumns reads a table with a column an item and a row a period.
func (r *reader) readColumns(when []int) (*ledger, error) {
	stockouts, err := r.findStockouts()
	if err != nil {
		return nil, err
	}
	columns := r.free(not(r.named(calendarNames+",index,id,row,unnamed 0,price,unit price,preco,promo,promotion,revenue")), func(column int) bool {
		return r.Header[column] != "" && !isSummary(r.Header[column]) && !r.isText(column) && !r.isDated(column)
	})
	if !slices.ContainsFunc(columns, r.isFilled) {
		return nil, fault.At(r.Path, "has no column of quantities that is clearly demand; name it with --quantity-column, or give --layout. The columns are %s", listed(r.Header, 40))
	}
	if len(when) == 0 && len(r.free(r.isText)) > 0 && r.isText(0) {
		if r.options.Layout == "" {
			return nil, fault.At(r.Path, "has no dates, so its layout is unclear; give --layout rows if column %q names items, or --layout columns if it names periods", r.names([]int{0})[0])
		}
		when = []int{0}
		r.use("date", 0)
	}
	r.use("items", columns...)
	t, err := r.readTimeline(when)
	if err != nil {
		return nil, err
	}
	l, err := r.newLedger(t.calendar, columns)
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
			return nil, fault.At(r.Place(row), overfull)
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
