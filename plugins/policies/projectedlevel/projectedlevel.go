// Package projectedlevel is the projected-inventory-level policy of van Jaarsveld and Arts (2024), for lost sales
// and for stock that expires.
package projectedlevel

import (
	"math"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

const (
	target   = "projected_level"
	discount = "age_discount"
)

// Policy describes projected-level.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "projected-level",
		Summary: "order what raises the stock that is expected at the order's arrival to a fixed level",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			{Name: target, Meaning: "the expected stock just after the order has arrived"},
			{
				Name: discount, Meaning: "under a shelf life, the share of the older stock that does not count",
				Min: new(0.0), Max: new(1.0), Optional: true,
			},
		},
		New: func(params sdk.Params, item inventory.Item) inventory.Policy {
			return &policy{level: params[target], discount: params[discount], item: item}
		},
		Suggest: suggest,
		Unsuitable: func(item inventory.Item) string {
			if item.Rules.LostSales || item.Rules.ShelfLife > 0 {
				return ""
			}
			return "with backorders it is order-up-to"
		},
		Slow: func(inventory.Item) bool { return true },
	}
}

type policy struct {
	level, discount float64
	item            inventory.Item
	expiry          forecast.Expiry
}

func (p *policy) Order(state *inventory.State) float64 {
	order := max(0, p.level-p.projected(state))
	if p.item.WholeUnits {
		return math.Round(order)
	}
	return order
}

// projected returns the stock that is expected when an order placed now arrives, as far as it counts.
func (p *policy) projected(state *inventory.State) float64 {
	rules := p.item.Rules
	position := state.Position()
	if rules.DecideOn == inventory.OnPosition {
		position = state.Level() // which is an echelon's or a second supplier's own
	}
	projected := position - state.Forecast().Mean(p.item.LeadMean)
	switch {
	case rules.ShelfLife > 0:
		lost, wasted := p.expiry.BeforeDelivery(state, p.item)
		projected += lost - wasted
		return projected - p.discount*max(0, projected)
	case rules.LostSales && projected < p.level:
		return projected + forecast.LostBeforeDelivery(state, p.item.LeadMean)
	}
	return projected
}

func suggest(item inventory.Item) []sdk.Range {
	const stepsInUnit = 10 // an expected stock is no whole number, so the level need not be one either
	level := sdk.OrderUpToRange(target, item)
	leadDemand := item.DemandMean * item.LeadMean
	level.Min -= leadDemand
	level.Start -= leadDemand
	level.Max -= leadDemand
	level.Step /= stepsInUnit
	ranges := []sdk.Range{sdk.ReviewRange(item), level}
	if item.Rules.ShelfLife > 0 {
		ranges = append(ranges, sdk.Range{Name: discount, Min: 0, Start: 0.2, Max: 1, Step: 0.02})
	}
	return ranges
}
