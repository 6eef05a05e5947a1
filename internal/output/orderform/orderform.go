// Package orderform owns the document that a supplier is sent: one placed order as PDF, xlsx, CSV or a page to print.
package orderform

import (
	"cmp"

	"github.com/restock-sim/restock/internal/output/format"

	_ "embed"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// A Form is an order with what else its document needs.
type Form struct {
	result.PlacedOrder
	Buyer string // the name and the address, on several lines
	Font  []byte // TrueType, in place of the built-in font
}

// Write writes the form as pdf, xlsx, csv or html.
func (f *Form) Write(w io.Writer, extension string) error {
	switch extension {
	case "pdf":
		return f.writePDF(w)
	case "xlsx":
		return f.writeWorkbook(w)
	case "csv":
		return f.writeCSV(w)
	case "html":
		return template.Must(template.New("").Parse(page)).Execute(w, f.layOut())
	}
	return fault.Field("", "an order cannot be written as %q; its file must end in .pdf, .xlsx, .csv or .html",
		extension)
}

//go:embed order.html
var page string

// A layout is all the words of a form, which each format sets in its own way.
type layout struct {
	Title   string
	Facts   [][2]string
	Columns []column
	Rows    [][]string
	Total   string // empty if a line has no price
}

// TotalName is what the total is called.
func (layout) TotalName() string { return "Total, before freight and tax" }

type column struct {
	Name     string
	IsFigure bool
	width    float64 // in characters
	cell     func(result.PlacedLine) string
}

// The columns that a workbook computes with.
const (
	quantityColumn = "Quantity"
	priceColumn    = "Unit price"
	amountColumn   = "Amount"
)

func (f *Form) layOut() layout {
	type line = result.PlacedLine
	l := layout{Title: "Purchase order " + f.Number}
	if f.Closed == result.Cancelled {
		l.Title += " (cancelled)"
	}
	hasOneDay := !slices.ContainsFunc(f.Lines, func(own line) bool { return own.Due != f.Due() })
	l.Facts = [][2]string{{"From", strings.TrimSpace(f.Buyer)}, {"To", f.Supplier}, {"Order date", f.date()}}
	if hasOneDay {
		l.Facts = append(l.Facts, [2]string{"Deliver by", f.Due()})
	}
	l.Facts = slices.DeleteFunc(l.Facts, func(fact [2]string) bool { return fact[1] == "" })
	l.Columns = slices.DeleteFunc([]column{
		{"Your code", false, 16, func(own line) string { return own.SupplierCode }},
		{"Our code", false, 16, line.Code},
		{"Description", false, 34, func(own line) string { return own.Description }},
		{"Deliver to", false, 14, func(own line) string { return own.Location }},
		{"Deliver by", false, 12, func(own line) string { return own.Due }},
		{quantityColumn, true, 11, func(own line) string { return format.Exact(own.Quantity) }},
		{priceColumn, true, 12, func(own line) string { return format.OrBlank(own.Price, format.Price) }},
		{amountColumn, true, 14, func(own line) string { return format.MoneyOrBlank(own.Value()) }},
	}, func(c column) bool {
		return c.Name == "Deliver by" && hasOneDay ||
			!slices.ContainsFunc(f.Lines, func(own line) bool { return c.cell(own) != "" })
	})
	for _, own := range f.Lines {
		var cells []string
		for _, c := range l.Columns {
			cells = append(cells, c.cell(own))
		}
		l.Rows = append(l.Rows, cells)
	}
	l.Total = format.MoneyOrBlank(f.Value())
	return l
}

// date returns the day of the order, which without dates in the history is that of the clock.
func (f *Form) date() string {
	recorded, _, _ := strings.Cut(f.Recorded, "T")
	return cmp.Or(f.PlacedOn, recorded)
}

// writeCSV repeats the head of the order in every row, for a program to read.
func (f *Form) writeCSV(w io.Writer) error {
	records := [][]string{{
		"order number", "order date", "supplier", "supplier item code", "item", "description", "quantity", "unit price",
		"amount", "due date", "location",
	}}
	for _, line := range f.Lines {
		records = append(records, format.Record(f.Number, f.date(), f.Supplier, line.SupplierCode, line.Code(),
			line.Description, line.Quantity, line.Price, format.OrBlank(line.Value(), format.Cents), line.Due,
			line.Location))
	}
	return render.WriteCSV(w, records)
}
