package inventory_test

import (
	"testing"

	"github.com/restock-sim/restock/core/inventory"
)

// Up to 10 with a lead time of 1, the periods close with 7, 2, −15 and −11 on hand.
func TestAnUncountedPeriodMovesTheStockAndCostsNothing(t *testing.T) {
	model := inventory.Model{
		Demand: inventory.Demand{Sequence: []float64{3, 5, 20, 1}}, LeadTime: constant(1), Periods: 4,
		Costs: inventory.Costs{Holding: 1, Backorder: 9, Order: 100}, Uncounted: []int{0, 2},
	}
	expect(t, model, simulate(t, model, minMax(1, 9, 10, 10), 1)[0], map[string]float64{
		"on_hand": 2.0 / 4, "backlog": 11.0 / 4, "demand": 6.0 / 4, "unmet": 1.0 / 4, "cost": (2 + 99 + 200) / 4.0,
	})
}
