// Package proportional closes only a part of the gap to a level at each review, which smooths the orders.
package proportional

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/policies/internal/formulas"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Policy describes proportional.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "proportional",
		Summary: "at each review, order a fraction of the gap to a fixed level, which smooths the orders",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			{Name: "order_up_to", Meaning: "the level that the gap is measured to"},
			{Name: "fraction", Meaning: "the share of the gap to order", Positive: true, Max: new(1.0)},
		},
		New: func(params sdk.Params, _ inventory.Item) inventory.Policy {
			return &proportional{params["order_up_to"], params["fraction"]}
		},
		Suggest:  suggest,
		Starts:   formulas.OrderUpTo,
		CanWatch: true,
	}
}

type proportional struct{ level, fraction float64 }

func (p *proportional) Order(state *inventory.State) float64 {
	return p.fraction * max(0, p.level-state.Level())
}

// Levels implements inventory.Leveler. Its orders alone would not show the level that it aims at.
func (p *proportional) Levels(state *inventory.State) (reorderLevel, orderUpTo float64) {
	if state.Forecast().WholeUnits {
		return math.Ceil(p.level) - 1, p.level
	}
	return p.level, p.level
}

func suggest(item inventory.Item) []sdk.Range {
	const leastFraction = 0.25
	review := sdk.ReviewRange(item)
	level := sdk.OrderUpToRange("order_up_to", item)
	// The gap settles at the demand between two reviews over the fraction, so the level rises with it.
	level.Max += item.DemandMean * review.Start * (1/leastFraction - 1)
	return []sdk.Range{review, level, {Name: "fraction", Min: leastFraction, Start: 1, Max: 1, Step: 0.01}}
}
