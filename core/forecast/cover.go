package forecast

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
)

// A Cover is the demand that an order placed now must cover: that of the lead time, and of the time until the
// next order can arrive. It gives the levels of a min-max policy for it, and what to expect of any such levels.
// It is for one goroutine.
//
// If the position after a review is y, the stock at the end of a later period is y − X, where X is the demand
// since. So the expected backlog is E(X − y)⁺, and the demand that goes unmet between two deliveries is the rise
// of that from the first to the second (Silver, Pyke and Thomas, 2017). The position is taken to be even between
// the two levels, with the extra weight at the upper one that renewal theory gives.
type Cover struct {
	item     inventory.Item
	forecast *inventory.Forecast
	review   float64

	toDelivery *mixture // in the lead time
	toClosings []closing
	toNext     *mixture // in the lead time and a review period

	rate      float64 // the expected demand of a period that the order serves
	topWeight float64 // the units of the gap between the levels that the upper level counts as
	step      float64 // levels are multiples of it
}

// A closing is the demand until the end of a period that the order serves. It stands for a share of those periods.
type closing struct {
	*mixture
	share float64
}

const (
	// mostClosings is the most period ends that a cover looks at.
	mostClosings = 6
	// stepsInSD makes a step of the levels too small to matter.
	stepsInSD = 100
	// finestStep, as a share of the demand to cover, keeps levels to about six digits.
	finestStep = 1e-5
	// usualService is the chance of not running out for an item with neither a cost of running out nor a target.
	usualService = 0.95
	// mostService stands in for a certainty that no level gives.
	mostService = 0.9999
)

// NewCover returns the cover of an item under a forecast. With a review period of 0 it reviews in every period.
func NewCover(item inventory.Item, forecast *inventory.Forecast, reviewPeriod float64) *Cover {
	c := &Cover{item: item, forecast: forecast, review: reviewPeriod}
	if reviewPeriod <= 0 {
		c.review = 1
	}
	if life := item.Rules.ShelfLife; life > 0 {
		c.review = min(c.review, float64(life)) // no order serves the time after it has expired
	}
	lead := item.LeadMean
	served := forecast.Mean(lead+c.review) - forecast.Mean(lead)
	c.rate = served / c.review

	leadVariance := c.leadVariance()
	over := func(periods float64) *mixture {
		if periods == 0 {
			return newMixture(forecast, 0, 0, 0)
		}
		return newMixture(forecast, forecast.Mean(periods), periods, leadVariance/(periods*periods))
	}
	c.toDelivery = over(lead)
	c.toNext = over(lead + c.review)
	// These are the periods' own ends if there are few, and otherwise the middles of groups of them. Stock runs out
	// last, so the groups shrink towards the last period, which is one by itself.
	closings := min(math.Ceil(c.review), mostClosings)
	fromEnd := func(groups float64) float64 {
		if c.review <= mostClosings || groups == 0 {
			return groups * c.review / closings
		}
		return max(groups, math.Pow(c.review, (groups-1)/(closings-1)))
	}
	for group := closings; group > 0; group-- {
		length := fromEnd(group) - fromEnd(group-1)
		demand := c.toNext
		if before := fromEnd(group-1) + max(0, length-1)/2; before > 0 {
			demand = over(lead + c.review - before)
		}
		c.toClosings = append(c.toClosings, closing{demand, length / c.review})
	}

	c.topWeight = 1
	if served > 0 {
		sd := newMixture(forecast, served, c.review, 0).sd
		c.topWeight = (sd*sd/served + served + unit(forecast)) / 2
	}
	c.step = math.Pow10(int(math.Floor(math.Log10(max(c.toNext.sd/stepsInSD, c.toNext.mean*finestStep, negligible)))))
	c.step = max(c.step, unit(forecast))
	return c
}

// unit returns the smallest quantity: 1 for whole units, and otherwise 0.
func unit(forecast *inventory.Forecast) float64 {
	if forecast.WholeUnits {
		return 1
	}
	return 0
}

// leadVariance returns the variance of the time for which orders are outstanding. Where orders may cross, a late
// one is offset by an early one: with an order every c periods and a normal lead time, it is c·sd/√π.
func (c *Cover) leadVariance() float64 {
	sd := c.item.LeadSD
	if c.item.Rules.NoCrossover || c.rate == 0 {
		return sd * sd
	}
	cycle := max(c.review, c.item.Lot()/c.rate, unit(c.forecast)/c.rate)
	return min(sd*sd, cycle*sd/math.SqrtPi)
}

