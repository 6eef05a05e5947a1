package saleslines

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/reading"
)

// settlePrices divides the column that passes for the price by the quantity, if the two rise and fall together: it then
// holds each line's total. An item gets the price of its latest sale.
func settlePrices(r *reading.Reader, l *ledger.Ledger, t *linesTable) {
	const (
		fewestChanges = 2
		agreement     = 0.8 // of the changes of quantity; a line may have a discount
	)
	at := slices.IndexFunc(t.attributes, func(c itemlist.Column) bool { return c.Role() == itemlist.PriceRole })
	if at < 0 || t.value == eachRowIsOne {
		return
	}
	column := t.attributes[at]
	type sale struct {
		quantity, total float64
		period          int
	}
	previous := make([]sale, len(l.Items))
	latest := make([]sale, len(l.Items))
	var changes, followed int
	for row, slot := range t.Slots {
		own := sale{t.Quantities[row], math.Abs(column.Number(r.Cell(row, column.Position))), slot.Period}
		if !(own.quantity > 0 && own.total > 0) {
			continue
		}
		if before := previous[slot.Item]; before.quantity > 0 && before.quantity != own.quantity {
			changes++
			// The total has changed by at least half of what the quantity has, and by at most half as much again.
			growth := math.Log(own.total/before.total) / math.Log(own.quantity/before.quantity)
			if math.Abs(growth-1) < 0.5 {
				followed++
			}
		}
		previous[slot.Item] = own
		if own.period >= latest[slot.Item].period {
			latest[slot.Item] = own
		}
	}
	if changes < fewestChanges || float64(followed) < agreement*float64(changes) {
		return
	}
	r.Notef("column %q goes with the quantity, so it is read as a line's total, and divided by that",
		r.ColumnName(column.Position))
	for item, own := range latest {
		l.Items[item].Beside.Price = nil
		if own.quantity > 0 {
			l.Items[item].Beside.Price = new(own.total / own.quantity)
		}
	}
}
