// Package ration is the policy of a depot and its shops, after Eppen and Schrage (1981) and Federgruen and Zipkin
// (1984). Each point orders for its echelon. Those of one depot order no more than it has, where that saves most, so
// that the depot never owes stock to a shop that turns out to need it less than another.
package ration

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/policies/internal/formulas"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Policy describes ration.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "ration",
		Summary: "joint: order the echelon up to a level, and share a depot's short stock where it saves most",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			{Name: "reorder_point", Meaning: "the level at or below which to order; without it, any", Optional: true},
			{Name: "order_up_to", Meaning: "the level of the point and all below it", NotBelow: "reorder_point"},
		},
		Echelon:  true,
		NewJoint: newGroup,
		Suggest:  suggest,
		Starts:   starts,
		Unsuitable: func(item inventory.Item) string {
			if item.Rivals == 0 {
				return "no other point draws on its supplier's stock"
			}
			return ""
		},
	}
}

// A shop is a point of the group. One more unit at the level y saves b − (b + h)·F(y) a period, where F is the chance
// that y covers the demand until the next order arrives. F is taken to be logistic, whose inverse is a logarithm.
type shop struct {
	rule               inventory.UpTo
	backorder, holding float64
	middle, scale      float64 // of F
	step               float64 // of what it can be sent, or 0 for any quantity
}

const (
	// logisticScale is that of the logistic distribution that is nearest to the standard normal.
	logisticScale = 1 / 1.702
	// usualOdds are those of not running out, 95%, where no cost speaks against it.
	usualOdds = 19
)

func newShop(params sdk.Params, item inventory.Item) shop {
	mean, sd := item.DemandOver(max(1, params[sdk.ReviewPeriodName]))
	s := shop{
		rule:      inventory.UpTo{ReorderPoint: math.Inf(1), Level: params["order_up_to"], Cap: item.Rules.Largest()},
		backorder: item.Costs.Backorder + item.Costs.Shortage, holding: cmp.Or(item.Costs.Holding, 1),
		middle: mean, scale: logisticScale * sd, step: item.Rules.PackSize,
	}
	if point, given := params["reorder_point"]; given {
		s.rule.ReorderPoint = point
	}
	if s.backorder == 0 { // as at a depot, or under a target: only its own level says what it needs
		s.backorder = usualOdds * s.holding
		s.middle = min(s.rule.Level, s.rule.ReorderPoint) - s.scale*math.Log(usualOdds)
	}
	if s.step == 0 && item.WholeUnits {
		s.step = 1
	}
	return s
}

// scoreFor returns the level up to which each unit saves at least so much, in scales from the middle.
func (s *shop) scoreFor(saving float64) float64 {
	const endless = 1e9
	switch {
	case saving >= s.backorder:
		return -endless
	case saving <= -s.holding:
		return endless
	}
	return math.Log((s.backorder - saving) / (s.holding + saving))
}

type group struct {
	shops []shop
	// The orders under a guess of the least saving, and under the last that ask too much and too little.
	guessed, over, under []float64
}

func newGroup(params []sdk.Params, items []inventory.Item) inventory.JointPolicy {
	count := len(items)
	g := &group{guessed: make([]float64, count), over: make([]float64, count), under: make([]float64, count)}
	for i, item := range items {
		g.shops = append(g.shops, newShop(params[i], item))
	}
	return g
}

func (g *group) Orders(states []*inventory.State, orders []float64) {
	for i := range g.shops {
		orders[i] = g.shops[i].rule.Order(states[i])
	}
	depot := states[0].Supplier()
	switch {
	case depot == nil || floats.Sum(orders) <= depot.OnHand():
	case depot.OnHand() == 0:
		clear(orders)
	default:
		g.share(depot.OnHand(), states, orders)
		g.round(depot.OnHand(), orders)
	}
}

// share cuts the orders to the stock, so that the last unit of each saves as much. It narrows that saving down by
// bisection, and takes the rest of the way as straight.
func (g *group) share(stock float64, states []*inventory.State, orders []float64) {
	const halvings = 6
	var low, high float64
	for i := range g.shops {
		low = min(low, -g.shops[i].holding)
		high = max(high, g.shops[i].backorder)
	}
	copy(g.over, orders)
	clear(g.under)
	for range halvings {
		saving := (low + high) / 2
		score := 0.0
		for i := range g.shops {
			s := &g.shops[i]
			if i == 0 || s.backorder != g.shops[i-1].backorder || s.holding != g.shops[i-1].holding {
				score = s.scoreFor(saving) // the logarithm is most of the work, and shops often have the same costs
			}
			g.guessed[i] = min(max(0, s.middle+s.scale*score-states[i].Level()), orders[i])
		}
		if floats.Sum(g.guessed) > stock {
			low = saving
			g.over, g.guessed = g.guessed, g.over
		} else {
			high = saving
			g.under, g.guessed = g.guessed, g.under
		}
	}
	part := (stock - floats.Sum(g.under)) / (floats.Sum(g.over) - floats.Sum(g.under))
	for i := range orders {
		orders[i] = g.under[i] + part*(g.over[i]-g.under[i])
	}
}

// round makes the orders whole packs or units. What that frees goes to those that have lost most of one.
func (g *group) round(stock float64, orders []float64) {
	const rounding = 1e-9
	lost := g.guessed
	clear(lost)
	for i := range g.shops {
		if step := g.shops[i].step; step > 0 {
			steps := math.Floor(orders[i]/step + rounding)
			lost[i] = orders[i]/step - steps
			orders[i] = steps * step
		}
	}
	left := stock - floats.Sum(orders)
	for i := floats.MaxIdx(lost); lost[i] > rounding; i = floats.MaxIdx(lost) {
		lost[i] = 0
		if step := g.shops[i].step; step <= left+rounding {
			orders[i] += step
			left -= step
		}
	}
}

// suggest has a reorder point only where an order costs something.
func suggest(item inventory.Item) []sdk.Range {
	if item.Costs.Order == 0 {
		return []sdk.Range{sdk.OrderUpToRange("order_up_to", item)}
	}
	gap := sdk.LotRange("order_up_to", item)
	gap.Min = 0
	gap.Follows = "reorder_point"
	gap.Slope = 1
	return []sdk.Range{sdk.ReorderRange("reorder_point", item), gap}
}

func starts(item inventory.Item, fixed sdk.Params) []sdk.Params {
	if item.Costs.Order == 0 {
		return formulas.OrderUpTo(item, fixed)
	}
	return formulas.MinMax(item, fixed)
}
