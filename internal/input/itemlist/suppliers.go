package itemlist

import (
	"context"
	"fmt"
	"time"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
)

// SupplierTerms are what only a table of suppliers says.
type SupplierTerms struct {
	TruckVolume, TruckWeight, TruckUnits *float64
	OrderDays                            calendar.Weekdays
	ClosedFrom, ClosedUntil              time.Time // both or neither
}

func (t *SupplierTerms) columns() []attribute {
	return []attribute{
		column("truck volume", &t.TruckVolume, cell.size),
		column("truck weight", &t.TruckWeight, cell.size),
		column("truck units", &t.TruckUnits, cell.amount),
		text("order days", &t.OrderDays, cell.weekdays).timed(),
		date("closed from", &t.ClosedFrom),
		date("closed until", &t.ClosedUntil),
	}
}

// ReadSuppliers reads a table with a row for each supplier, and more rows for more closures. Its other columns are
// those of an item list. A row that cannot be read has a Problem.
func ReadSuppliers(ctx context.Context, path string, options reading.Options) (*List, error) {
	return readNamed(ctx, path, reading.Suppliers, options, func(row *Item) string {
		const longestClosure = 5 // years
		switch {
		case row.ClosedFrom.IsZero() != row.ClosedUntil.IsZero():
			return `a closure needs both "closed from" and "closed until"`
		case row.ClosedUntil.Before(row.ClosedFrom) ||
			row.ClosedUntil.After(row.ClosedFrom.AddDate(longestClosure, 0, 0)):
			return fmt.Sprintf(`"closed until" must be from "closed from" to %d years after it`, longestClosure)
		}
		return ""
	})
}
