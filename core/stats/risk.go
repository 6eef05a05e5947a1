package stats

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// rankTolerance keeps a product such as 0.07 × 100 from being rounded up to the next rank.
	rankTolerance = 1e-9
	// normalQuantile975 is the half-width of a 95% normal interval, in standard errors.
	normalQuantile975 = 1.96
	// negligibleSkew is the skew below which Hall's correction, which divides by it, is left out.
	negligibleSkew = 1e-6
)

// sampleQuantile returns the least value that a share of the sample does not exceed.
func sampleQuantile(sample []float64, level float64) float64 {
	rank := int(math.Ceil(level*float64(len(sample)) - rankTolerance))
	return slices.Sorted(slices.Values(sample))[max(0, rank-1)]
}

// Quantile estimates a quantile. Its interval lies between two order statistics, and holds for any
// distribution provided that a few observations lie beyond the quantile.
func Quantile(sample []float64, level float64) Estimate {
	sorted := slices.Sorted(slices.Values(sample))
	below := distuv.Binomial{N: float64(len(sorted)), P: level} // how many observations lie below the truth
	rank := func(p float64) int {
		return sort.Search(len(sorted)-1, func(count int) bool { return below.CDF(float64(count)) >= p })
	}
	interval := [2]float64{sorted[max(0, rank(0.025)-1)], sorted[rank(0.975)]}
	return Estimate{sampleQuantile(sorted, level), (interval[1] - interval[0]) / (2 * normalQuantile975), interval}
}

// tailExcess returns a quantile q of the sample, and the function (x − q)⁺/(1 − level). The CVaR is q plus the mean
// of that function.
func tailExcess(sample []float64, level float64) (quantile float64, excess func(x float64) float64) {
	quantile = sampleQuantile(sample, level)
	return quantile, func(x float64) float64 { return max(0, x-quantile) / (1 - level) }
}

// CVaR estimates the mean beyond a quantile q, as the mean of q + (x − q)⁺/(1 − level). Those terms are
// very skewed, so the interval is Student's with Hall's (1992) correction for that.
func CVaR(sample []float64, level float64) Estimate {
	quantile, excess := tailExcess(sample, level)
	terms := make([]float64, len(sample))
	for i, x := range sample {
		terms[i] = quantile + excess(x)
	}
	summary := Summarize(terms)
	estimate := summary.Estimate()
	if estimate.StdErr == 0 || len(terms) < 3 {
		return estimate
	}
	n := float64(len(terms))
	skew := stat.Skew(terms, nil) / math.Sqrt(n)
	t := StudentQuantile(0.975, max(1, int(n*(1-level))-1))
	// Hall's transformation of the t statistic is x + skew·x²/3 + skew²·x³/27 + skew/6; this is its inverse.
	inverse := func(y float64) float64 { return 3 / skew * (math.Cbrt(1+skew*(y-skew/6)) - 1) }
	if math.Abs(skew) > negligibleSkew {
		estimate.CI95[0] = summary.Mean - estimate.StdErr*inverse(t)
		estimate.CI95[1] = summary.Mean - estimate.StdErr*inverse(-t)
	}
	return estimate
}
