package binding

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
)

// IsOrderSize reports whether a parameter is the size of an order. Like review_period, these names mean the
// same in every policy.
func IsOrderSize(name string) bool { return name == "order_quantity" || name == "cap" }

// LeastOrder returns the smallest quantity that the supplier delivers as it is ordered.
func LeastOrder(rules inventory.Rules) float64 {
	if rules.PackSize == 0 {
		return rules.MinOrder
	}
	const rounding = 1e-9 // of a division that should give a whole number of packs
	return max(1, math.Ceil(rules.MinOrder/rules.PackSize-rounding)) * rules.PackSize
}

// NearestOrder returns the quantity that the supplier delivers as it is ordered and is nearest to a given one.
func NearestOrder(rules inventory.Rules, quantity float64) float64 {
	if rules.PackSize > 0 {
		quantity = math.Round(quantity/rules.PackSize) * rules.PackSize
	}
	return max(quantity, LeastOrder(rules))
}
