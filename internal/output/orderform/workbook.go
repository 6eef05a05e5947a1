package orderform

import (
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/restock-sim/restock/internal/output/xlsx"
)

// writeWorkbook writes one sheet, on which a changed quantity or price changes its amount and the total.
func (f *Form) writeWorkbook(w io.Writer) error {
	l := f.layOut()
	widths := make([]float64, len(l.Columns))
	letters := map[string]rune{}
	for i, c := range l.Columns {
		widths[i] = c.width + 2
		letters[c.Name] = 'A' + rune(i)
	}
	book := xlsx.NewBook()
	headings := len(l.Facts) + 3
	sheet := book.Sheet(f.Number, xlsx.Layout{Widths: widths, Headings: headings, IsPrinted: true})
	sheet.Add(excelize.Cell{StyleID: book.Bold, Value: l.Title})
	for _, fact := range l.Facts {
		sheet.Add(excelize.Cell{StyleID: book.Bold, Value: fact[0]}, strings.ReplaceAll(fact[1], "\n", ", "))
	}
	sheet.Add()
	var names []any
	for _, c := range l.Columns {
		names = append(names, book.Heading(c.Name, c.IsFigure))
	}
	sheet.Add(names...)
	for i, line := range f.Lines {
		var cells []any
		for j, c := range l.Columns {
			var cell any = excelize.Cell{StyleID: book.Wrapped, Value: l.Rows[i][j]}
			switch c.Name {
			case quantityColumn:
				cell = line.Quantity
			case priceColumn:
				cell = book.Price(line.Price)
			case amountColumn:
				cell = book.Amount(line.Value(), letters[quantityColumn], letters[priceColumn], sheet.Rows+1)
			}
			cells = append(cells, cell)
		}
		sheet.Add(cells...)
	}
	if total := f.Value(); total != nil {
		cells := make([]any, len(l.Columns))
		cells[0] = excelize.Cell{StyleID: book.Bold, Value: l.TotalName()}
		cells[len(cells)-1] = book.Total(*total, letters[amountColumn], headings+1, sheet.Rows)
		sheet.Add(cells...)
	}
	return book.Write(w)
}
