package choices

import (
	"cmp"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// This file sets a depot's level, after Clark and Scarf (1960). The places below it have their levels. When the demand
// of the depot's lead time is more than its own level, they go without the difference, each unit where it is missed
// least. Its level weighs that against holding stock.

// A Place is where one product is held: a shop, a depot, or the shelf for a depot's own customers.
type Place struct {
	// Wants has the costs and the target that the place is to be served by. A depot's is for all the demand below it.
	Wants options.Costing
	Below []*Place
	// Depth is the number of depots above it, and Credit the cost of holding that a unit would have at the nearest.
	Depth  int
	Credit float64
	// LosesSales says that its customers do not wait.
	LosesSales bool

	// Effect is what a shop's figures change by, since its depots run short. For a depot, it is the stock on hand.
	Effect Figures

	floor, upTo float64
	above       float64 // its mean position after an order, from its floor
	rungs       []rung
	cuts        []cut
	local       *localStock
}

// Figures are those of a place, in the mean.
type Figures struct{ OnHand, Backlog, Unmet float64 }

// Cost returns what the figures cost a period.
func (f Figures) Cost(costs inventory.Costs) float64 {
	return costs.Holding*f.OnHand + costs.Backorder*f.Backlog + costs.Shortage*f.Unmet
}

func (f Figures) plus(share float64, more Figures) Figures {
	return Figures{f.OnHand + share*more.OnHand, f.Backlog + share*more.Backlog, f.Unmet + share*more.Unmet}
}

// A rung is a position some way below a place's level.
type rung struct {
	Figures
	lower  float64
	missed float64 // the cost of each unit of the step down to it
	chance float64 // that the step is taken
}

// A cut is one step down of one of the places below a depot.
type cut struct {
	*rung
	units float64
}

// shopsShare is the part of the shortages that a target allows which is left to a place itself. The rest is for its
// depot's running short.
const shopsShare = 2.0 / 3

func tightened(target float64, depots int) float64 {
	if target == 0 {
		return 0
	}
	return 1 - (1-target)*math.Pow(shopsShare, float64(depots))
}

// credit returns the part of a place's cost of holding that counts as paid anyway. Were it all, the depot would send
// out every unit at once, and have none for the shop that then sells more than the others.
func (p *Place) credit() float64 { return min(p.Credit, p.Wants.Costs.Holding/2) }

// Aim returns the costing by which a place's policy is to be set. For a depot, the places below must be Set.
func (p *Place) Aim() options.Costing {
	aim := p.Wants
	if p.Below != nil {
		return aim.ForLevels(p.bestLevels())
	}
	aim.FillRateTarget = tightened(aim.FillRateTarget, p.Depth)
	aim.Costs.Holding -= p.credit()
	if aim.Costs.Backorder > 0 {
		aim.Costs.Backorder += p.credit()
	}
	return aim
}

// Set gives a place the levels that were chosen for its aim.
func (p *Place) Set(aim options.Costing, floor, upTo float64) {
	p.floor, p.upTo = floor, upTo
	cover := aim.Cover()
	p.above = cover.Position(floor, upTo) - floor
	top := cover.Expect(floor, upTo)
	p.rungs = []rung{{Figures: Figures{OnHand: top.OnHand, Unmet: top.Unmet}, chance: 1}}
	if p.Depth == 0 {
		return
	}
	const rungs, rungsInSD = 8, 2
	costs := aim.AsBackorders(floor, upTo).Costs
	stride := max(aim.Unit(), aim.Forecast.SD(aim.LeadMean+aim.Review)/rungsInSD)
	if aim.Forecast.WholeUnits {
		stride = math.Round(stride)
	}
	for i := range rungs {
		last := p.rungs[i]
		units := stride
		if beyond := i + 3 - rungs; beyond > 0 { // the last two reach to no stock at all, and far below
			units = math.Ceil(max(stride, floor/2)) * math.Pow(rungs, float64(beyond-1))
		}
		next := rung{lower: last.lower + units}
		e := cover.Expect(floor-next.lower, upTo-next.lower)
		next.Figures = Figures{e.OnHand, e.OnHand - top.OnHand + next.lower, e.Unmet}
		next.missed = next.plus(-1, last.Figures).Cost(costs) / units
		if i > 0 {
			next.missed = max(next.missed, last.missed)
		}
		p.rungs = append(p.rungs, next)
	}
}

// Expect sets the Effect of a depot that buys outside, and of all below it, once it is Set.
func (p *Place) Expect() {
	if p.Below != nil {
		p.settle(p.floor, p.upTo-p.floor)
	}
}

// bestLevels returns a depot's lowest levels at which more stock would not pay, and every shop meets its target.
func (p *Place) bestLevels() (floor, upTo float64) {
	const lowestInSDs, highestInSDs = 2, 12
	p.prepare()
	own, ownUpTo := p.Wants.Cover().Levels(1)
	gap, unit := ownUpTo-own, p.Wants.Unit()
	demand, window := p.Wants.Forecast, p.Wants.LeadMean+p.Wants.Review
	sd := demand.SD(window) + demand.Mean(1)*p.Wants.LeadSD
	low := math.Floor(max(0, p.local.shift+demand.Mean(p.local.first)-gap-lowestInSDs*sd)/unit) - 1
	high := math.Ceil((p.local.shift+demand.Mean(max(window, p.local.last))+highestInSDs*sd)/unit) + 1
	for high-low > 1 {
		middle := math.Floor((low + high) / 2)
		more, v := p.settle((middle+1)*unit, gap), p.settle(middle*unit, gap)
		if v.leeway >= p.Depth && more.cost-v.cost >= (p.credit()-result.RoundingError*p.Wants.Costs.Holding)*unit {
			high = middle
		} else {
			low = middle
		}
	}
	return high * unit, high*unit + gap
}

// prepare puts the steps of the places below a depot in the order in which they are taken.
func (p *Place) prepare() {
	p.rungs = []rung{{chance: 1}}
	p.cuts = nil
	var rate, review float64
	for _, place := range p.Below {
		for i := 1; i < len(place.rungs); i++ {
			p.cuts = append(p.cuts, cut{&place.rungs[i], place.rungs[i].lower - place.rungs[i-1].lower})
		}
		weight := place.Wants.Rate() + result.RoundingError
		rate += weight
		review += weight * place.Wants.Review
	}
	slices.SortStableFunc(p.cuts, func(a, b cut) int { return cmp.Compare(a.missed, b.missed) })
	p.local = newLocalStock(p.Wants, result.Round(review/rate))
}

// A verdict sums up a place and all below it.
type verdict struct {
	cost, lost float64 // a period
	leeway     int     // for how many depots above the shops' targets leave room; -1 if one is missed
}

// settle works out the Effect of a depot at a level, and of all below it. A sale that is lost while the depot's order
// is on its way takes nothing from it, which is as good as a higher level, and that in turn loses fewer.
func (p *Place) settle(floor, gap float64) verdict {
	most := p.settleAt(floor, gap)
	if most.lost <= 0 {
		return most
	}
	least := p.settleAt(floor+most.lost*p.local.first, gap)
	// Between the two, the loss is taken to fall in a straight line.
	lost := most.lost * most.lost / (2*most.lost - min(least.lost, most.lost))
	return p.settleAt(floor+lost*p.local.first, gap)
}

// settleAt is settle for customers who wait.
func (p *Place) settleAt(floor, gap float64) verdict {
	p.Effect = Figures{}
	for _, c := range p.cuts {
		c.chance = 0
	}
	for i, r := range p.rungs {
		chance := r.chance // that the depot itself stands on this rung
		if i+1 < len(p.rungs) {
			chance -= p.rungs[i+1].chance
		}
		level := floor - r.lower
		stock := p.local.at(level, gap)
		p.Effect.OnHand += chance * stock.OnHand
		for _, c := range p.cuts {
			if chance <= 0 || stock.Backlog <= 0 {
				break
			}
			level += c.units
			beyond := p.local.at(level, gap)
			c.chance += chance * (stock.Backlog - beyond.Backlog) / c.units
			stock = beyond
		}
	}
	sum := verdict{cost: p.Effect.Cost(p.Wants.Costs), leeway: math.MaxInt}
	for _, place := range p.Below {
		var v verdict
		if place.Below != nil {
			v = place.settle(place.floor, place.upTo-place.floor)
		} else {
			v = place.settleShop()
		}
		sum = verdict{sum.cost + v.cost, sum.lost + v.lost, min(sum.leeway, v.leeway)}
	}
	return sum
}

func (p *Place) settleShop() verdict {
	p.Effect = Figures{}
	for i, r := range p.rungs[1:] {
		p.Effect = p.Effect.plus(r.chance, r.plus(-1, p.rungs[i].Figures))
	}
	// A shop whose own level falls short of its target still lets its depot be short a little.
	own := p.rungs[0].Unmet
	demand := p.Wants.Forecast.Mean(p.Wants.LeadMean+p.Wants.Review) - p.Wants.Forecast.Mean(p.Wants.LeadMean)
	allowed := max((1-p.Wants.FillRateTarget)*demand/p.Wants.Review, own/math.Pow(shopsShare, float64(p.Depth)))
	v := verdict{cost: p.Effect.Cost(p.Wants.Costs), leeway: -1}
	for v.leeway < p.Depth && (p.Wants.FillRateTarget == 0 || own+p.Effect.Unmet <= allowed+result.RoundingError) {
		allowed *= shopsShare
		v.leeway++
	}
	if p.LosesSales {
		v.lost = own + p.Effect.Unmet
	}
	return v
}
