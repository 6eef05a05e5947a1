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

// A Stock is an item's real state at the start of today's period.
type Stock struct {
	OnHand, Backlog float64
	Orders          []OpenOrder // the earliest first
}

// An OpenOrder is a quantity on its way.
type OpenOrder struct {
	Quantity float64
	// Due is the time from today until its date, in periods. It is 0 if the order is overdue, and nil without a date.
	Due *float64
}

// setStock gives an item its stock, if the tables have a figure for it. A table of stock counts before the item list.
func (b *builder) setStock(it *Item, place int, listed itemlist.Attributes) {
	if !b.hasStock {
		return
	}
	figures := listed
	if row := b.stock.Of[place]; row != nil {
		figures = row.Attributes
	}
	if figures.Problem != "" {
		it.flag("it gets no order, because its stock cannot be read: %s", figures.Problem)
		return
	}
	if figures.OnHand == nil {
		it.flag("it gets no order, because it has no figure for its stock on hand; write 0 if there is none")
		return
	}
	none := new(0.0)
	stock := &Stock{OnHand: *figures.OnHand, Backlog: *cmp.Or(figures.Backlog, none)}
	if stock.OnHand < 0 {
		it.flag("its stock is %v, which counts as a backlog", stock.OnHand)
		// A system that shows both may well mean the same units.
		stock.Backlog = max(stock.Backlog, -stock.OnHand)
		stock.OnHand = 0
	}

	var detailed, overdue float64
	for _, order := range b.openOrders.Of[place] {
		due := b.periodsUntil(order)
		if due != nil && *due < 0 {
			overdue += order.Quantity
			*due = 0
		}
		stock.Orders = append(stock.Orders, OpenOrder{order.Quantity, due})
		detailed += order.Quantity
	}
	if overdue > 0 {
		it.flag("%v on order is overdue, and counts as arriving now; check that it is still coming", result.Round(overdue))
	}
	// A total on order and a list of the orders are the same goods.
	if rest := result.Round(*cmp.Or(figures.OnOrder, listed.OnOrder, none) - detailed); rest > result.RoundingError*detailed {
		stock.Orders = append(stock.Orders, OpenOrder{Quantity: rest})
		if b.OpenOrders != nil {
			it.flag("it has %v more on order than --open-orders lists, which counts too", rest)
		}
	}
	never := new(math.Inf(1))
	slices.SortStableFunc(stock.Orders, func(a, b OpenOrder) int {
		return cmp.Compare(*cmp.Or(a.Due, never), *cmp.Or(b.Due, never))
	})
	it.Stock = stock
}

// periodsUntil returns the time from today until an order is due, or nil if it or the history has no dates.
func (b *builder) periodsUntil(order purchases.OpenOrder) *float64 {
	period, dated := b.Demand.Index(order.Due)
	if order.Due.IsZero() || !dated {
		return nil
	}
	start, _ := b.Demand.Start(period)
	end, _ := b.Demand.Start(period + 1)
	within := float64(max(order.Due.Sub(start), time.Duration(0))) / float64(end.Sub(start))
	return new(float64(period-len(b.Demand.Labels)) + within)
}
