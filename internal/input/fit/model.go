package fit

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/result/fitted"
)

const (
	// trendBlocks is the number of blocks into which a history with a strong trend is cut at most, so that a
	// block stays at a high or a low level for long.
	trendBlocks = 4
	// normalSDs is how far above zero a mean must be for a normal, which then gives 3 in 100,000 negative draws.
	normalSDs = 4
	// normalWholeMean is the mean from which whole units are fine enough to be drawn from a normal.
	normalWholeMean = 20
	// manyZerosInterval is the interval at which about one period in ten is zero, which a gamma never gives.
	manyZerosInterval = 1.1
	// mostPoissonDispersion is the upper quantile of the dispersion test; see couldBePoisson.
	mostPoissonDispersion = 0.9
)

func chooseModel(item fitted.Item, observed []float64, p pattern) fitted.Model {
	var found []string
	// The cube root of the length is the usual rate for a block bootstrap of a variance.
	block := max(2, int(math.Ceil(math.Cbrt(float64(len(observed))))), p.memory)
	if p.trend.Significant {
		found = append(found, "a trend")
		if change := p.trend.Slope * float64(len(observed)); math.Abs(change) > item.SD {
			block = max(block, len(observed)/trendBlocks)
		}
	}
	if p.season != nil {
		found = append(found, "a season")
		wholeSeasons := max(1, (block+p.season.Length/2)/p.season.Length)
		block = wholeSeasons * p.season.Length
	}
	if p.memory > 0 {
		found = append(found, "correlated periods")
	}
	if found != nil {
		return fitted.Model{Block: block, Reason: "the history has " + strings.Join(found, " and ")}
	}
	distribution, reason := marginal(item, observed)
	if distribution.Validate() != nil {
		distribution = empirical(observed)
		reason = "no family fits"
	}
	return fitted.Model{Distribution: &distribution, Reason: reason}
}

// marginal chooses the family that can have the mean and sd of the sample, and its zeros.
func marginal(item fitted.Item, observed []float64) (random.Distribution, string) {
	whole := !slices.ContainsFunc(observed, func(value float64) bool { return value != math.Floor(value) })
	moments := func(family random.Family) random.Distribution {
		return random.Distribution{Family: family, Mean: item.Mean, SD: item.SD}
	}
	switch {
	case item.Mean == 0:
		return random.Distribution{Family: random.Constant}, "there is no demand"
	case !varies(item):
		return random.Distribution{Family: random.Constant, Value: item.Mean}, "every period is the same"
	case whole && couldBePoisson(item):
		poisson := random.Distribution{Family: random.Poisson, Mean: item.Mean}
		return poisson, "whole units, with a variance near the mean"
	case item.Mean >= normalSDs*item.SD && (!whole || item.Mean >= normalWholeMean):
		return moments(random.Normal), "steady demand, far from zero"
	case whole && item.SD*item.SD > item.Mean:
		return moments(random.NegativeBinomial), "whole units, with a variance above the mean"
	case whole:
		return empirical(observed), "whole units, with a variance below the mean"
	case item.Interval > manyZerosInterval:
		return empirical(observed), "fractional quantities, with many zeros"
	}
	return moments(random.Gamma), "fractional quantities, too near zero for a normal"
}

// couldBePoisson is the dispersion test: (n−1)·variance/mean is chi-squared for a Poisson sample. It is
// lenient about leaving the Poisson, because too little variance costs more than too much.
func couldBePoisson(item fitted.Item) bool {
	freedom := float64(item.Periods - 1)
	below := distuv.ChiSquared{K: freedom}.CDF(freedom * item.SD * item.SD / item.Mean)
	return below > significance && below < mostPoissonDispersion
}

// empirical returns the distribution that gives each value its share of the sample.
func empirical(sample []float64) random.Distribution {
	d := random.Distribution{Family: random.Discrete}
	for _, value := range slices.Sorted(slices.Values(sample)) {
		if len(d.Values) == 0 || value != d.Values[len(d.Values)-1] {
			d.Values = append(d.Values, value)
			d.Weights = append(d.Weights, 0)
		}
		d.Weights[len(d.Weights)-1]++
	}
	if len(d.Values) == 1 {
		return random.Distribution{Family: random.Constant, Value: d.Values[0]}
	}
	return d
}