// Levels returns the level to stay at or above, and the level that an order restores. The first is the cheapest
// that meets the item's fill-rate target, for orders of so many economic order quantities. Under lost sales they
// are for the position plus LostBeforeDelivery, and need not be whole.
func (c *Cover) Levels(lots float64) (floor, upTo float64) {
	if c.toNext.mean == 0 {
		return 0, 0
	}
	gap, sellable := c.gap(lots)
	above := c.positions(c.inSteps(min(gap, sellable)))
	if c.item.Rules.LostSales && above.width == 0 && c.toNext.sd > 0 &&
		c.item.Costs.Shortage+c.item.FillRateTarget > 0 {
		floor = c.lostSalesLevel()
		return floor, floor
	}
	floor = c.floor(above)
	if least := c.toDelivery.mean + c.step; floor < least && c.item.Rules.LostSales {
		// The stock at delivery is never expected below 0, so the choice is between ordering then and not at all.
		if !c.worthStocking(above) {
			return 0, 0
		}
		floor = least
	}
	// Where demand dies away, a lot holds what will sell in its time and no more.
	return floor, floor + c.inSteps(min(gap, sellable+max(0, c.toNext.mean-floor)))
}

func (c *Cover) inSteps(quantity float64) float64 { return c.step * math.Round(quantity/c.step) }

// ReorderLevel returns the highest level at which a policy with a floor orders.
func ReorderLevel(floor float64, wholeUnits bool) float64 {
	if wholeUnits {
		return math.Round(floor) - 1
	}
	return floor
}

// Floor is the inverse of ReorderLevel.
func Floor(reorderLevel float64, wholeUnits bool) float64 {
	return reorderLevel - ReorderLevel(0, wholeUnits)
}

// worthStocking reports whether lost sales call for ordering lots of that size at all.
func (c *Cover) worthStocking(above positions) bool {
	costs := c.item.Costs
	lot := above.width + above.topWeight
	return c.item.FillRateTarget > 0 || costs.Shortage*c.rate > costs.Holding*above.width/2+costs.Order*c.rate/lot
}

// gap returns the distance between the levels. An order is larger by the demand that has taken the level below
// the floor, and it is sized for the demand of the time that it will last. The second result is the demand that
// is forecast beyond the cover, for as long as such a lot should last.
func (c *Cover) gap(lots float64) (gap, sellable float64) {
	costs := c.item.Costs
	if costs.Holding == 0 || costs.Order == 0 {
		return 0, 0
	}
	economic := func(rate float64) float64 {
		lot := math.Sqrt(2 * costs.Order * rate / costs.Holding)
		if life := c.item.Rules.ShelfLife; life > 0 {
			lot = min(lot, rate*float64(life)) // more could not be sold in time
		}
		return lots * lot
	}
	lasts := c.review
	if c.rate > 0 {
		lasts = max(lasts, economic(c.rate)/c.rate)
	}
	rate := (c.forecast.Mean(c.item.LeadMean+lasts) - c.toDelivery.mean) / lasts
	if rate <= 0 {
		return 0, 0
	}
	sellable = c.forecast.Mean(c.item.LeadMean+c.review+economic(rate)/rate) - c.toNext.mean
	return max(0, economic(rate)-c.topWeight), sellable
}

// positions say how far above the floor the position is after a review: anywhere below width, or at width with a
// weight of its own.
type positions struct{ width, topWeight float64 }

// positions returns those for a gap between the levels, which the supplier's minimum and packs widen.
func (c *Cover) positions(gap float64) positions {
	rules := c.item.Rules
	s := positions{max(gap, rules.MinOrder-c.topWeight), c.topWeight}
	switch {
	case rules.PackSize <= unit(c.forecast):
	case gap == 0 && rules.MinOrder <= rules.PackSize || s.width+s.topWeight <= rules.PackSize:
		s = positions{width: rules.PackSize}
	case rules.PackRounding == inventory.RoundUp:
		s.width += rules.PackSize / 2
	}
	if c.forecast.WholeUnits {
		s.width = math.Round(s.width)
	}
	return s
}

// backlog returns E(X − y)⁺, averaged over the positions y.
func (s positions) backlog(x *mixture, floor float64) float64 {
	excess, fromFloor := x.losses(floor)
	if s.width == 0 {
		return excess
	}
	excess, fromTop := x.losses(floor + s.width)
	return (fromFloor - fromTop + s.topWeight*excess) / (s.width + s.topWeight)
}

// meanBacklog returns the backlog at the end of a period.
func (c *Cover) meanBacklog(above positions, floor float64) (backlog float64) {
	for _, closing := range c.toClosings {
		backlog += closing.share * above.backlog(closing.mixture, floor)
	}
	return backlog
}

// unmet returns the demand in a period that is not served at once.
func (c *Cover) unmet(above positions, floor float64) float64 {
	return max(0, above.backlog(c.toNext, floor)-above.backlog(c.toDelivery, floor)) / c.review
}
