// Package formulas gives the stock policies their starting points for a search, from core/analytic.
// A formula only has to be near, so it is asked about the nearest model that it can solve.
package formulas

import (
	"cmp"
	"math"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

// TextbookModel returns the item's model with backorders, and without limits on an order, packs or a shelf life.
func TextbookModel(item inventory.Item) *inventory.Model {
	model := item.Model()
	model.Rules.MinOrder = 0
	model.Rules.MaxOrder = 0
	model.Rules.PackSize = 0
	model.Rules.LostSales = false
	model.Rules.ShelfLife = 0
	return model
}

// fixedReview returns the review period in whole periods if the user has fixed it, and otherwise 0.
func fixedReview(fixed sdk.Params) int { return int(math.Ceil(fixed[sdk.ReviewPeriodName])) }

// Solved reports whether the formulas give an item's best fixed levels. They do for the forecast of a plan, unless
// sales are lost or the policy is blind to its orders.
func Solved(item inventory.Item) bool {
	rules := item.Rules
	return item.DrawnFrom != nil && !rules.LostSales && rules.DecideOn == inventory.OnPosition &&
		!rules.ReviewBeforeReceipts
}

// ForPlan returns the fixed levels for the forecast of a plan, with so many economic order quantities between them.
func ForPlan(item inventory.Item, fixed sdk.Params, lots float64) (reorderPoint, orderUpTo float64) {
	review := cmp.Or(fixed[sdk.ReviewPeriodName], 1)
	item.Rules.LostSales = false
	yearRound := forecast.YearRound(item.DrawnFrom, item.LeadMean+review)
	floor, upTo := forecast.NewCover(item, yearRound, review).Levels(lots)
	return forecast.ReorderLevel(floor, item.WholeUnits), upTo
}

// OrderUpTo returns the best (R,S) setting, if the formula applies.
func OrderUpTo(item inventory.Item, fixed sdk.Params) []sdk.Params {
	if item.DrawnFrom != nil && fixedReview(fixed) > 0 {
		_, upTo := ForPlan(item, fixed, 0)
		return []sdk.Params{{"order_up_to": upTo}}
	}
	solution, err := analytic.Shortfall(TextbookModel(item), fixedReview(fixed))
	if err != nil {
		return nil
	}
	return []sdk.Params{solution.Params}
}

// MinMax returns the setting of Lots, if a formula applies.
func MinMax(item inventory.Item, fixed sdk.Params) []sdk.Params {
	if start, _ := Lots(item, fixed); start != nil {
		return []sdk.Params{start}
	}
	return nil
}

// Lots returns a reorder point, with the level and the quantity that go with it, or nil if no formula applies.
// It is the exact (s,S) setting where there is one, and otherwise the cycle of the best (R,S) setting, set off
// by the level instead of the clock.
func Lots(item inventory.Item, fixed sdk.Params) (start sdk.Params, exact bool) {
	review := fixedReview(fixed)
	if solution, err := analytic.ZhengFedergruen(TextbookModel(item)); err == nil && review <= 1 {
		start = solution.Params
		start["order_quantity"] = start["order_up_to"] - start["reorder_point"] + item.DemandMean/2
		return start, true
	}
	periodic := OrderUpTo(item, fixed)
	if periodic == nil {
		return nil, false
	}
	level := periodic[0]["order_up_to"]
	lot := periodic[0][sdk.ReviewPeriodName] * item.DemandMean
	undershoot := item.DemandMean * float64(max(1, review)) / 2
	return sdk.Params{"order_up_to": level, "reorder_point": level - lot + undershoot, "order_quantity": lot}, false
}
