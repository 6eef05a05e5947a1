package history

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/table"
)

// A stockoutColumn marks the rows on which there was no stock to sell.
type stockoutColumn struct {
	column  int  // -1 for none
	inStock bool // it says the opposite: yes, or a stock level, where there was stock
}

func (r *reader) findStockouts() (stockoutColumn, error) {
	// A level such as "available" is often today's, repeated on every line, so only the user can vouch for it.
	columns, err := r.claim(stockoutRole(), r.options.StockoutColumn, r.isFilled, func(column int) bool {
		return !slices.ContainsFunc(r.Sample(column), func(cell string) bool {
			number, _ := table.Numbers{}.Parse(cell)
			return number != 0 && number != 1
		})
	})
	if len(columns) == 0 {
		return stockoutColumn{column: -1}, err
	}
	return stockoutColumn{columns[0], r.named(inStockNames + "," + onHandNames)(columns[0])}, nil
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
