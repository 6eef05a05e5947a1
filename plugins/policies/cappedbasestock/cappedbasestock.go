// Package cappedbasestock is order-up-to with a limit on each order, which comes close to the best of
// all policies under lost sales.
package cappedbasestock

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Policy describes capped-base-stock.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "capped-base-stock",
		Summary: "at each review, order up to a fixed level, but no more than a cap",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			{Name: "order_up_to", Meaning: "the level that an order restores"},
			{Name: "cap", Meaning: "the largest order", Min: new(0.0)},
		},
		New: func(params sdk.Params, _ inventory.Item) inventory.Policy {
			return &capped{params["order_up_to"], params["cap"]}
		},
		Suggest:  suggest,
		CanWatch: true,
	}
}

type capped struct{ level, cap float64 }

func (p *capped) Order(state *inventory.State) float64 {
	return min(p.cap, max(0, p.level-state.Level()))
}

// Reduce is optional, and only makes a search faster. Delete it from a copy that orders in any other way.
func (p *capped) Reduce() inventory.UpTo {
	return inventory.UpTo{ReorderPoint: math.Inf(1), Level: p.level, Cap: p.cap}
}

func suggest(item inventory.Item) []sdk.Range {
	review := sdk.ReviewRange(item)
	step := sdk.QuantityStep(item)
	// The cap is searched as a margin over the mean demand between two reviews.
	margin := max(item.DemandSD*math.Sqrt(review.Start), 2*step)
	limit := sdk.Range{
		Name: "cap", Min: 0, Start: margin, Max: 4 * margin, Step: step, Follows: review.Name, Slope: item.DemandMean,
	}
	if item.Rules.LostSales {
		limit.Min = -margin
	}
	return []sdk.Range{review, sdk.OrderUpToRange("order_up_to", item), limit}
}
