package choices

import (
	"cmp"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// This file finds the prices at which a whole catalogue meets one target, or keeps to a limit on its stock. With one
// price of a shortage for all items, no stock could be moved from one to another to serve more for the same cost.

// A Ladder is what an item would cost and serve at some levels from 0 up.
type Ladder struct {
	Member
	rungs []forecast.Expectation
	own   int // the rung that its own costs and target call for
}

// NewLadder returns an item's ladder. Its rungs lie close where the fill rate changes most.
func NewLadder(m Member) Ladder {
	const (
		rungsInSD   = 4
		tailGrowth  = 0.15 // of the safety stock, from one rung to the next
		unmetAtTop  = 1e-4
		lowestInSDs = 2
		mostRungs   = 100
	)
	l := Ladder{Member: m}
	cover := m.Cover()
	own, upTo := cover.Levels(1)
	gap := upTo - own
	if m.FillRateTarget+m.Costs.Backorder+m.Costs.Shortage == 0 {
		own = 0
	}
	mean, sd := m.Forecast.Mean(m.LeadMean+m.Review), m.Forecast.SD(m.LeadMean+m.Review)
	lowest := min(m.Forecast.Mean(m.LeadMean), mean-gap) - lowestInSDs*sd
	for level := 0.0; len(l.rungs) < mostRungs; {
		rung := cover.Expect(level, level+gap)
		if level == own {
			l.own = len(l.rungs)
		}
		l.rungs = append(l.rungs, rung)
		if level >= own && rung.Unmet <= unmetAtTop*rung.Demand {
			break
		}
		far := max(level-mean, mean-level-sd)
		next := max(lowest, level+max(m.Unit(), sd/rungsInSD, tailGrowth*far))
		if m.Forecast.WholeUnits {
			next = math.Round(next)
		}
		if level < own {
			next = min(next, own)
		}
		level = next
	}
	return l
}

// Ladders are those of a catalogue.
type Ladders []Ladder

// at returns the catalogue's stock and service under a price of shortage. With floors, no item goes below its own rung.
// Without them, its own costs of running out do not count either.
func (all Ladders) at(prices options.Prices, hasFloors bool) result.Tradeoff {
	var value float64
	var served result.Outcome
	for i := range all {
		l := &all[i]
		weight := prices.Weight(l.Item)
		shortage := prices.Shortage * weight
		cost := func(e forecast.Expectation) float64 { return l.Costs.Holding*e.OnHand + shortage*e.Unmet }
		rungs := l.rungs
		if hasFloors {
			cost = func(e forecast.Expectation) float64 { return e.Cost + shortage*e.Unmet }
			rungs = rungs[l.own:]
		}
		best := slices.MinFunc(rungs, func(a, b forecast.Expectation) int { return cmp.Compare(cost(a), cost(b)) })
		value += l.Item.UnitValue() * best.OnHand
		served.Add(result.Outcome{Demand: weight * best.Demand, Unmet: weight * best.Unmet})
	}
	return result.Tradeoff{StockValue: value, FillRate: served.FillRate}
}

// priceRange is how far above and below a catalogue's usual cost of holding a price is looked for.
const priceRange = 1e9

// usualHolding returns the mean cost of holding a unit, over what a unit counts as.
func (all Ladders) usualHolding(weight func(*catalogue.Item) float64) float64 {
	var holding, weights float64
	for _, l := range all {
		holding += l.Costs.Holding
		weights += weight(l.Item)
	}
	return cmp.Or(holding, 1) / cmp.Or(weights, 1)
}

// lowestPrice returns about the lowest price that is enough, in so many halvings of a range around a usual one.
func lowestPrice(usual, factor float64, halvings int, isEnough func(price float64) bool) float64 {
	low, high := usual/factor, usual*factor
	for range halvings {
		if middle := math.Sqrt(low * high); isEnough(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// ForTarget returns the prices with the cost of a shortage at which the catalogue reaches a fill rate.
func (all Ladders) ForTarget(prices options.Prices, fillRate float64) options.Prices {
	const halvings = 24
	prices.Shortage = lowestPrice(all.usualHolding(prices.Weight), priceRange, halvings, func(price float64) bool {
		prices.Shortage = price
		return all.at(prices, true).FillRate >= fillRate
	})
	return prices
}

// StockValue returns what the stock is worth under some prices.
func (all Ladders) StockValue(prices options.Prices) (value float64) {
	for _, l := range all {
		value += l.Item.UnitValue() * l.At(prices, l.Item).Best().OnHand
	}
	return value
}

// ForLimit returns the prices with the further cost of holding at which the stock is worth no more than a limit. A
// higher cost of holding shrinks the lots too, so the rungs will not do.
func (all Ladders) ForLimit(prices options.Prices, limit float64) options.Prices {
	const factor, halvings = 1e4, 14
	if all.StockValue(prices) <= limit {
		return prices
	}
	usual := all.usualHolding((*catalogue.Item).UnitValue)
	prices.Holding = lowestPrice(usual, factor, halvings, func(price float64) bool {
		prices.Holding = price
		return all.StockValue(prices) <= limit
	})
	return prices
}

// Curve returns the most that the catalogue can serve with each value of its stock, from half of its demand up.
func (all Ladders) Curve(byValue, hasFloors bool) *result.Frontier {
	const pricesInTenfold, leastShown = 8, 0.5
	curve := &result.Frontier{ByValue: byValue, HasFloors: hasFloors}
	prices := options.Prices{ByValue: byValue}
	usual := all.usualHolding(prices.Weight)
	for price := usual / math.Cbrt(priceRange); price < usual*priceRange; price *= math.Pow(10, 1.0/pricesInTenfold) {
		prices.Shortage = price
		point := all.at(prices, hasFloors)
		point = result.Tradeoff{StockValue: result.Round(point.StockValue), FillRate: result.Round(point.FillRate)}
		if point.FillRate >= leastShown && !slices.Contains(curve.Points, point) {
			curve.Points = append(curve.Points, point)
		}
		if point.FillRate >= mostShown {
			break
		}
	}
	return curve
}

// mostShown ends a curve, before the stock for the last few units dwarfs the rest.
const mostShown = 0.998

// AreAboveTarget reports whether the items' own costs and targets already give a fill rate.
func (all Ladders) AreAboveTarget(byValue bool, fillRate float64) bool {
	return all.at(options.Prices{ByValue: byValue}, true).FillRate >= fillRate
}
