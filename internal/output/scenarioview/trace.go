package scenarioview

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
)

// TraceHeader names the cells of TraceRecord.
func TraceHeader(network bool) []string {
	header := []string{"time", "event", "quantity", "due", "unmet", "on_hand", "backlog", "on_order", "position"}
	if network {
		return append(header, "stock_point", "owed")
	}
	return header
}

// TraceRecord returns one line of a trace.
func TraceRecord(e inventory.Event) []string {
	var due, unmet string
	switch e.Kind {
	case inventory.Ordered, inventory.Expedited, inventory.Shipped:
		if !math.IsNaN(e.Due) {
			due = format.Exact(e.Due)
		}
	case inventory.Demanded:
		unmet = format.Exact(e.Unmet)
	}
	record := format.Record(e.Time, e.Kind, e.Quantity, due, unmet, e.OnHand, e.Backlog, e.OnOrder, e.Position)
	if e.Point != "" {
		return append(record, render.AsText(e.Point), format.Exact(e.Owed))
	}
	return record
}
