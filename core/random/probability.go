package random

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A variate is what gonum's distributions have in common.
type variate interface {
	Rand() float64
	CDF(x float64) float64
}

// variate returns a simplified distribution, other than a constant or a table, in gonum's terms.
func (d Distribution) variate(source rand.Source) variate {
	switch d.Family {
	case Gamma:
		return distuv.Gamma{Alpha: d.Mean * d.Mean / (d.SD * d.SD), Beta: d.Mean / (d.SD * d.SD), Src: source}
	case Lognormal:
		variance := math.Log1p(d.SD * d.SD / (d.Mean * d.Mean))
		return distuv.LogNormal{Mu: math.Log(d.Mean) - variance/2, Sigma: math.Sqrt(variance), Src: source}
	case NegativeBinomial:
		excess := d.SD*d.SD - d.Mean
		return negativeBinomial{distuv.Gamma{Alpha: d.Mean * d.Mean / excess, Beta: d.Mean / excess, Src: source}}
	case Poisson:
		return distuv.Poisson{Lambda: d.Mean, Src: source}
	case Exponential:
		return distuv.Exponential{Rate: 1 / d.Mean, Src: source}
	case Uniform:
		return distuv.Uniform{Min: d.Min, Max: d.Max, Src: source}
	case Triangular:
		return distuv.NewTriangle(d.Min, d.Max, d.Mode, source)
	default:
		return distuv.Normal{Mu: d.Mean, Sigma: d.SD, Src: source}
	}
}

// negativeBinomial is a Poisson variable whose mean is a gamma variable.
type negativeBinomial struct{ mean distuv.Gamma }

func (n negativeBinomial) Rand() float64 {
	return distuv.Poisson{Lambda: n.mean.Rand(), Src: n.mean.Src}.Rand()
}

func (n negativeBinomial) CDF(x float64) float64 {
	return mathext.RegIncBeta(n.mean.Alpha, math.Floor(x)+1, n.mean.Beta/(1+n.mean.Beta))
}

// CDF returns the probability that a draw is x or less.
func (d Distribution) CDF(x float64) float64 {
	d = d.simplified()
	switch {
	case x < 0 || d.Family == Constant && x < d.Value:
		return 0
	case d.Family == Constant:
		return 1
	case d.Family == Discrete:
		below := make([]float64, len(d.Values))
		for i, value := range d.Values {
			if value <= x {
				below[i] = 1
			}
		}
		return stat.Mean(below, d.Weights)
	}
	return d.variate(nil).CDF(x)
}

// Moments returns the mean and standard deviation of the draws, with negative ones counted as zero.
func (d Distribution) Moments() (mean, sd float64) {
	d = d.simplified()
	switch d.Family {
	case Constant:
		return d.Value, 0
	case Poisson:
		return d.Mean, math.Sqrt(d.Mean)
	case Exponential:
		return d.Mean, d.Mean
	case Discrete:
		values := clipped(d.Values)
		if slices.Min(values) == slices.Max(values) {
			return values[0], 0
		}
		mean, variance := stat.PopMeanVariance(values, d.Weights)
		return mean, math.Sqrt(max(0, variance))
	case Normal:
		return d.normalMoments()
	case Uniform, Triangular:
		return d.boundedMoments()
	default:
		return d.Mean, d.SD
	}
}

// normalMoments returns the moments of X⁺ = max(0, X).
// With z = μ/σ, E[X⁺] = μΦ(z) + σφ(z) and E[X⁺²] = (μ² + σ²)Φ(z) + μσφ(z).
func (d Distribution) normalMoments() (mean, sd float64) {
	const neverNegative = 6 // so many deviations above 0, one draw in a billion is negative
	z := d.Mean / d.SD
	if z > neverNegative {
		return d.Mean, d.SD
	}
	above := distuv.UnitNormal.CDF(z)
	density := distuv.UnitNormal.Prob(z)
	mean = d.Mean*above + d.SD*density
	return mean, math.Sqrt((d.Mean*d.Mean+d.SD*d.SD)*above + d.Mean*d.SD*density - mean*mean)
}

// boundedMoments integrates the survival function of a uniform or triangular distribution. That is a polynomial on
// each side of the mode, so Gauss's rule with three nodes is exact.
func (d Distribution) boundedMoments() (mean, sd float64) {
	low := max(0, d.Min)
	knots := []float64{low, min(max(low, d.Mode), d.Max), d.Max}
	variate := d.variate(nil)
	var first, second float64
	const nodes = 3
	survival := func(x float64) float64 { return 1 - variate.CDF(x) }
	weighted := func(x float64) float64 { return 2 * (x - low) * survival(x) }
	for i := range 2 {
		first += quad.Fixed(survival, knots[i], knots[i+1], nodes, nil, 0)
		second += quad.Fixed(weighted, knots[i], knots[i+1], nodes, nil, 0)
	}
	return low + first, math.Sqrt(max(0, second-first*first))
}

// Whole reports whether every draw is a whole number.
func (d Distribution) Whole() bool {
	fractional := func(x float64) bool { return x > 0 && x != math.Floor(x) }
	d = d.simplified()
	switch d.Family {
	case Constant:
		return !fractional(d.Value)
	case Discrete:
		return !slices.ContainsFunc(d.Values, fractional)
	}
	return d.Family == Poisson || d.Family == NegativeBinomial
}

// Rounded returns the distribution of the draws rounded to whole numbers, halves up, as a discrete one.
// A tail of probability under 10⁻¹⁵ is dropped. It reports false if the rest reaches past limit.
func (d Distribution) Rounded(limit int) (Distribution, bool) {
	table := Distribution{Family: Discrete}
	d = d.simplified()
	switch d.Family {
	case Constant:
		table.Values = []float64{math.Round(d.Value)}
		return table, table.Values[0] <= float64(limit)
	case Discrete:
		table.Values = clipped(d.Values)
		table.Weights = d.Weights
		for i, value := range table.Values {
			table.Values[i] = math.Round(value)
		}
		return table, slices.Max(table.Values) <= float64(limit)
	}
	const certain = 1 - 1e-15
	variate := d.variate(nil)
	if d.Mean > float64(limit) || variate.CDF(float64(limit)+0.5) < certain {
		return Distribution{}, false
	}
	below := 0.0
	for value := 0.0; below < certain && value <= float64(limit); value++ {
		if through := variate.CDF(value + 0.5); through > below {
			table.Values = append(table.Values, value)
			table.Weights = append(table.Weights, through-below)
			below = through
		}
	}
	return table, true
}

func clipped(values []float64) []float64 {
	result := make([]float64, len(values))
	for i, value := range values {
		result[i] = max(0, value)
	}
	return result
}
