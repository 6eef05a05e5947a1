package render

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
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
			due = Exact(e.Due)
		}
	case inventory.Demanded:
		unmet = Exact(e.Unmet)
	}
	record := []string{
		Exact(e.Time), string(e.Kind), Exact(e.Quantity), due, unmet, Exact(e.OnHand), Exact(e.Backlog),
		Exact(e.OnOrder), Exact(e.Position),
	}
	if e.Point != "" {
		return append(record, asText(e.Point), Exact(e.Owed))
	}
	return record
}
