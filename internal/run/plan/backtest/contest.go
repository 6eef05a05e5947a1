package backtest

import (
	"cmp"
	"slices"

	"github.com/restock-sim/restock/internal/result"
)

// A contest adds up the opponents of a backtest over the items.
type contest struct {
	names    []string
	outcomes []result.Outcome
	ladders  [][]result.Outcome
	targeted bool // some item has a fill-rate target
}

// Judge completes the backtest of a whole plan from the opponents of each item, and the plan's own outcome with it.
func Judge(backtest *result.Backtest, items [][]Opponent, planned []result.Outcome) {
	c := &contest{}
	for _, opponents := range items {
		for i, opponent := range opponents {
			if !slices.Contains(c.names, opponent.Name) {
				c.names = slices.Insert(c.names, min(i, len(c.names)), opponent.Name)
			}
			c.targeted = c.targeted || opponent.Ladder != nil
		}
	}
	c.outcomes = make([]result.Outcome, len(c.names))
	for range c.names {
		c.ladders = append(c.ladders, make([]result.Outcome, len(safetyFactors())))
	}
	for i, opponents := range items {
		if len(opponents) > 0 { // an item that is in no chain is planned by itself anyway
			c.add(append(slices.Clip(opponents), Opponent{Name: aloneName, Outcome: planned[i]}))
		}
	}
	c.judge(backtest)
}

func (c *contest) add(opponents []Opponent) {
	for i, name := range c.names {
		// An item without an order cost has no lots, so there the formula with lots is the formula.
		opponent := opponents[max(0, slices.IndexFunc(opponents, func(o Opponent) bool { return o.Name == name }))]
		c.outcomes[i].Add(opponent.Outcome)
		for j := range c.ladders[i] {
			outcome := opponent.Outcome // an item without a target keeps the safety stock that its costs call for
			if opponent.Ladder != nil {
				rung := opponent.Ladder[j]
				outcome.Cost = float64(rung.Cost)
				outcome.Unmet = float64(rung.Unmet)
				outcome.OnHand = float64(rung.OnHand)
			}
			c.ladders[i][j].Add(outcome)
		}
	}
}

// judge puts the opponents in a backtest, and names the strongest. With a fill-rate target, that is the cheapest
// once each is given the safety stock at which it serves as well as the plan.
func (c *contest) judge(backtest *result.Backtest) {
	for i, name := range c.names {
		opponent := result.Opponent{Name: name, Outcome: c.outcomes[i]}
		if c.targeted {
			opponent.AtEqualService = atService(c.ladders[i], backtest.Plan.Unmet)
		}
		backtest.Opponents = append(backtest.Opponents, opponent)
	}
	rivals := slices.DeleteFunc(slices.Clone(backtest.Opponents), func(o result.Opponent) bool {
		return c.targeted && o.AtEqualService == nil
	})
	if len(rivals) > 0 {
		cost := func(o result.Opponent) float64 { return cmp.Or(o.AtEqualService, &o.Outcome).Cost }
		backtest.Strongest = slices.MinFunc(rivals, func(a, b result.Opponent) int {
			return cmp.Compare(cost(a), cost(b))
		}).Name
	}
	backtest.AtEqualService = c.targeted
}

// atService returns the outcome at which a ladder leaves no more than so much demand unmet, on the straight line
// between two rungs. It returns nil if no rung serves that well.
func atService(ladder []result.Outcome, unmet float64) *result.Outcome {
	const singlePrecision = 1e-6
	enough := slices.IndexFunc(ladder, func(o result.Outcome) bool { return o.Unmet <= unmet*(1+singlePrecision) })
	if enough < 0 {
		return nil
	}
	if enough == 0 {
		return &ladder[0]
	}
	low, high := ladder[enough-1], ladder[enough]
	share := min(1, (low.Unmet-unmet)/(low.Unmet-high.Unmet))
	between := &result.Outcome{}
	between.Add(result.Outcome{
		Cost: low.Cost + share*(high.Cost-low.Cost), OnHand: low.OnHand + share*(high.OnHand-low.OnHand),
		Demand: low.Demand, Unmet: unmet,
	})
	return between
}
