package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/purchases"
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
func (r *Request) setStock(it *Item, listed itemlist.Attributes) {
	if !r.tables.hasStock {
		return
	}
	note := func(format string, args ...any) { it.Exceptions = append(it.Exceptions, fmt.Sprintf(format, args...)) }
	figures := listed
	if row := r.tables.stock.Of[it.place]; row != nil {
		figures = row.Attributes
	}
	if figures.Problem != "" {
		note("it gets no order, because its stock cannot be read: %s", figures.Problem)
		return
	}
	if figures.OnHand == nil {
		note("it gets no order, because it has no figure for its stock on hand; write 0 if there is none")
		return
	}
	none := new(0.0)
	stock := &Stock{OnHand: *figures.OnHand, Backlog: *cmp.Or(figures.Backlog, none)}
	if stock.OnHand < 0 {
		note("its stock is %v, which counts as a backlog", stock.OnHand)
		// A system that shows both may well mean the same units.
		stock.Backlog = max(stock.Backlog, -stock.OnHand)
		stock.OnHand = 0
	}

	var detailed, overdue float64
	for _, order := range r.tables.openOrders.Of[it.place] {
		due := r.periodsUntil(order)
		if due != nil && *due < 0 {
			overdue += order.Quantity
			*due = 0
		}
		stock.Orders = append(stock.Orders, OpenOrder{order.Quantity, due})
		detailed += order.Quantity
	}
	if overdue > 0 {
		note("%v on order is overdue, and counts as arriving now; check that it is still coming", sixDigits(overdue))
	}
	// A total on order and a list of the orders are the same goods.
	if rest := sixDigits(*cmp.Or(figures.OnOrder, listed.OnOrder, none) - detailed); rest > roundingError*detailed {
		stock.Orders = append(stock.Orders, OpenOrder{Quantity: rest})
		if r.OpenOrders != nil {
			note("it has %v more on order than --open-orders lists, which counts too", rest)
		}
	}
	never := new(math.Inf(1))
	slices.SortStableFunc(stock.Orders, func(a, b OpenOrder) int {
		return cmp.Compare(*cmp.Or(a.Due, never), *cmp.Or(b.Due, never))
	})
	it.Stock = stock
}

// periodsUntil returns the time from today until an order is due, or nil if it or the history has no dates.
func (r *Request) periodsUntil(order purchases.OpenOrder) *float64 {
	period, dated := r.Demand.Index(order.Due)
	if order.Due.IsZero() || !dated {
		return nil
	}
	start, _ := r.Demand.Start(period)
	end, _ := r.Demand.Start(period + 1)
	within := float64(max(order.Due.Sub(start), time.Duration(0))) / float64(end.Sub(start))
	return new(float64(period-len(r.Demand.Labels)) + within)
}
