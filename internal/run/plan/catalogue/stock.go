package catalogue

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/result"
)

// A Stock is an item's real state at the start of today. Each of its lists has the earliest first.
type Stock struct {
	OnHand, Backlog float64
	Reserved        float64 `json:",omitempty"`
	Batches         []Dated `json:",omitempty"` // the part of the stock on hand that has a time of expiry
	Orders          []Dated
	CustomerOrders  []Dated `json:",omitempty"`
}

// Dated is a quantity at a time.
type Dated struct {
	Quantity float64
	// Due is the time from the start of today, in periods. Only an open order may have none.
	Due *float64
}

// Free returns the stock on hand that is not yet sold.
func (s *Stock) Free() float64 { return s.OnHand - s.Backlog - s.Reserved }

// add counts in another item's stock, of which a unit is so many of this one's.
func (s *Stock) add(other *Stock, units float64) {
	s.OnHand += units * other.OnHand
	s.Backlog += units * other.Backlog
	s.Reserved += units * other.Reserved
	merged := func(own, more []Dated) []Dated {
		for _, dated := range more {
			own = append(own, Dated{units * dated.Quantity, dated.Due})
		}
		never := new(math.Inf(1))
		slices.SortStableFunc(own, func(a, b Dated) int {
			return cmp.Compare(*cmp.Or(a.Due, never), *cmp.Or(b.Due, never))
		})
		return own
	}
	s.Batches = merged(s.Batches, other.Batches)
	s.Orders = merged(s.Orders, other.Orders)
	s.CustomerOrders = merged(s.CustomerOrders, other.CustomerOrders)
}

// setStock gives an item its stock, if the tables have a figure for it, with that of the items that pass theirs on.
func (b *builder) setStock(it *Item, place int) {
	if !b.hasStock {
		return
	}
	own, isKnown := b.stockOf(it, place)
	if !isKnown {
		return
	}
	it.Stock = &Stock{}
	it.Stock.add(own, 1)
	for _, source := range b.sources[place] {
		theirs, _ := b.stockOf(&Item{Model: it.Model}, source.place)
		it.Stock.add(theirs, source.units)
		if theirs.OnHand > 0 {
			it.note("its stock includes the %v of %q", result.Round(theirs.OnHand), b.Demand.Items[source.place].Name)
		}
	}
}

// stockOf returns what the tables say of one series' stock, and whether that includes the stock on hand. A table of
// stock counts before the item list. Its doubts go to an item.
func (b *builder) stockOf(it *Item, place int) (stock *Stock, isKnown bool) {
	listed := b.attributes(place)
	row := cmp.Or(b.stock.Of[place], &itemlist.Item{Attributes: listed})
	stock = &Stock{OnHand: orZero(row.OnHand), Backlog: orZero(row.Backlog), Reserved: orZero(row.Reserved)}
	stock.CustomerOrders = b.customerOrdersOf(it, place)
	switch {
	case row.Problem != "":
		it.flag("it gets no order, because its stock cannot be read: %s", row.Problem)
		return stock, false
	case row.OnHand == nil && !b.MissingStockIsZero && it.NotOrdered == "":
		it.flag("it gets no order, because it has no figure for its stock on hand; write 0 if there is none, " +
			"or give --missing-stock zero")
		return stock, false
	case stock.OnHand < 0 && it.Model.Rules.LostSales:
		it.flag("its stock is %v, which counts as 0, since customers do not wait", stock.OnHand)
	case stock.OnHand < 0:
		it.flag("its stock is %v, which counts as a backlog", stock.OnHand)
		stock.Backlog = max(stock.Backlog, -stock.OnHand) // a system that shows both may well mean the same units
	}
	stock.OnHand = max(0, stock.OnHand)
	if stock.Reserved > 0 && stock.CustomerOrders != nil {
		it.flag("both its %v reserved and its customers' orders count; leave one out if they are the same",
			stock.Reserved)
	}
	stock.Batches = b.batchesOf(it, row.Batches, stock.OnHand)
	stock.Orders = b.openOrdersOf(it, place, orZero(cmp.Or(row.OnOrder, listed.OnOrder)))
	return stock, true
}

// batchesOf returns an item's batches, as far as its stock on hand goes. A batch can be sold on its last day.
func (b *builder) batchesOf(it *Item, rows []itemlist.Batch, onHand float64) (batches []Dated) {
	if rows != nil && !b.calendar.HasDates() {
		it.flag("its expiry dates are not used, because the history has no dates")
		return nil
	}
	for _, row := range rows {
		if quantity := min(row.Quantity, onHand); quantity > 0 {
			batches = append(batches, Dated{quantity, b.timeOf(row.Expires.AddDate(0, 0, 1))})
			onHand -= quantity
		}
	}
	return batches
}

// openOrdersOf returns an item's open orders. A total on order and a list of the orders are the same goods.
func (b *builder) openOrdersOf(it *Item, place int, total float64) (orders []Dated) {
	var detailed, overdue float64
	for _, order := range b.openOrders.Of[place] {
		order.Quantity = b.unitsOf(it, place, order)
		due := b.timeOf(order.Due)
		if due != nil && order.Due.Before(b.calendar.Today) && b.calendar.Until(order.Due) < 0 {
			overdue += order.Quantity
		}
		orders = append(orders, Dated{order.Quantity, due})
		detailed += order.Quantity
	}
	if overdue > 0 {
		it.flag("%v on order is overdue, and counts as arriving now; check that it is still coming",
			result.Round(overdue))
	}
	if rest := result.Round(total - detailed); rest > result.RoundingError*detailed {
		orders = append(orders, Dated{Quantity: rest})
		if b.OpenOrders != nil {
			it.flag("it has %v more on order than --open-orders lists, which counts too", rest)
		}
	}
	return orders
}

// unitsOf returns the single units of an order.
func (b *builder) unitsOf(it *Item, place int, order purchases.OpenOrder) float64 {
	if !order.InPacks {
		return order.Quantity
	}
	if size := b.attributes(place).PackSize; size != nil && *size > 0 {
		return order.Quantity * *size
	}
	it.flag("an order of %v packs counts as single units, because the item has no pack size", order.Quantity)
	return order.Quantity
}

// customerOrdersOf returns the firm demand of a series: the table's, and the sales lines from today on. An order
// without a date is due today.
func (b *builder) customerOrdersOf(it *Item, place int) (orders []Dated) {
	for _, order := range b.customerOrders.Of[place] {
		orders = append(orders, Dated{b.unitsOf(it, place, order), cmp.Or(b.timeOf(order.Due), new(0.0))})
	}
	for i, quantity := range b.Demand.Items[place].Ahead {
		if quantity > 0 {
			orders = append(orders, Dated{quantity, b.timeOf(b.Demand.AheadDates[i])})
		}
	}
	return orders
}

// timeOf returns the time from today until a date, and 0 if that has passed. It is nil if there is no date, or the
// history has none.
func (b *builder) timeOf(date time.Time) *float64 {
	if date.IsZero() || !b.calendar.HasDates() {
		return nil
	}
	return new(max(0, b.calendar.Until(date)))
}
