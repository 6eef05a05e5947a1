package history

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/table"
)

// A stockoutColumn marks the rows on which there was no stock to sell.
type stockoutColumn struct {
	column  int  // -1 for none
	inStock bool // it says the opposite: yes, or a stock level, where there was stock
}

func (r *reader) findStockouts() (stockoutColumn, error) {
	// A level such as "available" is often today's, repeated on every line, so only the user can vouch for it.
	columns, err := r.claim(stockoutRole(), r.options.StockoutColumn, r.isFilled, not(r.holdsLevels))
	if len(columns) == 0 {
		return stockoutColumn{column: -1}, err
	} else if len(columns) > 1 {
		return stockoutColumn{}, fault.At("--stockout-column", "names %d columns; name one", len(columns))
	}
	s := stockoutColumn{column: columns[0]}
	says := func(list string) bool {
		return slices.ContainsFunc(r.words[s.column], func(word string) bool { return isOneOf(word, list) })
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
	r.notef("a period is out of stock where column %q has %s", r.name(s.column), mark)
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
	case marksStockout(cell):
		yes = !s.inStock
	case isNamed(cell, inStockNames+",ok"):
		yes = s.inStock
	case isOneOf(word, "yes,y,true,t,x,sim,s,verdadeiro"):
		yes = true
	case !isOneOf(word, "no,n,false,f,não,nao,falso"):
		l.spoilCell(item, row, s.column, "is neither yes nor no")
		return
	}
	if yes != s.inStock {
		l.stockouts[slot{item, period}] = true
	}
}

// marksStockout reports whether a cell says in words that there was no stock.
func marksStockout(cell string) bool {
	return len(cell) >= 3 && len(cell) <= 12 && isOneOf(strings.ToLower(cell), "oos,out of stock,out-of-stock,out_of_stock,stockout,stock out,stock-out,ruptura,sem estoque,em falta")
}
