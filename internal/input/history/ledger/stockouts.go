package ledger

import (
	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/history/layout"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// A StockoutColumn marks the rows on which there was no stock to sell.
type StockoutColumn struct {
	column      int  // -1 for none
	saysInStock bool // it says the opposite: yes, or a stock level, where there was stock
}

// FindStockouts gives its role to the column that marks the periods without stock, if there is one.
func FindStockouts(r *reading.Reader) (StockoutColumn, error) {
	if r.Kind != reading.Demand {
		return StockoutColumn{column: -1}, nil
	}
	// A level such as "available" is often today's, repeated on every line, so only the user can vouch for it.
	columns, err := r.AssignRole(layout.StockoutRole(), r.IsFilled, reading.Not(r.HoldsLevels))
	if len(columns) > 1 {
		err = fault.At("--stockout-column", "names %d columns; name one", len(columns))
	}
	if len(columns) != 1 {
		return StockoutColumn{column: -1}, err
	}
	return StockoutsIn(r, columns[0], r.HoldsLevels(columns[0])), nil
}

// StockoutsIn decides which way a column is read: by what --column or its header says, or else as given.
func StockoutsIn(r *reading.Reader, column int, saysInStock bool) StockoutColumn {
	words := r.Words(column)
	if meaning := r.MeaningOf(column); meaning != "" {
		words = table.Words(meaning)
	}
	s := StockoutColumn{column: column}
	s.saysInStock = !lexicon.HasAny("says out of stock", words) &&
		(lexicon.HasAny("says in stock", words) || saysInStock)
	mark := "yes or more than 0"
	if s.saysInStock {
		mark = "no, 0 or less"
	}
	r.Notef("a period is out of stock where column %q has %s", r.ColumnName(column), mark)
	return s
}

// Mark enters a period as out of stock if a row says so.
func (s StockoutColumn) Mark(l *Ledger, at Slot, row int) {
	cell := l.Reader.Cell(row, s.column)
	if table.IsBlank(cell) {
		return
	}
	number, isNumber := table.Numbers{}.Parse(cell)
	isYes, isYesOrNo := reading.ParseYesNo(cell)
	isOut := false
	switch {
	case isNumber || isYesOrNo:
		isOut = (isYes || number > 0) != s.saysInStock
	case reading.MarksStockout(cell):
		isOut = true
	case !reading.IsNamed("in stock marks", cell):
		l.setCellProblem(at.Item, row, s.column, "is neither yes nor no")
	}
	if isOut {
		l.Stockouts[at] = true
	}
}
