package network

import (
	"math"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
)

// A SharedSupplier is an outside one that charges some sites for their orders of a period together.
type SharedSupplier struct {
	Truck float64 // 0 takes any quantity
	Sites []int
}

// chargeSupplier shares the period's order, or its trucks, among the sites by their units.
func (r *Run) chargeSupplier(supplier *SharedSupplier) {
	total := 0.0
	for _, lane := range supplier.Sites {
		total += r.links[lane].ordered
	}
	if total == 0 {
		return
	}
	orders := 1.0
	if supplier.Truck > 0 {
		orders = math.Ceil(total / supplier.Truck * (1 - amount.RoundingError))
	}
	for _, lane := range supplier.Sites {
		r.sites[lane].sums.supplierOrders += orders * r.links[lane].ordered / total
	}
}
