// Package orderupto is the (R,S) policy.
package orderupto

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/policies/internal/formulas"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Policy describes order-up-to.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "order-up-to",
		Summary: "(R,S): at each review, order up to a fixed level",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			{Name: "order_up_to", Meaning: "the level that an order restores"},
		},
		New: func(params sdk.Params, _ inventory.Item) inventory.Policy {
			return &orderUpTo{params["order_up_to"]}
		},
		Suggest: func(item inventory.Item) []sdk.Range {
			return []sdk.Range{sdk.ReviewRange(item), sdk.OrderUpToRange("order_up_to", item)}
		},
		Starts:     formulas.OrderUpTo,
		SelfTuning: formulas.Solved,
		CanWatch:   true,
	}
}

type orderUpTo struct{ level float64 }

func (p *orderUpTo) Order(state *inventory.State) float64 {
	if state.Level() >= p.level {
		return 0
	}
	return p.level - state.Level()
}

// Reduce is optional, and only makes a search faster. Delete it from a copy that orders in any other way.
func (p *orderUpTo) Reduce() inventory.UpTo {
	return inventory.UpTo{ReorderPoint: math.Inf(1), Level: p.level, Cap: math.Inf(1)}
}
