package stats

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

// Rinott returns the constant h of Rinott's (1978) two-stage selection among k ≥ 2 systems, for a
// probability p of correct selection and a first stage of n ≥ 2 observations. It solves
//
//	p = E[ E[ Φ(h / √(ν/X + ν/Y)) | Y ]^(k−1) ]
//
// where X and Y are independent chi-squared variables with ν = n − 1 degrees of freedom.
func Rinott(k int, p float64, n int) float64 {
	ratios, weights := chiSquaredRule(float64(n - 1))
	correct := func(h float64) float64 {
		var outer float64
		for i, y := range ratios {
			var inner float64
			for j, x := range ratios {
				inner += weights[j] * distuv.UnitNormal.CDF(h/math.Sqrt(x+y))
			}
			outer += weights[i] * math.Pow(inner, float64(k-1))
		}
		return outer
	}
	const (
		firstGuess = 4.0  // most published values of h lie below it
		largest    = 1e12 // ends the doubling if p cannot be reached
		bisections = 18   // they narrow the bracket to four millionths of its width
	)
	low, high := 0.0, firstGuess
	for correct(high) < p && high < largest {
		low, high = high, 2*high
	}
	for range bisections {
		if middle := (low + high) / 2; correct(middle) < p {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// chiSquaredRule returns the nodes ν/X and the weights of a quadrature rule for the mean over X.
// It is Gauss-Legendre in log X, where the density is a smooth bell for every ν.
func chiSquaredRule(freedom float64) (ratios, weights []float64) {
	const (
		tail = 1e-9 // the probability that is left out at each end
		// These numbers of nodes reproduce the published tables to their last digit.
		usualNodes    = 48
		longTailNodes = 160
		usualFreedom  = 4 // with fewer degrees of freedom, the left tail is long
	)
	chi := distuv.ChiSquared{K: freedom}
	nodes := usualNodes
	// gonum's quantile underflows to 0 for the fewest degrees of freedom.
	low := math.Log(max(chi.Quantile(tail), tail*tail))
	if freedom < usualFreedom {
		nodes = longTailNodes
	}
	ratios = make([]float64, nodes)
	weights = make([]float64, nodes)
	quad.Legendre{}.FixedLocations(ratios, weights, low, math.Log(chi.Quantile(1-tail)))
	for i, logarithm := range ratios {
		x := math.Exp(logarithm)
		ratios[i] = freedom / x
		weights[i] = weights[i] * chi.Prob(x) * x
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return ratios, weights
}
