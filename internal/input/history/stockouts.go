package history

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// A stockoutColumn marks the rows on which there was no stock to sell.
type stockoutColumn struct {
	column  int  // -1 for none
	inStock bool // it says the opposite: yes, or a stock level, where there was stock
}

func (r *reader) findStockouts() (stockoutColumn, error) {
	// A level such as "available" is often today's, repeated on every line, so only the user can vouch for it.
	columns, err := r.AssignRole(stockoutRole(), r.Options.StockoutColumn, r.IsFilled, reading.Not(r.holdsLevels))
	if len(columns) == 0 {
		return stockoutColumn{column: -1}, err
	} else if len(columns) > 1 {
		return stockoutColumn{}, fault.At("--stockout-column", "names %d columns; name one", len(columns))
	}
	s := stockoutColumn{column: columns[0]}
	says := func(list string) bool {
		return slices.ContainsFunc(r.Words[s.column], func(word string) bool { return reading.IsOneOf(word, list) })
	}
	switch {
	case says("out,oos,stockout,stockouts,outofstock,no,not,without,zero,empty,lost,short,shortage,unavailable,ruptura,sem,falta,indisponivel"):
	case says("stock,instock,stocked,inventory,hand,onhand,soh,available,availability,estoque,saldo,disponivel"):
		s.inStock = true
	default:
		s.inStock = r.holdsLevels(s.column)
	}
	mark := "yes or more than 0"
	if s.inStock {
		mark = "no, 0 or less"
	}
	r.Notef("a period is out of stock where column %q has %s", r.ColumnName(s.column), mark)
	return s, nil
}

// holdsLevels reports whether a column has numbers other than the 0 and 1 of a flag.
func (r *reader) holdsLevels(column int) bool {
	return slices.ContainsFunc(r.Sample(column), func(cell string) bool {
		number, _ := table.Numbers{}.Parse(cell)
		return number != 0 && number != 1
	})
}

func (s stockoutColumn) mark(l *ledger, item, period, row int) {
	cell := l.r.Cell(row, s.column)
	if table.IsBlank(cell) {
		return
	}
	number, isNumber := table.Numbers{}.Parse(cell)
	yes := number > 0
	switch word := strings.ToLower(cell); {
	case isNumber:
	case reading.MarksStockout(cell):
		yes = !s.inStock
	case reading.IsNamed(cell, reading.InStockNames+",ok"):
		yes = s.inStock
	case reading.IsOneOf(word, "yes,y,true,t,x,sim,s,verdadeiro"):
		yes = true
	case !reading.IsOneOf(word, "no,n,false,f,não,nao,falso"):
		l.spoilCell(item, row, s.column, "is neither yes nor no")
		return
	}
	if yes != s.inStock {
		l.stockouts[slot{item, period}] = true
	}
}
