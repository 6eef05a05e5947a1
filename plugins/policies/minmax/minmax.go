// Package minmax is the (R,s,S) policy.
package minmax

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/policies/internal/formulas"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Policy describes min-max.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "min-max",
		Summary: "(R,s,S): at each review, if the level is at or below the reorder point, order up to a higher level",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			{Name: "reorder_point", Meaning: "the level at or below which to order"},
			{Name: "order_up_to", Meaning: "the level that an order restores", NotBelow: "reorder_point"},
		},
		New: func(params sdk.Params, _ inventory.Item) inventory.Policy {
			return &minMax{params["reorder_point"], params["order_up_to"]}
		},
		Suggest:    suggest,
		Starts:     starts,
		SelfTuning: formulas.Solved,
		CanWatch:   true,
	}
}

type minMax struct{ reorderPoint, orderUpTo float64 }

func (p *minMax) Order(state *inventory.State) float64 {
	if !state.AtOrBelow(p.reorderPoint) || state.Level() > p.orderUpTo {
		return 0
	}
	return p.orderUpTo - state.Level()
}

// Reduce is optional, and only makes a search faster. Delete it from a copy that orders in any other way.
func (p *minMax) Reduce() inventory.UpTo {
	return inventory.UpTo{ReorderPoint: p.reorderPoint, Level: p.orderUpTo, Cap: math.Inf(1)}
}

func suggest(item inventory.Item) []sdk.Range {
	// The reorder point already spaces the orders, so start from the most frequent review.
	review := sdk.ReviewRange(item)
	review.Start = review.Min

	// The longer a review may be away, the earlier it pays to order.
	point := sdk.ReorderRange("reorder_point", item)
	point.Follows = review.Name
	point.Slope = item.DemandMean / 2

	gap := sdk.LotRange("order_up_to", item)
	gap.Min = 0
	gap.Follows = point.Name
	gap.Slope = 1
	return []sdk.Range{review, point, gap}
}

func starts(item inventory.Item, fixed sdk.Params) []sdk.Params {
	if item.DrawnFrom != nil {
		point, upTo := formulas.ForPlan(item, fixed, 1)
		return []sdk.Params{{"reorder_point": point, "order_up_to": upTo}}
	}
	return formulas.MinMax(item, fixed)
}
