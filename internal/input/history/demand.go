package history

import (
	"slices"

	"github.com/restock-sim/restock/internal/input/reading"
)

// ReadDemand reads a demand history from a file or a folder, in any of the three layouts.
func ReadDemand(path string, options reading.Options) (*Demand, error) {
	opened, err := reading.Open(path, "demand", options)
	if err != nil {
		return nil, err
	}
	r := &reader{opened}
	var when []int
	periods := r.findPeriodColumns()
	// Beside a first column of dates, and with none for items, SET-10 and MAR-12 are the codes of items.
	if r.IsDated(0) && r.Options.ItemColumn == "" && r.BestFor(reading.ItemRole(), r.IsFilled) == nil && reading.DateRole().Rank(r.Words[0]) >= 0 {
		periods.certain = false
	}
	if layout := r.Options.Layout; layout != reading.RowsLayout && (layout != "" || !periods.certain || r.Options.DateColumn != "") {
		if when, err = r.findTime(); err != nil {
			return nil, err
		}
		r.Assign("date", when...)
	}
	if r.Account.Layout = r.Options.Layout; r.Account.Layout == "" {
		r.Account.Layout = r.guessLayout(when, periods)
	}
	var sums *ledger
	switch r.Account.Layout {
	case reading.RowsLayout:
		sums, err = r.readRows(periods)
	case reading.ColumnsLayout:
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
	if r.Options.QuantityColumn != "" {
		return reading.LinesLayout
	}
	quantities := r.BestFor(reading.QuantityRole(), r.IsNumeric)
	// "Product A" and "Product B" are items themselves; a column that names items stands alone.
	items := r.BestFor(reading.ItemRole(), r.IsFilled)
	hasItem := r.Options.ItemColumn != "" || len(items) == 1 && (!r.IsNumeric(items[0]) || r.Named(reading.ItemRole().Headers)(items[0]))
	if len(when) == 0 {
		switch {
		case periods.certain:
			return reading.RowsLayout
		case hasItem && len(quantities) == 1:
			return reading.LinesLayout
		case hasItem || r.IsText(0) && len(periods.columns) > 1:
			return reading.RowsLayout
		}
		return reading.ColumnsLayout
	}
	switch {
	case !hasItem && len(items) > 1 && !slices.ContainsFunc(items, r.IsText):
		return reading.ColumnsLayout
	case hasItem || len(quantities) == 1 && r.Named(reading.QuantityRole().Headers)(quantities[0]):
		return reading.LinesLayout
	case len(r.Unassigned(r.IsLabel)) > 0 && r.Repeats(when):
		return reading.LinesLayout
	}
	return reading.ColumnsLayout
}

// A reader finds a demand history in a table.
type reader struct{ *reading.Reader }
