package choices

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// A Cycle is how often a supplier's items are usually ordered. Their levels are set for it, but each day's stock
// decides whether an order is due.
type Cycle struct {
	result.Terms
	Length      float64 // in periods
	FreightRate float64 // a period

	// savedByWaiting is the freight that each period's delay saves. It is none where trucks go full anyway, and counts
	// as none where the cycle is as long as it may be.
	savedByWaiting float64
	isEveryReview  bool
	fillsTrucks    bool
}

// A Member is an item of a supplier, with what it would cost by itself.
type Member struct {
	Item *catalogue.Item
	options.Costing
}

// CycleFor returns the cheapest multiple of the members' shortest review period, up to some periods, at which an order
// is worth about the supplier's minimum. No shelf life is shorter than it.
func CycleFor(terms result.Terms, members []Member, longest float64) Cycle {
	var value float64
	var load result.Load
	review := math.Inf(1)
	for _, m := range members {
		value += m.Rate() * m.Item.UnitValue()
		load = load.Plus(m.Rate(), m.Item.Size())
		review = min(review, m.Review)
		longest = min(longest, cmp.Or(m.Item.ShelfLife, longest))
	}
	most := max(1, math.Floor(longest/review))
	first := 1.0
	if value > 0 {
		first = min(max(1, math.Round(terms.MinimumValue/value/review)), most)
	}

	// The cost is flat near its least, so longer cycles are tried in steps of a sixth, until two have been dearer.
	const growth, patience = 1.0 / 6, 2
	var best Cycle
	least, dearer := math.Inf(1), 0
	for reviews := first; reviews <= most && dearer < patience; reviews += max(1, math.Floor(reviews*growth)) {
		cycle := Cycle{Terms: terms, Length: reviews * review, isEveryReview: reviews == 1}
		cycle.fillsTrucks = terms.Trucks(load)*(cycle.Length+review) >= 1
		dearer++
		if cost := cycle.price(members, terms.Trucks(load)); cost < least {
			best, least, dearer = cycle, cost, 0
		}
	}
	if !best.fillsTrucks && best.Length < most*review {
		best.savedByWaiting = best.FreightRate
	}
	return best
}

// price sets a cycle's freight, and returns all its costs a period. The demand fills so many trucks a period, and where
// it fills more than one in a cycle, they go full.
func (c *Cycle) price(members []Member, trucks float64) (cost float64) {
	noOrder := 1.0
	for _, m := range members {
		m.Review = max(m.Review, c.Length)
		cover := m.Cover()
		floor, upTo := cover.Levels(1)
		cost += cover.Expect(floor, upTo).Cost
		noOrder *= 1 - min(1, cover.Orders(floor, upTo)*c.Length)
	}
	c.FreightRate = c.OrderCost * max((1-noOrder)/c.Length, trucks)
	return cost + c.FreightRate
}

// Shares returns the part of a supplier's freight that each of some quantities bears: by the room that it takes in a
// truck, or else by its value, or else by its units.
func Shares(terms result.Terms, items []*catalogue.Item, quantities []float64) []float64 {
	shares := make([]float64, len(items))
	for _, measure := range []func(*catalogue.Item) float64{
		func(item *catalogue.Item) float64 { return terms.Trucks(item.Size()) },
		(*catalogue.Item).UnitValue,
		func(*catalogue.Item) float64 { return 1 },
	} {
		for i, item := range items {
			shares[i] = quantities[i] * measure(item)
		}
		if total := floats.Sum(shares); total > 0 {
			floats.Scale(1/total, shares)
			break
		}
	}
	return shares
}
