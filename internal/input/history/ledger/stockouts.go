package ledger

import (
	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/history/layout"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// StockoutColumns are those that tell of the periods in which there was no stock to sell.
type StockoutColumns struct {
	flag flagColumn
	time timeColumn
}

// FindStockouts gives their roles to those that a table has.
func FindStockouts(r *reading.Reader) (c StockoutColumns, err error) {
	c.time, err = findTimeColumn(r)
	if err == nil {
		c.flag, err = findFlagColumn(r)
	}
	return c, err
}

// Mark enters what a row of some day says.
func (c StockoutColumns) Mark(l *Ledger, at Slot, row int, day int32) {
	c.flag.mark(l, at, row)
	c.time.mark(l, at, row, day)
}

// A flagColumn marks the rows on which there was no stock.
type flagColumn struct {
	column      int  // -1 for none
	saysInStock bool // it says the opposite: yes, or a stock level, where there was stock
}

func findFlagColumn(r *reading.Reader) (flagColumn, error) {
	if r.Kind != reading.Demand {
		return flagColumn{column: -1}, nil
	}
	// A level such as "available" is often today's, repeated on every line, so only the user can vouch for it.
	columns, err := r.AssignRole(layout.StockoutRole(), r.IsFilled, profile.Not(r.HoldsLevels))
	if len(columns) > 1 {
		err = fault.At("--stockout-column", "names %d columns; name one", len(columns))
	}
	if len(columns) != 1 {
		return flagColumn{column: -1}, err
	}
	return flagsIn(r, columns[0], r.HoldsLevels(columns[0])), nil
}

// flagsIn decides which way a column is read: by what --column or its header says, or else as given.
func flagsIn(r *reading.Reader, column int, saysInStock bool) flagColumn {
	words := r.Words(column)
	if meaning := r.MeaningOf(column); meaning != "" {
		words = spelling.Words(meaning)
	}
	s := flagColumn{column: column}
	s.saysInStock = !lexicon.HasAny("says out of stock", words) &&
		(lexicon.HasAny("says in stock", words) || saysInStock)
	mark := "yes or more than 0"
	if s.saysInStock {
		mark = "no, 0 or less"
	}
	r.Notef("a period is out of stock where column %q has %s", r.ColumnName(column), mark)
	return s
}

// mark enters a period as out of stock if a row says so.
func (s flagColumn) mark(l *Ledger, at Slot, row int) {
	cell := l.Reader.Cell(row, s.column)
	if spelling.IsBlank(cell) {
		return
	}
	number, isNumber := spelling.Numbers{}.Parse(cell)
	isYes, isYesOrNo := spelling.ParseYesNo(cell)
	isOut := false
	switch {
	case isNumber || isYesOrNo:
		isOut = (isYes || number > 0) != s.saysInStock
	case profile.MarksStockout(cell):
		isOut = true
	case !profile.IsNamed("in stock marks", cell):
		l.setCellProblem(at.Item, row, s.column, "is neither yes nor no")
	}
	if isOut {
		l.Stockouts[at] = true
	}
}

// AddFlags enters the lines of a table of in-stock flags, which are in some column.
func (l *Ledger) AddFlags(t *Lines, column int) {
	flags := flagsIn(l.Reader, column, true)
	for row, at := range t.Slots {
		flags.mark(l, at, row)
	}
}
