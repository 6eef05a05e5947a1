// Package canorder is the (s,c,S) policy of Balintfy (1964), for items that share a supplier.
package canorder

import (
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Policy describes can-order.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "can-order",
		Summary: "(s,c,S), joint: when one point is at its reorder point, each at its can-order point orders too",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			{Name: "reorder_point", Meaning: "the level at or below which the point sets off an order"},
			{Name: "can_order_point", Meaning: "the level at or below which it joins one", NotBelow: "reorder_point"},
			{Name: "order_up_to", Meaning: "the level that an order restores", NotBelow: "can_order_point"},
		},
		NewJoint: func(params []sdk.Params, _ []inventory.Item) inventory.JointPolicy {
			var group canOrder
			for _, own := range params {
				group = append(group, levels{own["reorder_point"], own["can_order_point"], own["order_up_to"]})
			}
			return group
		},
		Suggest:    suggest,
		Unsuitable: unsuitable,
	}
}

type levels struct{ reorderPoint, canOrderPoint, orderUpTo float64 }

type canOrder []levels

func (group canOrder) Orders(states []*inventory.State, orders []float64) {
	needed := false
	for i, own := range group {
		needed = needed || states[i].AtOrBelow(own.reorderPoint)
	}
	for i, own := range group {
		if needed && states[i].AtOrBelow(own.canOrderPoint) {
			orders[i] = max(0, own.orderUpTo-states[i].Level())
		}
	}
}

// suggest searches each level as a gap above the one before it. The two gaps share an economic order.
func suggest(item inventory.Item) []sdk.Range {
	lot := sdk.LotRange("", item)
	gap := func(name, below string) sdk.Range {
		return sdk.Range{Name: name, Start: lot.Start / 2, Max: lot.Max / 2, Step: lot.Step, Follows: below, Slope: 1}
	}
	return []sdk.Range{
		sdk.ReorderRange("reorder_point", item),
		gap("can_order_point", "reorder_point"),
		gap("order_up_to", "can_order_point"),
	}
}

func unsuitable(item inventory.Item) string {
	if item.Supplier.OrderCost == 0 {
		return "without a supplier's cost to share, it is min-max"
	}
	return ""
}
