package forecast

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Under lost sales, a policy does well that orders the stock expected on the day of delivery up to one level
// (van Jaarsveld and Arts call it the projected inventory level). An empty shelf forgets the demand that it has
// turned away, so that stock is more certain than the demand of the lead time is. This file finds by how much, for
// normal demand, and turns that into an item with backorders whose lead time is shorter.

// A steadyState is what ordering up to a projected stock leads to. Its unit is the sd of one review period's demand.
type steadyState struct {
	safety   float64 // the projected stock, less the demand of a review period
	variance float64 // of the stock at delivery
	lost     float64 // in a review period
}

// settle returns the steady state for a lead time of so many review periods.
func settle(safety, lead float64) steadyState {
	const rounds = 4 // each brings the loss about three times nearer
	_, lost := moments{mean: safety}.less(moments{variance: 1})
	s := steadyState{safety: safety, lost: lost}
	for range rounds {
		// The orders on their way are the sales, which fall short of the demand by what is lost.
		left := moments{mean: safety + s.lost}
		for ahead := lead; ahead > 0; ahead-- {
			left, _ = left.less(moments{s.lost * min(1, ahead), min(1, ahead)})
		}
		s.variance = left.variance
		_, s.lost = moments{safety, s.variance}.less(moments{variance: 1})
	}
	return s
}

// lostSalesLevel returns the level for an item that orders at every review. It counts the demand that will be lost
// before the delivery as if it were stock.
func (c *Cover) lostSalesLevel() (level float64) {
	item := c.item
	if shortage := item.Costs.Shortage; shortage > 0 {
		holding := max(item.Costs.Holding*c.review, (1-mostService)*shortage)
		steady := c.lowestSteadyState(func(at, above steadyState) bool {
			return (holding+shortage)*(at.lost-above.lost) <= holding*(above.safety-at.safety)
		})
		// With backorders, this cost gives the same chance of running out.
		served := min(distuv.UnitNormal.CDF(steady.safety/math.Sqrt(steady.variance+1)), mostService)
		cover, skipped := c.withBackorders(steady)
		cover.item.FillRateTarget = 0
		cover.item.Costs.Shortage = holding * served / (1 - served)
		if floor := cover.floor(positions{}); floor > 0 {
			level = floor + skipped
		}
	}
	if item.FillRateTarget == 0 || c.rate == 0 {
		return level
	}
	allowed := (1 - min(item.FillRateTarget, mostService)) * c.rate
	sd := c.toNext.sd / math.Sqrt(item.LeadMean/c.review+1)
	steady := c.lowestSteadyState(func(at, _ steadyState) bool { return at.lost*sd <= allowed*c.review })
	cover, skipped := c.withBackorders(steady)
	cover.item.Costs.Shortage = 0
	floor := cover.floor(positions{})
	if floor == 0 {
		return level
	}
	// The stock at delivery is no whole number, so the level need not be one either.
	unmet := cover.unmet(positions{}, floor)
	spare := (allowed - unmet) / (cover.unmet(positions{}, floor-cover.step) - unmet)
	least := c.toDelivery.mean + c.step*(0.5+negligible) // at which an empty shelf orders
	return max(level, least, floor-cover.step*min(max(spare, 0), 1)+skipped)
}

// lowestSteadyState returns the steady state with the least safety stock that is enough. The test is also given the
// state with slightly more safety stock, so that it can weigh what more stock would gain.
func (c *Cover) lowestSteadyState(enough func(at, above steadyState) bool) steadyState {
	const (
		// The bisection's bracket and its final width, in sds of one review period's demand.
		leastSafety = -10.0
		mostSafety  = 30.0
		precision   = 0.01
		// After so many review periods, the stock no longer depends on its start.
		longestLead = 50
	)
	lead := min(c.item.LeadMean/c.review, longestLead)
	low, high := leastSafety, mostSafety
	for high-low > precision {
		middle := (low + high) / 2
		if enough(settle(middle, lead), settle(middle+precision, lead)) {
			high = middle
		} else {
			low = middle
		}
	}
	return settle(high, lead)
}

// withBackorders returns the cover of an equivalent item with backorders. Its lead time is shortened until the demand
// in it has the steady state's variance. The second result is the expected demand of the time that is cut off.
func (c *Cover) withBackorders(steady steadyState) (cover *Cover, skipped float64) {
	item := c.item
	item.LeadMean = min(steady.variance*c.review, item.LeadMean)
	skipped = c.forecast.Mean(c.item.LeadMean - item.LeadMean)
	shorter := *c.forecast
	shorter.Demand = []float64{max(0, c.toNext.mean-skipped) / (item.LeadMean + c.review)}
	return NewCover(item, &shorter, c.review), skipped
}
