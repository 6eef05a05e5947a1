package policy

import (
	"github.com/restock-sim/restock/core/inventory/internal/amount"
)

// A Batcher is a Policy whose order depends on the state's Level alone, and which can give the orders of many runs in
// one call. That makes a search faster. The engine may still call Order instead, and both must agree to the bit.
type Batcher interface {
	// Batch returns a function that sets each run's order from its level, for the policies of some runs. It returns
	// nil if it cannot, as when a policy is of another type.
	Batch(policies []Policy) func(levels, orders []float64)
}

// An UpTo is the rule of many policies: at or below the reorder point, order up to a level, but no more than a cap.
// The reorder point and the cap may be +Inf. Like State.AtOrBelow, it forgives the rounding of decimal fractions.
type UpTo struct{ ReorderPoint, Level, Cap float64 }

// Order implements Policy.
func (u UpTo) Order(state *State) float64 {
	return amount.OrderUpTo(state.Level(), u.ReorderPoint+amount.RoundingError, u.Level, u.Cap)
}

// A Reducer is a Policy that always orders exactly what an UpTo does. It needs no Batch: the engine then follows the
// rule itself, with the processor's vectors where it can, and so can another plugin that runs a network.
type Reducer interface {
	Reduce() UpTo
}
