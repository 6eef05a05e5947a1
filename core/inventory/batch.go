package inventory

// A Batcher is a Policy whose order depends on the state's Level alone, and which can give the orders of many runs in one
// call. That makes a search about twice as fast. The engine may still call Order instead, and both must agree to the bit.
type Batcher interface {
	// Batch returns a function that sets each run's order from its level, for the policies of some runs. It returns
	// nil if it cannot, as when a policy is of another type. BatchUpTo makes one for the usual policies.
	Batch(policies []Policy) func(levels, orders []float64)
}

// An UpTo is the rule of most policies: at or below the reorder point, order up to a level, but no more than a cap.
// The reorder point and the cap may be +Inf. Like State.AtOrBelow, it forgives the rounding of decimal fractions.
type UpTo struct{ ReorderPoint, Level, Cap float64 }

// BatchUpTo returns a Batcher's function for policies that follow an UpTo, or nil unless all are of one type.
// It uses the processor's vectors where it can.
func BatchUpTo[Type Policy](policies []Policy, ruleOf func(Type) UpTo) func(levels, orders []float64) {
	if len(policies) > mostLanes {
		return nil
	}
	rules := new(upToLanes)
	for i, policy := range policies {
		own, ok := policy.(Type)
		if !ok {
			return nil
		}
		rule := ruleOf(own)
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
		switch wanted := u.level[i] - levels[i]; {
		case levels[i] > u.highest[i] || wanted <= 0:
			orders[i] = 0
		case wanted > u.cap[i]:
			orders[i] = u.cap[i]
		default:
			orders[i] = wanted
		}
	}
}
