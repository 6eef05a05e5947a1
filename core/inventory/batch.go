package inventory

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
	return orderUpTo(state.Level(), u.ReorderPoint+roundingError, u.Level, u.Cap)
}

func orderUpTo(level, highest, upTo, most float64) float64 {
	switch wanted := upTo - level; {
	case level > highest || wanted <= 0:
		return 0
	case wanted > most:
		return most
	default:
		return wanted
	}
}

// A Reducer is a Policy that always orders exactly what an UpTo does. It needs no Batch: the engine then follows the
// rule itself, with the processor's vectors where it can, and so can another plugin that runs a network.
type Reducer interface {
	Reduce() UpTo
}

// batchOf returns the function that gives the orders of some lanes' policies, or nil if they have none.
func batchOf(policies []Policy) func(levels, orders []float64) {
	if batcher, ok := policies[0].(Batcher); ok {
		return batcher.Batch(policies)
	}
	rules := new(upToLanes)
	for i, policy := range policies {
		reducer, ok := policy.(Reducer)
		if !ok {
			return nil
		}
		rule := reducer.Reduce()
		rules.highest[i] = rule.ReorderPoint + roundingError
		rules.level[i] = rule.Level
		rules.cap[i] = rule.Cap
	}
	count := len(policies)
	wide := count & vectorMask()
	return func(levels, orders []float64) {
		levels, orders = levels[:count], orders[:count]
		if wide > 0 {
			rules.orderVectors(levels[:wide], orders)
		}
		rules.order(levels, orders, wide)
	}
}

// upToLanes has an UpTo for each lane.
type upToLanes struct{ highest, level, cap [mostLanes]float64 }

// order sets the orders from a lane on.
func (u *upToLanes) order(levels, orders []float64, from int) {
	for i := from; i < len(levels); i++ {
		orders[i] = orderUpTo(levels[i], u.highest[i], u.level[i], u.cap[i])
	}
}
