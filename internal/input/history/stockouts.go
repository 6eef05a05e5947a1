package history

import (
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

func stockoutRole() reading.Role {
	return reading.Role{Name: "out of stock", Setting: "stockout-column", Words: "stockout", Aliases: "stockout,in stock"}
}

// A stockoutColumn marks the rows on which there was no stock to sell.
type stockoutColumn struct {
	column      int  // -1 for none
	saysInStock bool // it says the opposite: yes, or a stock level, where there was stock
}

func (r *reader) findStockouts() (stockoutColumn, error) {
	if r.Kind != reading.Demand {
		return stockoutColumn{column: -1}, nil
	}
	// A level such as "available" is often today's, repeated on every line, so only the user can vouch for it.
	columns, err := r.AssignRole(stockoutRole(), r.IsFilled, reading.Not(r.holdsLevels))
	if len(columns) > 1 {
		err = fault.At("--stockout-column", "names %d columns; name one", len(columns))
	}
	if len(columns) != 1 {
		return stockoutColumn{column: -1}, err
	}
	return r.stockoutsIn(columns[0], r.holdsLevels(columns[0])), nil
}

// stockoutsIn decides which way a column is read: by what --column or its header says, or else as given.
func (r *reader) stockoutsIn(column int, saysInStock bool) stockoutColumn {
	words := r.Words(column)
	if meaning := r.MeaningOf(column); meaning != "" {
		words = table.Words(meaning)
	}
	s := stockoutColumn{column: column}
	s.saysInStock = !lexicon.HasAny("says out of stock", words) && (lexicon.HasAny("says in stock", words) || saysInStock)
	mark := "yes or more than 0"
	if s.saysInStock {
		mark = "no, 0 or less"
	}
	r.Notef("a period is out of stock where column %q has %s", r.ColumnName(column), mark)
	return s
}

// holdsLevels reports whether a column has numbers other than the 0 and 1 of a flag.
func (r *reader) holdsLevels(column int) bool {
	return slices.ContainsFunc(r.Sample(column), func(cell string) bool {
		number, _ := table.Numbers{}.Parse(cell)
		return number != 0 && number != 1
	})
}

// mark enters a period as out of stock if a row says so.
func (s stockoutColumn) mark(l *ledger, at slot, row int) {
	cell := l.r.Cell(row, s.column)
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
		l.spoilCell(at.item, row, s.column, "is neither yes nor no")
	}
	if isOut {
		l.stockouts[at] = true
	}
}
