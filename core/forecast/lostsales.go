package forecast

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory"
)

// Under lost sales, a policy does well that orders the stock expected on the day of delivery up to one level
// (van Jaarsveld and Arts call it the projected inventory level). An empty shelf forgets the demand that it has
// turned away, so that stock is more certain than the demand of the lead time is. This file finds by how much, for
// normal demand, and turns that into an item with backorders whose lead time is shorter.

// A shelf is an uncertain stock, taken to be normal.
type shelf struct{ mean, variance float64 }

// sell takes demand from the shelf, which never goes below 0. The moments of max(0, X) are those of Clark (1961).
func (s shelf) sell(mean, variance float64) (left shelf, lost float64) {
	s.mean -= mean
	s.variance += variance
	left.mean = max(0, s.mean)
	if s.variance > 0 {
		sd := math.Sqrt(s.variance)
		positive := distuv.UnitNormal.CDF(s.mean / sd)
		edge := sd * distuv.UnitNormal.Prob(s.mean/sd)
		left.mean = s.mean*positive + edge
		left.variance = max(0, (s.mean*s.mean+s.variance)*positive+s.mean*edge-left.mean*left.mean)
	}
	return left, left.mean - s.mean
}

// LostBeforeDelivery returns the demand that is expected to be lost before an order placed now can arrive. An order
// need not make that up.
func LostBeforeDelivery(state *inventory.State, leadTime float64) (lost float64) {
	forecast := state.Forecast()
	left := shelf{mean: state.OnHand()}
	now := 0.0
	sellUntil := func(time float64) {
		if time <= now {
			return
		}
		variance := math.Pow(forecast.SD(time), 2) - math.Pow(forecast.SD(now), 2)
		demand := forecast.Mean(time) - forecast.Mean(now)
		after, more := left.sell(demand, variance)
		// A normal distribution is a poor guide to a slow mover, of which it would lose more than there is.
		more = min(more, demand)
		after.mean = left.mean - demand + more
		left = after
		lost += more
		now = time
	}
	for _, order := range state.OpenOrders() {
		sellUntil(min(leadTime-order.Age, leadTime))
		left.mean += order.Quantity
	}
	sellUntil(leadTime)
	return lost
}

// A steadyState is what ordering up to a projected stock leads to. Its unit is the sd of one review period's demand.
type steadyState struct {
	safety   float64 // the projected stock, less the demand of a review period
	variance float64 // of the stock at delivery
	lost     float64 // in a review period
}

// settle returns the steady state for a lead time of so many review periods.
func settle(safety, lead float64) steadyState {
	const rounds = 4 // each brings the loss about three times nearer
	_, lost := shelf{mean: safety}.sell(0, 1)
	s := steadyState{safety: safety, lost: lost}
	for range rounds {
		// The orders on their way are the sales, which fall short of the demand by what is lost.
		left := shelf{mean: safety + s.lost}
		for ahead := lead; ahead > 0; ahead-- {
			left, _ = left.sell(s.lost*min(1, ahead), min(1, ahead))
		}
		s.variance = left.variance
		_, s.lost = shelf{safety, s.variance}.sell(0, 1)
	}
	return s
}

// lostSalesLevel returns the level for an item that orders at every review. It counts the demand that will be lost
// before the delivery as if it were stock.
func (c *Cover) lostSalesLevel() float64 {
	const (
		leastSafety, mostSafety, precision = -3.0, 30.0, 0.01
		longestLead                        = 50 // review periods; the stock has long forgotten its start by then
	)
	item := c.item
	lead := item.LeadMean / c.review
	sd := c.toNext.sd / math.Sqrt(lead+1)
	holding := item.Costs.Holding * c.review
	enough := func(safety float64) bool {
		lost := settle(safety, min(lead, longestLead)).lost
		saved := lost - settle(safety+precision, min(lead, longestLead)).lost
		cheap := item.Costs.Shortage == 0 || (holding+item.Costs.Shortage)*saved <= holding*precision
		return cheap && (item.FillRateTarget == 0 || lost*sd <= (1-item.FillRateTarget)*c.rate*c.review)
	}
	low, high := leastSafety, mostSafety
	for high-low > precision {
		if middle := (low + high) / 2; enough(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	steady := settle(high, min(lead, longestLead))

	// The item with backorders has the same variance to cover, and the same chance of running out.
	item.LeadMean = min(steady.variance, lead) * c.review
	if item.Costs.Shortage > 0 && item.FillRateTarget == 0 {
		served := min(distuv.UnitNormal.CDF(steady.safety/math.Sqrt(steady.variance+1)), mostService)
		item.Costs.Shortage = holding * served / (1 - served)
	}
	skipped := c.item.LeadMean - item.LeadMean
	shorter := *c.forecast
	shorter.Demand = []float64{(c.toNext.mean - c.forecast.Mean(skipped)) / (item.LeadMean + c.review)}
	cover := NewCover(item, &shorter, c.review)
	floor := cover.floor(spread{topWeight: 1})
	if floor == 0 {
		return 0
	}
	return floor + c.forecast.Mean(skipped)
}
