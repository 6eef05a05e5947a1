package calendar

import (
	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
)

// batchOf returns the function that gives the orders of some lanes' policies, or nil if they have none.
func batchOf(policies []policy.Policy) func(levels, orders []float64) {
	if batcher, ok := policies[0].(policy.Batcher); ok {
		return batcher.Batch(policies)
	}
	lanes := new(upToLanes)
	for i, each := range policies {
		reducer, ok := each.(policy.Reducer)
		if !ok {
			return nil
		}
		rule := reducer.Reduce()
		lanes.highest[i] = rule.ReorderPoint + amount.RoundingError
		lanes.level[i] = rule.Level
		lanes.cap[i] = rule.Cap
	}
	count := len(policies)
	wide := count & vectorMask()
	return func(levels, orders []float64) {
		levels, orders = levels[:count], orders[:count]
		if wide > 0 {
			lanes.orderVectors(levels[:wide], orders)
		}
		lanes.order(levels, orders, wide)
	}
}

// upToLanes has an UpTo for each lane.
type upToLanes struct{ highest, level, cap [MostLanes]float64 }

// order sets the orders from a lane on.
func (u *upToLanes) order(levels, orders []float64, from int) {
	for i := from; i < len(levels); i++ {
		orders[i] = amount.OrderUpTo(levels[i], u.highest[i], u.level[i], u.cap[i])
	}
}
