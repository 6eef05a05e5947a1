package main

import (
	"fmt"
	"math"
	"strings"
)

// pointPeriods is the work of each network, which is that of `simulate` on 3,000 replications of the item.
const pointPeriods = 3000 * periods

// network returns the time of one point's period, in a depot whose shops are each the item. The depot is short in
// about a fifth of the periods.
func (w workloads) network(points int) measure {
	const shop = `  shop1:
    supplier: depot
    demand: {distribution: normal, mean: 220, sd: 28}
    lead_time: {distribution: normal, mean: 5, sd: 1}
    costs: {order: 3, review: 0.1, holding: 0.062, backorder: 0.29}
    policy: {name: order-up-to, params: {order_up_to: 1498}}
`
	const depot = "  depot: {lead_time: 2, costs: {holding: 0.03}, " +
		"policy: {name: order-up-to, params: {order_up_to: %.0f}}}\n"
	shops := float64(points - 1)
	var text strings.Builder
	fmt.Fprintf(&text, "run: {periods: %d, warmup: 0, replications: %d}\n", periods, pointPeriods/periods/points)
	fmt.Fprintf(&text, "stock_points:\n"+depot+shop, 2*220*shops+0.84*28*math.Sqrt(2*shops))
	for i := 2; i < points; i++ {
		fmt.Fprintf(&text, "  shop%d: {same_as: shop1}\n", i)
	}
	w.scenario = w.write(fmt.Sprint("network", points, ".yaml"), text.String())
	return cpuPer(pointPeriods, w.restock("simulate")...)
}

func (w workloads) networkRows() []row {
	ten := w.network(10)
	thousand := w.network(1000)
	return []row{
		{"a point's period in a network of 10", "it / a day of simulate", ten, w.simulate(3000)},
		{"a point's period in a network of 1,000", "it / a day of simulate", thousand, w.simulate(3000)},
		{"a point's period in a network of 100", "it / in one of 10", w.network(100), ten},
		{"the same in a network of 1,000", "it / in one of 10", thousand, ten},
	}
}
