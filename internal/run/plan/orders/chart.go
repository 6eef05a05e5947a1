package orders

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/restock-sim/restock/internal/result"
)

// Chart returns the stock from today on, with and without an order of some size.
func (o *Order) Chart(quantity float64) *result.StockChart {
	chart := &result.StockChart{Deliveries: []result.Delivery{}}
	lots := lotsOf(o.Item, o.window)
	for _, lot := range lots {
		if lot.isOnOrder {
			chart.Deliveries = append(chart.Deliveries,
				result.Delivery{At: o.onChart(lot.arrives), Quantity: lot.quantity})
		}
	}
	arrival := o.window.Arrival
	chart.Order = result.Delivery{At: o.onChart(arrival), Quantity: quantity}
	ordered := lot{quantity: quantity, arrives: arrival, expires: arrival + cmp.Or(o.Item.ShelfLife, math.Inf(1))}
	lots = slices.Insert(lots, sort.Search(len(lots), func(i int) bool { return lots[i].arrives > arrival }), ordered)
	line := func(stock projection) (points [][2]float64) {
		for _, m := range stock {
			points = append(points, [2]float64{o.onChart(m.time), m.net})
		}
		return points
	}
	chart.Without = line(o.stock)
	chart.With = line(project(o.Item, o.path, lots, o.beneath, o.window.Next))
	return chart
}

// onChart counts a time from the start of today's period.
func (o *Order) onChart(time float64) float64 { return time + o.path.Elapsed }
