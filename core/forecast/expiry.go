package forecast

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
)

// An Expiry follows a stock with a shelf life through the coming periods, batch by batch. The zero value is ready to
// use, by one goroutine.
type Expiry struct{ batches []batch }

// A batch is stock that can be sold from one period ahead until another.
type batch struct {
	shelf
	arrives, expires int
}

// BeforeDelivery returns the demand that is expected to be lost, and the stock that is expected to be thrown away,
// before an order placed now can arrive. Each batch and the demand that it passes on are taken to be normal.
func (e *Expiry) BeforeDelivery(state *inventory.State, item inventory.Item) (lost, wasted float64) {
	life := item.Rules.ShelfLife
	lead := int(math.Round(item.LeadMean))
	e.batches = e.batches[:0]
	for _, stock := range state.StockByAge() {
		e.batches = append(e.batches, batch{shelf{mean: stock.Quantity}, 0, life - 1 - stock.Age})
	}
	if len(e.batches) == 0 && state.OnHand() > 0 { // its age is not known
		e.batches = append(e.batches, batch{shelf{mean: state.OnHand()}, 0, life - 1})
	}
	for _, order := range state.OpenOrders() {
		arrives := max(0, lead-int(order.Age))
		e.batches = append(e.batches, batch{shelf{mean: order.Quantity}, arrives, arrives + life - 1})
	}
	forecast := state.Forecast()
	waiting := shelf{mean: state.Backlog()}
	var demandSoFar, varianceSoFar float64
	for period := range lead {
		mean := forecast.Mean(float64(period + 1))
		sd := forecast.SD(float64(period + 1))
		demand := shelf{waiting.mean + mean - demandSoFar, waiting.variance + sd*sd - varianceSoFar}
		demandSoFar = mean
		varianceSoFar = sd * sd
		waiting = e.serve(demand, period, item.Rules.FreshestFirst)
		if item.Rules.LostSales {
			lost += waiting.mean
			waiting = shelf{}
		}
		for _, b := range e.batches {
			if b.expires == period {
				wasted += b.mean
			}
		}
	}
	return lost, wasted
}

// serve takes a period's demand from the batches that are there for it, and returns what they cannot serve.
func (e *Expiry) serve(demand shelf, period int, freshestFirst bool) (unmet shelf) {
	const leastShare = 1e-3 // of the period's demand; less is not worth passing on
	least := leastShare * demand.mean
	for n := 0; n < len(e.batches) && demand.mean > least; n++ {
		b := &e.batches[n]
		if freshestFirst {
			b = &e.batches[len(e.batches)-1-n]
		}
		if b.arrives > period || b.expires < period {
			continue
		}
		passedOn, _ := demand.sell(b.mean, b.variance)
		left, _ := b.sell(demand.mean, demand.variance)
		// A normal distribution is a poor guide to a slow mover, of which it would sell less than nothing.
		passedOn.mean = min(passedOn.mean, demand.mean)
		left.mean = min(left.mean, b.mean)
		b.shelf = left
		demand = passedOn
	}
	return demand
}
