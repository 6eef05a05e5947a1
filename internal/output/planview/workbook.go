package planview

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/xlsx"
	"github.com/restock-sim/restock/internal/result"
)

// WorkbookItems is the most items that fit in a sheet, below its header.
const WorkbookItems = xlsx.MostRows - 1

// Widths of columns, in characters.
const (
	columnWidth      = 20
	descriptionWidth = 40
)

// WriteWorkbook writes a plan as xlsx. It opens on today's orders, if the plan has any stock.
func WriteWorkbook(w io.Writer, r *result.Plan) error {
	book := xlsx.NewBook()
	if r.Today != "" {
		writeOrderSheet(book, r)
		writeTransferSheets(book, r)
	}
	writePlanSheet(book, r)
	return book.Write(w)
}

func writePlanSheet(book *xlsx.Book, r *result.Plan) {
	columns := planColumns(r)
	widths := slices.Repeat([]xlsx.Column{{Width: columnWidth}}, len(columns))
	sheet := book.Sheet("plan", xlsx.Layout{Columns: widths, Headings: 1})
	for record := range planRecords(withTodaysLevels(r)) {
		cells := make([]any, len(record))
		for i, text := range record {
			switch number, err := strconv.ParseFloat(text, 64); {
			case text == "":
			case err != nil || columns[i].isText:
				cells[i] = text
			case strings.HasSuffix(columns[i].name, "fill_rate"):
				cells[i] = book.Percent(number)
			default:
				cells[i] = number
			}
		}
		sheet.Add(cells...)
	}
}

// withTodaysLevels returns a plan whose levels are today's, which are those that a planner types into her system.
func withTodaysLevels(r *result.Plan) *result.Plan {
	if r.Backtest == nil {
		return r
	}
	today := *r
	today.Items = slices.Clone(r.Items)
	for i := range today.Items {
		item := &today.Items[i]
		item.ReorderLevel, item.OrderUpTo = reorderLevelToday(item), orderUpToToday(item)
	}
	return &today
}

// writeOrderSheet writes today's orders with only what a supplier may see. Each supplier's lines end in a total, and
// print on a page of their own.
func writeOrderSheet(book *xlsx.Book, r *result.Plan) {
	const quantity, price, amount = 'D', 'E', 'F'
	const narrow = 12
	sheet := book.Sheet("orders", xlsx.Layout{Headings: 1, IsPrinted: true, Columns: []xlsx.Column{
		{Name: "supplier", Width: columnWidth},
		{Name: "item", Width: columnWidth},
		{Name: "description", Width: descriptionWidth},
		{Name: "quantity", Width: narrow, IsFigure: true},
		{Name: "price", Width: narrow, IsFigure: true},
		{Name: "value", Width: narrow, IsFigure: true},
		{Name: noteColumn, Width: narrow},
		{Name: "arrives", Width: narrow},
		{Name: "supplier's code", Width: columnWidth},
	}})
	sheet.AddHeadings()
	orders := r.Purchases(r.Items)
	slices.SortFunc(orders, func(a, b result.PurchaseOrder) int { return cmp.Compare(a.Supplier, b.Supplier) })
	for i, order := range orders {
		if i > 0 {
			sheet.BreakPage()
		}
		supplier := cmp.Or(order.Supplier, noSupplier)
		slices.SortFunc(order.Lines, func(a, b result.OrderLine) int { return cmp.Compare(a.Item, b.Item) })
		first := sheet.Rows + 1
		for _, line := range order.Lines {
			sheet.Add(supplier, line.Item, line.Description, line.Quantity, book.Price(line.Price),
				book.Amount(line.Value, quantity, price, sheet.Rows+1), markOf(line), line.Planned.ArrivesOn,
				line.Planned.SupplierCode)
		}
		// A total is left out if it would be incomplete, or might leave the sheet too few rows for the other orders.
		if order.Unpriced == 0 && sheet.Rows+r.Planned < WorkbookItems {
			sheet.Add(book.Bold("total for "+supplier), nil, nil, nil, nil,
				book.Total(*order.Value, amount, first, sheet.Rows))
		}
	}
}

// markOf returns the cell that marks a line as overridden, or as a top-up. Other lines have none.
func markOf(line result.OrderLine) any {
	switch {
	case isOverridden(*line.Planned):
		return overriddenTag
	case line.TopUp > 0:
		return "top-up of " + format.Number(line.TopUp)
	}
	return nil
}

// writeTransferSheets writes the transfers by the location that gets them, and the proposed moves apart.
func writeTransferSheets(book *xlsx.Book, r *result.Plan) {
	all := result.TransfersOf(r.Items)
	slices.SortStableFunc(all, func(a, b result.Transfer) int {
		return cmp.Or(cmp.Compare(a.To, b.To), cmp.Compare(a.Product, b.Product))
	})
	var sent, moved [][]any
	for _, t := range all {
		sent = append(sent, []any{t.To, t.Product, t.Planned.Description, t.From, t.Quantity, t.Short, t.ArrivesOn})
	}
	for _, move := range r.Moves {
		moved = append(moved, []any{move.From, move.Product, move.To, move.Quantity})
	}
	writeList(book, "transfers", []string{"to", "item", "description", "from", "quantity", "short", "arrives"}, sent)
	writeList(book, "moves", []string{"from", "item", "to", "quantity"}, moved)
}

// writeList writes a sheet, unless it would have no rows.
func writeList(book *xlsx.Book, name string, header []string, rows [][]any) {
	if rows == nil {
		return
	}
	var columns []xlsx.Column
	for i, name := range header {
		_, isFigure := rows[0][i].(float64)
		columns = append(columns, xlsx.Column{Name: name, Width: columnWidth, IsFigure: isFigure})
	}
	sheet := book.Sheet(name, xlsx.Layout{Columns: columns, Headings: 1, IsPrinted: true})
	sheet.AddHeadings()
	for _, row := range rows {
		sheet.Add(row...)
	}
}
