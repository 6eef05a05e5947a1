package experiment

import (
	"fmt"
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

// isOrderSize reports whether a parameter is the size of an order. Like review_period, these names mean the
// same in every policy.
func isOrderSize(name string) bool { return name == "order_quantity" || name == "cap" }

// leastOrder returns the smallest quantity that the supplier delivers as it is ordered.
func leastOrder(rules inventory.Rules) float64 {
	if rules.PackSize == 0 {
		return rules.MinOrder
	}
	return max(1, math.Ceil(rules.MinOrder/rules.PackSize-stepTolerance)) * rules.PackSize
}

// nearestOrder returns the quantity that the supplier delivers as it is ordered and is nearest to a given one.
func nearestOrder(rules inventory.Rules, quantity float64) float64 {
	if rules.PackSize > 0 {
		quantity = math.Round(quantity/rules.PackSize) * rules.PackSize
	}
	return max(quantity, leastOrder(rules))
}

// unorderableNotes names each size of an order that the supplier does not sell. A search ends on one only if the
// user's own bounds or values leave it no choice.
func (s *buyerSpace) unorderableNotes(settings sdk.Params) (notes []string) {
	for _, param := range inOrder(s.policy.Parameters, s.own(settings)) {
		nearest := nearestOrder(s.item.Rules, param.Value)
		if isOrderSize(param.Name) && param.Value > 0 && math.Abs(nearest-param.Value) > tinyShare*nearest {
			notes = append(notes, fmt.Sprintf(
				"%s = %v, which the scenario asks for, cannot be ordered under its rules, so each order is rounded. "+
					"The nearest that can is %.6g.", s.choice.Prefix+param.Name, param.Value, nearest))
		}
	}
	return notes
}
