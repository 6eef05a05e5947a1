// Package projectedlevel is the projected-inventory-level policy of van Jaarsveld and Arts (2024), for lost sales.
package projectedlevel

import (
	"math"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

const target = "projected_level"

// Policy describes projected-level.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "projected-level",
		Summary: "order what raises the stock that is expected at the order's arrival to a fixed level",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			{Name: target, Meaning: "the expected stock just after the order has arrived"},
		},
		New: func(params sdk.Params, item inventory.Item) inventory.Policy {
			return &policy{level: params[target], item: item}
		},
		Suggest: suggest,
		Unsuitable: func(item inventory.Item) string {
			if item.Rules.LostSales {
				return "it takes many times longer to simulate than the others"
			}
			return "with backorders it is order-up-to"
		},
	}
}

type policy struct {
	level float64
	item  inventory.Item
}

func (p *policy) Order(state *inventory.State) float64 {
	projected := state.Position() - state.Forecast().Mean(p.item.LeadMean)
	if p.item.Rules.LostSales && projected < p.level {
		projected += forecast.LostBeforeDelivery(state, p.item.LeadMean)
	}
	order := max(0, p.level-projected)
	if p.item.WholeUnits {
		return math.Round(order)
	}
	return order
}

func suggest(item inventory.Item) []sdk.Range {
	const stepsInUnit = 10 // an expected stock is no whole number, so the level need not be one either
	level := sdk.OrderUpToRange(target, item)
	leadDemand := item.DemandMean * item.LeadMean
	level.Min -= leadDemand
	level.Start -= leadDemand
	level.Max -= leadDemand
	level.Step /= stepsInUnit
	return []sdk.Range{sdk.ReviewRange(item), level}
}
