package orderform

import (
	"io"
	"strings"

	"github.com/restock-sim/restock/internal/output/xlsx"
)

// writeWorkbook writes one sheet, on which a changed quantity or price changes its amount and the total.
func (f *Form) writeWorkbook(w io.Writer) error {
	l := f.layOut()
	columns := make([]xlsx.Column, len(l.Columns))
	letters := map[string]rune{}
	for i, c := range l.Columns {
		columns[i] = xlsx.Column{Name: c.Name, Width: c.width + 2, IsFigure: c.IsFigure}
		letters[c.Name] = 'A' + rune(i)
	}
	book := xlsx.NewBook()
	headings := len(l.Facts) + 3
	sheet := book.Sheet(f.Number, xlsx.Layout{Columns: columns, Headings: headings, IsPrinted: true})
	sheet.Add(book.Bold(l.Title))
	for _, fact := range l.Facts {
		sheet.Add(book.Bold(fact[0]), strings.ReplaceAll(fact[1], "\n", ", "))
	}
	sheet.Add()
	sheet.AddHeadings()
	for i, line := range f.Lines {
		var cells []any
		for j, c := range l.Columns {
			cell := book.Wrapped(l.Rows[i][j])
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
		cells[0] = book.Bold(l.TotalName())
		cells[len(cells)-1] = book.Total(*total, letters[amountColumn], headings+1, sheet.Rows)
		sheet.Add(cells...)
	}
	return book.Write(w)
}
