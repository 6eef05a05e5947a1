package forecast

import (
	"math"
	"sort"
)

// floor returns the cheapest level, 0 or more, that meets the fill-rate target.
func (c *Cover) floor(above positions) float64 {
	serves := func(floor float64) bool { return c.servesEnough(above, floor) }
	highest := c.lowest(func(floor float64) bool { return c.cheapEnough(above, floor) && serves(floor) })
	if c.item.Costs.Shortage == 0 || c.item.Rules.LostSales || c.toDelivery.mean == 0 {
		return highest
	}
	if c.item.FillRateTarget == 0 {
		return c.cheapest(above, 0, highest)
	}
	return c.cheapest(above, c.lowest(serves), highest)
}

// rates returns what a unit costs for a period on the shelf, and for a period in the backlog.
func (c *Cover) rates() (holding, backorder float64) {
	costs := c.item.Costs
	if !c.item.Rules.LostSales {
		backorder = costs.Backorder
	}
	if backorder+costs.Shortage == 0 && c.item.FillRateTarget == 0 {
		return 1 - usualService, usualService
	}
	return max(costs.Holding, (1-mostService)*(backorder+costs.Shortage)), backorder
}

// cheapEnough reports whether one more step of stock would cost at least as much as it can save. It charges the
// shortage cost on all the backlog before a delivery, which is exact if none is left from the delivery before.
func (c *Cover) cheapEnough(above positions, floor float64) bool {
	holding, backorder := c.rates()
	shortage := c.item.Costs.Shortage
	if backorder+shortage == 0 {
		return true
	}
	// The stock on hand is the position, less the demand, plus the backlog.
	saved := (holding + backorder) * (c.meanBacklog(above, floor) - c.meanBacklog(above, floor+c.step))
	if shortage > 0 {
		saved += shortage * (above.backlog(c.toNext, floor) - above.backlog(c.toNext, floor+c.step)) / c.review
	}
	return saved <= holding*c.step*(1+negligible)
}

// A trial is a level, in steps, with the cost that rises with the level and the cost that falls.
type trial struct{ steps, holding, shortage float64 }

func (t trial) cost() float64 { return t.holding + t.shortage }

// cheapest returns the level between two that costs least, where a unit that is not served at once is charged only
// once. That cost can have several minima, so it halves the range, and skips each part that cannot beat the best: none
// of its levels holds less than its lowest, or runs short less than its highest.
func (c *Cover) cheapest(above positions, lowest, highest float64) float64 {
	holding, backorder := c.rates()
	try := func(steps float64) trial {
		floor := steps * c.step
		backlog := c.meanBacklog(above, floor)
		short := backorder*backlog + c.item.Costs.Shortage*c.unmet(above, floor)
		return trial{steps, holding * (floor + backlog), short}
	}
	low, high := try(math.Round(lowest/c.step)), try(math.Round(highest/c.step))
	best := high
	if low.cost() < best.cost() {
		best = low
	}
	var search func(low, high trial)
	search = func(low, high trial) {
		if high.steps-low.steps <= 1 || low.holding+high.shortage >= best.cost() {
			return
		}
		middle := try(math.Floor((low.steps + high.steps) / 2))
		if middle.cost() < best.cost() {
			best = middle
		}
		search(middle, high)
		search(low, middle)
	}
	search(low, high)
	return best.steps * c.step
}

func (c *Cover) servesEnough(above positions, floor float64) bool {
	target := min(c.item.FillRateTarget, mostService)
	return target == 0 || c.unmet(above, floor) <= (1-target)*c.rate*(1+negligible)
}

// lowest returns the lowest level, 0 or more, that is enough. Every higher one must be enough too.
func (c *Cover) lowest(enough func(level float64) bool) float64 {
	const mostDoublings = 40
	stride := math.Ceil(max(c.toNext.sd, c.step) / c.step)
	low := -1.0
	high := math.Round(c.toNext.mean / c.step)
	for i := 0; i < mostDoublings && !enough(high*c.step); i++ {
		low = high
		high += stride
		stride *= 2
	}
	steps := sort.Search(int(high-low-1), func(i int) bool { return enough((low + 1 + float64(i)) * c.step) })
	return (low + 1 + float64(steps)) * c.step
}
