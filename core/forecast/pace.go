package forecast

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
)

// Where sales are lost and an order takes many reviews to come, today's stock says little of that on the day of
// delivery. It is then better to replace what has sold, up to a level, and no faster than that level can turn over.
// Without the limit, a run of orders would come round again with every lead time.

// mostProjectedReviews is the longest lead time, in reviews, over which the stock is projected. At about this length
// the two ways cost the same.
const mostProjectedReviews = 30

// A Pace is a level for the position, and how fast orders may restore it.
type Pace struct {
	Level float64

	perReview float64 // what the level turns over in a review period
	atOnce    float64 // that and the mean stock on hand
	lead      float64
}

// Pace returns that of an item which loses sales and orders at each of many reviews in a lead time, with so much more
// stock than its costs and its target call for. For any other item it is nil, and Levels holds.
func (c *Cover) Pace(lots, extra float64) *Pace {
	item := &c.item
	isLong := item.LeadMean > mostProjectedReviews*c.review && c.toNext.mean > 0
	isPlain := item.Rules.ShelfLife == 0 && item.Rules.DecideOn == inventory.OnPosition
	if !item.Rules.LostSales || !isLong || !isPlain || item.Costs.Shortage+item.FillRateTarget == 0 {
		return nil
	}
	if gap, sellable := c.gap(lots); c.positions(c.inSteps(min(gap, sellable))).width > 0 {
		return nil
	}
	holding, _ := c.rates()
	level := max(0, extra+c.lowest(func(level float64) bool {
		lost, onHand := c.baseStock(level)
		lostWithMore, onHandWithMore := c.baseStock(level + c.step)
		isCheapEnough := item.Costs.Shortage*c.rate*(lost-lostWithMore) <= holding*(onHandWithMore-onHand)
		return isCheapEnough && lost <= 1-min(item.FillRateTarget, mostService)
	}))
	_, onHand := c.baseStock(level)
	perReview := level * c.rate * c.review / c.toNext.mean
	return &Pace{Level: level, perReview: perReview, atOnce: perReview + onHand + unit(c.forecast), lead: item.LeadMean}
}

// baseStock returns the share of the demand that is lost, and the mean stock on hand, if each sale is replaced. Within
// a regime that is Erlang's loss system, in which a server is a sale's worth of stock.
func (c *Cover) baseStock(level float64) (lost, onHand float64) {
	const mostLoad = 1e6 // bounds the work for a demand that is nearly certain
	for _, regime := range c.toNext.forecast.Regimes {
		if mean := regime.Level * c.toNext.mean; mean > 0 {
			sale := max(regime.Dispersion, mean/mostLoad)
			share := erlangLoss(level/sale, mean/sale)
			lost += regime.Chance * regime.Level * share
			onHand -= regime.Chance * mean * (1 - share)
		}
	}
	return lost, max(0, level+onHand)
}

// erlangLoss returns the share of a load that finds every server busy: 1/B = Σ s(s−1)…(s−k+1)/aᵏ.
func erlangLoss(servers, load float64) float64 {
	inverse := 1.0
	for term := 1.0; servers > 0 && term > residue*inverse && inverse < 1/residue; servers-- {
		term *= servers / load
		inverse += term
	}
	return 1 / inverse
}

// An Allowance keeps the orders of one run to a pace. The zero value is ready to use.
type Allowance struct {
	left     float64
	hasBegun bool
}

// Order returns the order at a review. What the earlier ones have left of their share is kept, up to a limit. The first
// knows of no earlier ones, and goes by the stock that the expected demand will leave on the day of delivery.
func (a *Allowance) Order(pace *Pace, state *inventory.State) float64 {
	if a.hasBegun {
		a.left = min(a.left+pace.perReview, pace.atOnce)
	} else {
		certain := inventory.Forecast{Demand: state.Forecast().Demand}
		atDelivery := state.Level() + lostUnder(&certain, state, pace.lead) - certain.Mean(pace.lead)
		a.left = max(0, pace.atOnce-max(0, atDelivery))
		a.hasBegun = true
	}
	order := max(0, min(pace.Level-state.Level(), a.left))
	if state.Forecast().WholeUnits {
		order = math.Floor(order + negligible)
	}
	a.left -= order
	return order
}
