// Package reorderpoint is the (s,Q) policy.
package reorderpoint

import (
	"cmp"
	"math"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/policies/internal/formulas"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Policy describes reorder-point.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "reorder-point",
		Summary: "(s,Q): whenever the level is at or below the reorder point, order the fewest lots that lift it above",
		Parameters: []sdk.Parameter{
			{Name: "reorder_point", Meaning: "the level at or below which to order"},
			{Name: "order_quantity", Meaning: "the size of a lot", Positive: true},
			{Name: "max_lots", Meaning: "the most lots in one order", Type: sdk.Whole, Min: new(1.0), Optional: true},
		},
		New: func(params sdk.Params, _ inventory.Item) inventory.Policy {
			return &reorderPoint{params["reorder_point"], params["order_quantity"], params["max_lots"]}
		},
		Suggest:    suggest,
		Starts:     starts,
		SelfTuning: formulas.Solved,
	}
}

type reorderPoint struct{ point, lot, maxLots float64 }

func (p *reorderPoint) Order(state *inventory.State) float64 { return p.order(state.Level()) }

func (p *reorderPoint) order(level float64) float64 {
	// Rounding must not lose an order at the point, nor a lot where the lots would lift the level exactly to it.
	const roundingError = 1e-9
	if level > p.point+roundingError {
		return 0
	}
	lots := math.Floor(math.Abs(p.point-level)/p.lot+roundingError) + 1
	if p.maxLots > 0 && lots > p.maxLots {
		lots = p.maxLots
	}
	return lots * p.lot
}

// Batch implements inventory.Batcher, which is optional and only makes a search faster.
func (*reorderPoint) Batch(policies []inventory.Policy) func(levels, orders []float64) {
	runs := make([]reorderPoint, len(policies))
	for i, policy := range policies {
		own, ok := policy.(*reorderPoint)
		if !ok {
			return nil
		}
		runs[i] = *own
	}
	return func(levels, orders []float64) {
		levels, orders = levels[:len(runs)], orders[:len(runs)] // this spares a check of bounds for each
		for i := range runs {
			orders[i] = runs[i].order(levels[i])
		}
	}
}

func suggest(item inventory.Item) []sdk.Range {
	point := sdk.ReorderRange("reorder_point", item)
	if !item.Continuous {
		// The stock must also last until the next period's review.
		point.Start += item.DemandMean / 2
		point.Max += item.DemandMean
	}
	return []sdk.Range{point, sdk.LotRange("order_quantity", item)}
}

func starts(item inventory.Item, fixed sdk.Params) []sdk.Params {
	if item.DrawnFrom != nil {
		// Ordering in lots leaves the position as evenly spread as ordering in packs does.
		step := sdk.QuantityStep(item)
		lot := item.Rules.Accepted(cmp.Or(fixed["order_quantity"], step*max(1, math.Round(item.Lot()/step))))
		item.Rules.PackSize = lot
		point, _ := formulas.ForPlan(item, fixed, 0)
		return []sdk.Params{{"reorder_point": point, "order_quantity": lot}}
	}
	if solution, err := analytic.FedergruenZheng(formulas.TextbookModel(item)); err == nil {
		return []sdk.Params{solution.Params}
	}
	start, exact := formulas.Lots(item, fixed)
	if start == nil {
		return nil
	}
	if exact || start["order_quantity"] != item.DemandMean {
		return []sdk.Params{start}
	}
	// Where it pays to order in every period, many small lots order up to the level.
	step := sdk.QuantityStep(item)
	return []sdk.Params{start, {"reorder_point": start["order_up_to"] - step, "order_quantity": step}}
}
