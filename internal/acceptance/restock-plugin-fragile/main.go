// Command restock-plugin-fragile serves the tests a policy that crashes on an item whose demand is above 500.
package main

import (
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

func main() {
	sdk.Serve(sdk.Policy{
		Name: "fragile", Summary: "orders the mean demand", Parameters: []sdk.Parameter{sdk.ReviewPeriod()},
		New: func(_ sdk.Params, item inventory.Item) inventory.Policy {
			if item.DemandMean > 500 {
				panic("an unlucky item")
			}
			return inventory.PolicyFunc(func(*inventory.State) float64 { return item.DemandMean })
		},
	})
}
