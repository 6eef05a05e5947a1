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

// law is what gonum's distributions have in common.
type law interface {
	Rand() float64
	CDF(x float64) float64
}

// law returns a simplified distribution, other than a constant or a table, in gonum's terms.
func (d Distribution) law(source rand.Source) law {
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
	return d.law(nil).CDF(x)
}

// Moments returns the mean and standard deviation of the draws, with negative ones counted as zero.
func (d Distribution) Moments() (mean, sd float64) {
	switch d = d.simplified(); d.Family {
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

// With z = μ/σ, E[X⁺] = μΦ(z) + σφ(z) and E[X⁺²] = (μ² + σ²)Φ(z) + μσφ(z).
func (d Distribution) normalMoments() (mean, sd float64) {
	z := d.Mean / d.SD
	if z > 6 {
		return d.Mean, d.SD
	}
	above, density := distuv.UnitNormal.CDF(z), distuv.UnitNormal.Prob(z)
	mean = d.Mean*above + d.SD*density
	return mean, math.Sqrt((d.Mean*d.Mean+d.SD*d.SD)*above + d.Mean*d.SD*density - mean*mean)
}

// The survival function is a polynomial on each side of the mode, so Gauss's rule is exact.
func (d Distribution) boundedMoments() (mean, sd float64) {
	low := max(0, d.Min)
	knots := []float64{low, min(max(low, d.Mode), d.Max), d.Max}
	law := d.law(nil)
	var first, second float64
	for i := range 2 {
		first += quad.Fixed(func(x float64) float64 { return 1 - law.CDF(x) }, knots[i], knots[i+1], 3, nil, 0)
		second += quad.Fixed(func(x float64) float64 { return 2 * (x - low) * (1 - law.CDF(x)) }, knots[i], knots[i+1], 3, nil, 0)
	}
	return low + first, math.Sqrt(max(0, second-first*first))
}

// Whole reports whether every draw is a whole number.
func (d Distribution) Whole() bool {
	fractional := func(x float64) bool { return x > 0 && x != math.Floor(x) }
	switch d = d.simplified(); d.Family {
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
	switch d = d.simplified(); d.Family {
	case Constant:
		table.Values = []float64{math.Round(d.Value)}
		return table, table.Values[0] <= float64(limit)
	case Discrete:
		table.Values, table.Weights = clipped(d.Values), d.Weights
		for i, value := range table.Values {
			table.Values[i] = math.Round(value)
		}
		return table, slices.Max(table.Values) <= float64(limit)
	}
	const certain = 1 - 1e-15
	law := d.law(nil)
	if d.Mean > float64(limit) || law.CDF(float64(limit)+0.5) < certain {
		return Distribution{}, false
	}
	for value, below := 0.0, 0.0; below < certain && value <= float64(limit); value++ {
		if through := law.CDF(value + 0.5); through > below {
			table.Values, table.Weights = append(table.Values, value), append(table.Weights, through-below)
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
