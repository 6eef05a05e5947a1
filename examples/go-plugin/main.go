// Command restock-plugin-overdue is a third-party plugin, in a module of its own.
//
// Its policy stops counting on an order that is long overdue. That pays where a few orders take far
// longer than the rest. examples/README.md has the commands to build and run it.
package main

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

func main() { sdk.Serve(policy()) }

func policy() sdk.Policy {
	return sdk.Policy{
		Name:    "overdue",
		Summary: "order up to a level, counting only the open orders that are not overdue",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			{Name: "order_up_to", Meaning: "the level that an order restores"},
			{Name: "patience", Meaning: "the age up to which an order counts", Min: new(0.0)},
		},
		New: func(params sdk.Params, _ inventory.Item) inventory.Policy {
			return &overdue{params["order_up_to"], params["patience"]}
		},
		Suggest: func(item inventory.Item) []sdk.Range {
			patience := sdk.Range{
				Name: "patience", Min: 1, Start: math.Ceil(item.LeadMean), Max: item.LeadMean + 3*item.LeadSD + 2,
				Step: 1,
			}
			return []sdk.Range{sdk.ReviewRange(item), sdk.OrderUpToRange("order_up_to", item), patience}
		},
	}
}

type overdue struct{ level, patience float64 }

func (p *overdue) Order(state *inventory.State) float64 {
	expected := state.NetStock()
	for _, order := range state.OpenOrders() {
		if order.Age <= p.patience {
			expected += order.Quantity
		}
	}
	return max(0, p.level-expected)
}
