package catalogue

import (
	"cmp"

	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Current is an item's settings in the planner's own system.
type Current struct {
	Policy       scenario.Policy
	ReorderLevel *float64 // nil if it orders at every review
	OrderUpTo    float64
}

// The policies that current settings can be.
const (
	reorderPoint = "reorder-point"
	minMax       = "min-max"
	orderUpTo    = "order-up-to"
)

// CurrentPolicies returns the policies that current settings can be.
func CurrentPolicies() []string { return []string{reorderPoint, minMax, orderUpTo} }

// setCurrent reads the current settings as the policy that their columns imply.
func (it *Item) setCurrent(a itemlist.Attributes) {
	review := cmp.Or(it.ReviewPeriod, 1)
	switch {
	case a.ReorderPoint != nil && a.OrderQuantity != nil && (a.OrderUpTo == nil || a.Policy == reorderPoint):
		params := sdk.Params{"reorder_point": *a.ReorderPoint, "order_quantity": *a.OrderQuantity}
		it.Current = &Current{Policy(reorderPoint, params), a.ReorderPoint, *a.ReorderPoint + *a.OrderQuantity}
	case a.ReorderPoint != nil && a.OrderUpTo != nil && a.Policy != orderUpTo:
		params := sdk.Params{sdk.ReviewPeriodName: review, "reorder_point": *a.ReorderPoint,
			"order_up_to": *a.OrderUpTo}
		it.Current = &Current{Policy(minMax, params), a.ReorderPoint, *a.OrderUpTo}
	case a.OrderUpTo != nil:
		params := sdk.Params{sdk.ReviewPeriodName: review, "order_up_to": *a.OrderUpTo}
		it.Current = &Current{Policy(orderUpTo, params), nil, *a.OrderUpTo}
	case a.ReorderPoint != nil || a.OrderQuantity != nil:
		it.flag("its current settings are incomplete, so no saving is shown")
	}
}

// Policy returns a policy as a scenario would name it.
func Policy(name string, params sdk.Params) scenario.Policy {
	return scenario.Policy{Choice: scenario.Choice{Name: name, Field: "policy"}, Params: params}
}
