package planview

import (
	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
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
				format.Number(today.OnOrder), runsOut(today), t.ArrivesOn)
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
	return render.Document{
		to.list("Send from the depots: "+format.Counted(len(sent.Rows), "transfer"), sent),
		to.list("Going short: "+format.Counted(len(short.Rows), "transfer"), short, why),
		to.list("Before you buy, surplus could move: "+format.Counted(len(moved.Rows), "move"), moved,
			"The orders do not count on these. A move first makes up what its shop goes without, and then replaces "+
				"its transfer. Buy as much less for each that you make."),
	}
}
