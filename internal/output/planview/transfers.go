package planview

import (
	"cmp"
	"slices"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/output/xlsx"
	"github.com/restock-sim/restock/internal/result"
)

// transfers returns the sections on what the depots send today, on who goes short, and on the surplus that could move.
func transfers(r *result.Plan, to Audience) render.Document {
	sent := &render.Table{Header: []string{"to", "item", "from", "send", "free", "on its way", "runs out", "arrives"}}
	short := &render.Table{Header: []string{"location", "item", "from", "gets", "goes without", "runs out"}}
	var isUnknown bool
	for _, t := range result.TransfersOf(withStock(r, func(*result.Today) bool { return true })) {
		today := t.Planned.Today
		if t.Quantity > 0 {
			sent.Add(t.To, t.Product, t.From, format.Number(t.Quantity), format.Number(today.Free()),
				format.Number(today.OnOrder),
				runsOut(today), t.ArrivesOn)
		}
		if t.Short > 0 {
			short.Add(t.To, t.Product, t.From, format.Number(t.Quantity), format.Number(t.Short), runsOut(today))
			isUnknown = isUnknown || today.Reason.Limit == result.DepotIsUnknown
		}
	}
	why := "A depot that is short sends each pack where it saves most."
	if isUnknown {
		why += " One without a figure for its stock sends nothing."
	}
	moved := &render.Table{Header: []string{"item", "from", "to", "move"}}
	for _, move := range r.Moves {
		moved.Add(move.Product, move.From, move.To, format.Number(move.Quantity))
	}
	section := func(heading, noun string, table *render.Table, notes ...string) render.Section {
		if table.Rows == nil {
			return render.Section{}
		}
		table.DropEmptyColumns()
		heading += format.Counted(len(table.Rows), noun)
		return shortened(render.Section{Heading: heading, Table: table, Notes: notes}, to)
	}
	return render.Document{
		section("Send from the depots: ", "transfer", sent),
		section("Going short: ", "transfer", short, why),
		section("Before you buy, surplus could move: ", "move", moved,
			"The orders do not count on these. A move first makes up what its shop goes without, and then replaces "+
				"its transfer. Buy as much less for each that you make."),
	}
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
	widths := slices.Repeat([]float64{columnWidth}, len(header))
	sheet := book.Sheet(name, xlsx.Layout{Widths: widths, Headings: 1, IsPrinted: true})
	var cells []any
	for i, name := range header {
		_, isFigure := rows[0][i].(float64)
		cells = append(cells, book.Heading(name, isFigure))
	}
	for _, row := range append([][]any{cells}, rows...) {
		sheet.Add(row...)
	}
}
