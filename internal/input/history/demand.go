package history

import "slices"

// ReadDemand reads a demand history from a file or a folder, in any of the three layouts.
func ReadDemand(path string, options Options) (*Demand, error) {
	r, err := open(path, "demand", options)
	if err != nil {
		return nil, err
	}
	var when []int
	periods := r.findPeriodColumns()
	// Beside a first column of dates, and with none for items, SET-10 and MAR-12 are the codes of items.
	if r.isDated(0) && r.options.ItemColumn == "" && r.fitting(itemRole(), r.isFilled) == nil && dateRole().rank(r.words[0]) >= 0 {
		periods.certain = false
	}
	if layout := r.options.Layout; layout != rowsLayout && (layout != "" || !periods.certain || r.options.DateColumn != "") {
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
	case rowsLayout:
		sums, err = r.readRows(periods)
	case columnsLayout:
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
		return linesLayout
	}
	quantities := r.fitting(quantityRole(), r.isNumeric)
	// "Product A" and "Product B" are items themselves; a column that names items stands alone.
	items := r.fitting(itemRole(), r.isFilled)
	hasItem := r.options.ItemColumn != "" || len(items) == 1 && (!r.isNumeric(items[0]) || r.named(itemRole().headers)(items[0]))
	if len(when) == 0 {
		switch {
		case periods.certain:
			return rowsLayout
		case hasItem && len(quantities) == 1:
			return linesLayout
		case hasItem || r.isText(0) && len(periods.columns) > 1:
			return rowsLayout
		}
		return columnsLayout
	}
	switch {
	case !hasItem && len(items) > 1 && !slices.ContainsFunc(items, r.isText):
		return columnsLayout
	case hasItem || len(quantities) == 1 && r.named(quantityRole().headers)(quantities[0]):
		return linesLayout
	case len(r.free(r.isLabel)) > 0 && r.repeats(when):
		return linesLayout
	}
	return columnsLayout
}
