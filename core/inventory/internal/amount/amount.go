// Package amount owns the arithmetic of quantities: which are only a residue of rounding, and which are orders.
package amount

import (
	"math"

	"github.com/restock-sim/restock/core/random"
)

// RoundingError is the relative size below which a quantity is the residue of rounding and counts as none.
const RoundingError = 1e-9

// Significant returns a quantity, or 0 if it is negative or only a residue of rounding at that scale.
func Significant(quantity, scale float64) float64 {
	if quantity <= RoundingError*(1+math.Abs(scale)) {
		return 0
	}
	return quantity
}

// WithoutResidue clears a residue of rounding, which would trip a formula such as `backlog > 0 ? 100 : 0`.
func WithoutResidue(quantity, tolerance float64) float64 {
	bits := math.Float64bits(quantity)
	if bits<<1 <= math.Float64bits(tolerance)<<1 { // the sizes, compared without a branch
		bits = 0
	}
	return math.Float64frombits(bits)
}

// MaxOrder is the largest quantity that a policy may ask for.
const MaxOrder = 1e6 * random.MaxMagnitude

// IsOrder reports whether a policy's answer is an order to place.
func IsOrder(wanted, tolerance float64) bool { return wanted > tolerance && wanted <= MaxOrder }

// IsNothing reports whether it is no order.
func IsNothing(wanted, tolerance float64) bool { return wanted <= tolerance && wanted >= -tolerance }

// IsInvalid reports whether it is neither, which makes it an OrderError.
func IsInvalid(wanted, tolerance float64) bool {
	return !IsOrder(wanted, tolerance) && !IsNothing(wanted, tolerance)
}

// OnHandAndBacklog splits a net stock.
func OnHandAndBacklog(net float64) (onHand, backlog float64) {
	below := min(net, 0)
	return net - below, -below
}

// Bit counts a condition, which the compiler does without a branch.
func Bit(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// Share returns a ratio, or 0 if there is no whole.
func Share(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return part / whole
}

// OrderUpTo returns what brings a level that is not above the highest up to another, but no more than the most.
func OrderUpTo(level, highest, upTo, most float64) float64 {
	switch wanted := upTo - level; {
	case level > highest || wanted <= 0:
		return 0
	case wanted > most:
		return most
	default:
		return wanted
	}
}
