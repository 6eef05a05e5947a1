package search

import (
	"math"
	"strconv"
)

// An Axis is one parameter as an optimizer sees it.
type Axis struct {
	Name     string
	Min, Max float64 // the box
	// Floor and Ceiling are the hard limits. They lie beyond the box where the box is only a guess,
	// and an optimizer may then leave it. If a Subject leaves both 0, the box is the limit.
	Floor, Ceiling float64
	Step           float64 // values are Min plus whole steps; 0 allows any real number
	UserStep       bool    // the user chose Step, and a grid visits every value
}

const (
	// stepTolerance forgives the rounding error of a division that should give a whole number of steps.
	stepTolerance = 1e-9
	// grainsInBox is the resolution of an axis without a step, finer than a noisy objective can tell apart.
	grainsInBox = 2000
	// keptDigits is how many decimal digits below the step survive rounding; the rest is binary residue.
	keptDigits = 9
	// edgeShare is the part of the box, at each end, that counts as its edge.
	edgeShare = 0.01
)

// Snap returns the allowed value that is nearest to x.
func (a Axis) Snap(x float64) float64 {
	x = min(max(x, a.Floor), a.Ceiling)
	if a.Step > 0 {
		steps := math.Round((x - a.Min) / a.Step)
		fewest := math.Ceil((a.Floor-a.Min)/a.Step - stepTolerance)
		most := math.Floor((a.Ceiling-a.Min)/a.Step + stepTolerance)
		steps = min(max(steps, fewest), most)
		x = roundDecimal(a.Min+steps*a.Step, a.Step)
	}
	return x
}

// Grain returns the least move worth making: the step, or a small part of the box.
func (a Axis) Grain() float64 {
	if a.Step > 0 {
		return a.Step
	}
	return (a.Max - a.Min) / grainsInBox
}

// roundDecimal clears the binary residue of a sum of decimals of the given size, so that 3 × 0.1 is 0.3.
func roundDecimal(x, size float64) float64 {
	if x == math.Floor(x) {
		return x + 0 // adding 0 turns −0 into 0
	}
	decimals := max(0, keptDigits-int(math.Floor(math.Log10(size))))
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'f', decimals, 64), 64)
	return x + 0
}

// coarse reports whether the box holds so few values that each is a basin of its own.
func (a Axis) coarse() bool {
	const coarseSteps = 12
	return a.Max-a.Min <= coarseSteps*a.Step
}

// openEdge returns −1 or 1 if x lies on an edge of the box beyond which the search may go, or else 0.
func (a Axis) openEdge(x float64) float64 {
	near := max(a.Grain()/2, edgeShare*(a.Max-a.Min))
	switch {
	case math.Abs(x-a.Max) < near && a.Snap(a.Max+a.Grain()) > a.Max:
		return 1
	case math.Abs(x-a.Min) < near && a.Snap(a.Min-a.Grain()) < a.Min:
		return -1
	}
	return 0
}

// hasOpenEdge reports whether the search may leave the box at either end.
func (a Axis) hasOpenEdge() bool { return a.openEdge(a.Min) != 0 || a.openEdge(a.Max) != 0 }

// include grows the box to hold x, and reports whether it had to.
func (a *Axis) include(x float64) bool {
	x = a.Snap(x)
	grows := x < a.Min || x > a.Max
	a.Min, a.Max = min(a.Min, x), max(a.Max, x)
	return grows
}
