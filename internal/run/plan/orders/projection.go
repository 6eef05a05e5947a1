package orders

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/choices"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// A lot is goods on the shelf or on their way. Its times are in periods from the start of today.
type lot struct {
	quantity         float64
	arrives, expires float64
	isOnOrder        bool
	wasted           float64 // at its expiry, as the projection finds
}

// lotsOf returns an item's goods in the order of their arrival, and on the shelf in that of their expiry. Stock without
// a date of expiry is taken to be fresh, and an order without a date to arrive in the period before a new one would.
func lotsOf(item *catalogue.Item, window options.Window) (lots []lot) {
	life := cmp.Or(item.ShelfLife, math.Inf(1))
	undated := item.Stock.OnHand
	for _, batch := range item.Stock.Batches {
		lots = append(lots, lot{quantity: batch.Quantity, expires: max(0, *batch.Due)})
		undated -= batch.Quantity
	}
	lots = append(lots, lot{quantity: max(0, undated), expires: life})
	for _, order := range item.Stock.Orders {
		due := *cmp.Or(order.Due, new(max(0, math.Ceil(window.Arrival)-1)))
		lots = append(lots, lot{quantity: order.Quantity, arrives: due, expires: due + life, isOnOrder: true})
	}
	slices.SortStableFunc(lots, func(a, b lot) int {
		return cmp.Or(cmp.Compare(a.arrives, b.arrives), cmp.Compare(a.expires, b.expires))
	})
	return lots
}

// A moment is the stock at one time, with all that has happened to it since today. From one moment to the next, stock
// changes evenly.
type moment struct {
	time, net                              float64
	forecast, firm, received, lost, wasted float64
}

// balance returns the net stock as it would be if all customers waited.
func (m moment) balance() float64 { return m.net - m.lost }

// A projection is an item's stock from today on, if it sells as forecast. Each time has two moments: one before the
// deliveries, the expiries and the customers' orders of that time, and one after them.
type projection []moment

// project follows some lots through the demand, and sets what each of them wastes. It has moments at the marks too.
// A depot's is that of its whole chain.
func project(
	item *catalogue.Item, path options.Path, lots []lot, beneath choices.Beneath, marks ...float64,
) (moments projection) {
	firm := firmOrders(item, beneath)
	share := forecastShares(path, item.Stock.CustomerOrders)
	var stock forecast.Projection
	stock.Reset(item.Model.Rules, 0)
	now := moment{}
	record := func() {
		now.net = stock.NetStock()
		now.lost = stock.Lost
		now.wasted = stock.Wasted
		moments = append(moments, now)
	}
	coming := lots
	for _, time := range timesOf(path, lots, firm, marks) {
		demand := (path.Until(time) - path.Until(now.time)) * share(now.time)
		if left := stock.NetStock(); left > 0 && left < demand { // the line bends here if sales are lost
			now.time += (time - now.time) * left / demand
			now.forecast += left
			demand -= left
			stock.Sell(left, 0)
			record()
		}
		stock.Sell(demand, 0)
		now.time = time
		now.forecast += demand
		record()

		for ; len(coming) > 0 && coming[0].arrives == time; coming = coming[1:] {
			stock.Receive(coming[0].quantity, coming[0].expires)
			if coming[0].isOnOrder {
				now.received += coming[0].quantity
			}
		}
		expire(&stock, lots, time)
		owed := 0.0
		if time == 0 {
			owed = item.Stock.Backlog + item.Stock.Reserved + max(0, beneath.Onward-beneath.Stock)
			if more := beneath.Stock - beneath.Onward; more > 0 {
				stock.Receive(more, math.Inf(1))
			}
		}
		for ; len(firm) > 0 && *firm[0].Due == time; firm = firm[1:] {
			owed += firm[0].Quantity
			now.firm += firm[0].Quantity
		}
		stock.Sell(owed, 0)
		record()
	}
	return moments[1:] // before anything has happened, the shelf is empty
}

// firmOrders returns those of an item's own customers and of the places below it, the earliest first.
func firmOrders(item *catalogue.Item, beneath choices.Beneath) []catalogue.Dated {
	all := slices.Concat(item.Stock.CustomerOrders, beneath.Firm)
	slices.SortStableFunc(all, func(a, b catalogue.Dated) int { return cmp.Compare(*a.Due, *b.Due) })
	return all
}

// timesOf returns the times at which something happens, in order, as far as the forecast and the marks reach.
func timesOf(path options.Path, lots []lot, firm []catalogue.Dated, marks []float64) []float64 {
	horizon := slices.Max(append([]float64{path.Horizon()}, marks...))
	times := append([]float64{0, max(0, path.End)}, marks...)
	for period := range path.Periods {
		times = append(times, float64(period+1)-path.Elapsed)
	}
	for _, lot := range lots {
		times = append(times, lot.arrives, lot.expires)
	}
	for _, order := range firm {
		times = append(times, *order.Due)
	}
	times = slices.DeleteFunc(times, func(time float64) bool { return time > horizon })
	slices.Sort(times)
	return slices.Compact(times)
}

// forecastShares returns the function for the share of the forecast that is left at a time. Customers' orders use up
// the forecast of their period.
func forecastShares(path options.Path, firm []catalogue.Dated) func(time float64) float64 {
	periodOf := func(time float64) float64 { return math.Floor(time + path.Elapsed + result.RoundingError) }
	ordered := map[float64]float64{}
	for _, order := range firm {
		ordered[periodOf(*order.Due)] += order.Quantity
	}
	return func(time float64) float64 {
		period := periodOf(time)
		if ordered[period] == 0 {
			return 1
		}
		expected := path.Until(period+1-path.Elapsed) - path.Until(max(0, period-path.Elapsed))
		return 1 - ordered[period]/max(expected, ordered[period])
	}
}

// expire throws away what expires at a time, and charges it to the lots that do.
func expire(stock *forecast.Projection, lots []lot, time float64) {
	before := stock.Wasted
	stock.Expire(time)
	for i, left := len(lots)-1, stock.Wasted-before; i >= 0 && left > 0; i-- {
		if lots[i].expires == time {
			lots[i].wasted = min(left, lots[i].quantity)
			left -= lots[i].wasted
		}
	}
}

// at returns the first moment of a time that the projection has.
func (p projection) at(time float64) moment {
	return p[min(len(p)-1, sort.Search(len(p), func(i int) bool { return p[i].time >= time }))]
}

// runsOut returns the time at which the stock is used up, if by the projection's end more than a slack is missing.
func (p projection) runsOut(slack float64) (time float64, found bool) {
	short := slices.IndexFunc(p, func(m moment) bool { return m.balance() < -slack })
	if short < 0 {
		return 0, false
	}
	for short > 0 && p[short-1].balance() < -result.RoundingError {
		short--
	}
	return p[max(0, short-1)].time, true
}
