package stock

import (
	"iter"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
)

// orderBook lists the open orders in the order of their placing. Orders that have arrived stay in it
// until the next sweep, because one pass over many costs far less than a search for each.
type orderBook struct {
	orders       []order
	DueNowIsOpen bool // reviews come before the receipts of the same instant
	canCross     bool
	Overtaken    int
	LeastRoom    int
}

// The least room of a book keeps sweeps rare where few orders are open. In a network it is smaller, to keep the books
// of many points in the processor's cache.
const (
	usualRoom   = 64
	NetworkRoom = 8
)

type order struct {
	placed, due, quantity float64
	watched               int // 1 while the order counts towards the metrics and has not been overtaken
}

// Sweep counts the orders newly found to be overtaken, and drops those that arrived before now.
// An order is overtaken if one placed after it is due strictly earlier.
func (b *orderBook) Sweep(now float64) {
	orders := b.orders
	if b.canCross {
		overtaken := 0
		earliest := uint64(math.MaxUint64)
		for i := len(orders) - 1; i >= 0; i-- {
			o := &orders[i]
			due := math.Float64bits(o.due) // times are never negative, so their bits sort as they do
			hit := amount.Bit(due > earliest) & o.watched
			overtaken += hit
			o.watched -= hit
			earliest = min(earliest, due)
		}
		b.Overtaken += overtaken
	}
	kept := 0
	for i := range orders {
		if orders[i].due >= now {
			orders[kept] = orders[i]
			kept++
		}
	}
	b.orders = orders[:kept]
}

// makeRoom is called on a full book. It leaves at least half of it free.
func (b *orderBook) makeRoom(now float64) error {
	b.Sweep(now)
	open := len(b.orders)
	if open > MaxOpenOrders {
		return fault.Field("lead_time",
			"leaves more than %d orders open at once; order less often, or shorten the lead time", MaxOpenOrders)
	}
	if room := max(b.LeastRoom, 2*open); cap(b.orders) < room {
		b.orders = append(make([]order, 0, 2*room), b.orders...)
	}
	return nil
}

// RestartCount leaves the orders placed so far out of the metrics.
func (b *orderBook) RestartCount() {
	b.Overtaken = 0
	for i := range b.orders {
		b.orders[i].watched = 0
	}
}

// IsOpen reports whether a review at the given time comes before an order's arrival.
func (b *orderBook) IsOpen(due, now float64) bool {
	return due > now || due == now && b.DueNowIsOpen
}

// AppendOpen implements policy.OrderLister.
func (b *orderBook) AppendOpen(list []policy.OpenOrder, now float64) []policy.OpenOrder {
	b.Sweep(now)
	for _, o := range b.orders {
		if b.IsOpen(o.due, now) {
			list = append(list, policy.OpenOrder{Quantity: o.quantity, Age: now - o.placed})
		}
	}
	return list
}

// PlacedAfter returns the open orders that were placed after a time, the latest first.
func (b *orderBook) PlacedAfter(time, now float64) iter.Seq[float64] {
	return func(yield func(quantity float64) bool) {
		for _, o := range slices.Backward(b.orders) {
			if o.placed <= time || b.IsOpen(o.due, now) && !yield(o.quantity) {
				return
			}
		}
	}
}
