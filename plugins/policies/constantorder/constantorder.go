// Package constantorder orders the same at every review, which does well under lost sales with a long
// lead time.
package constantorder

import (
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Policy describes constant-order.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "constant-order",
		Summary: "at each review, order the same quantity, whatever the stock",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			{Name: "order_quantity", Meaning: "the quantity of every order", Min: new(0.0)},
		},
		New: func(params sdk.Params, _ inventory.Item) inventory.Policy { return constant(params["order_quantity"]) },
		Suggest: func(item inventory.Item) []sdk.Range {
			// The quantity is searched as a shortfall from the mean demand between two reviews.
			review, step := sdk.ReviewRange(item), sdk.QuantityStep(item)
			mean := item.DemandMean * review.Start
			return []sdk.Range{review, {
				Name: "order_quantity", Min: -mean/2 - step, Start: -mean / 10, Max: step, Step: step,
				Follows: review.Name, Slope: item.DemandMean,
			}}
		},
		Unsuitable: func(item inventory.Item) string {
			if item.Rules.LostSales {
				return ""
			}
			return "with backorders, its stock or its backlog grows without bound"
		},
	}
}

type constant float64

func (c constant) Order(*inventory.State) float64 { return float64(c) }
