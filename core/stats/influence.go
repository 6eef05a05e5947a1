package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// A Linearized statistic is its value on a sample, and each observation's influence on it. The influences have the
// mean 0, and the standard error of their mean is the statistic's. So those of several statistics can be combined
// by the delta method.
type Linearized struct {
	Value      float64
	Influences []float64
}

func linearized(value float64, sample []float64, influence func(x float64) float64) Linearized {
	influences := make([]float64, len(sample))
	for i, x := range sample {
		influences[i] = influence(x)
	}
	centre := stat.Mean(influences, nil)
	for i := range influences {
		influences[i] -= centre
	}
	return Linearized{value, influences}
}

// LinearMean linearizes the mean.
func LinearMean(sample []float64) Linearized {
	return linearized(stat.Mean(sample, nil), sample, func(x float64) float64 { return x })
}

// LinearSD linearizes the standard deviation.
func LinearSD(sample []float64) Linearized {
	summary := Summarize(sample)
	sd := math.Sqrt(summary.Variance())
	return linearized(sd, sample, func(x float64) float64 {
		if sd == 0 {
			return 0
		}
		return (x - summary.Mean) * (x - summary.Mean) / (2 * sd)
	})
}

// LinearQuantile linearizes a quantile. The density that this needs is the one that Quantile's interval implies.
func LinearQuantile(sample []float64, level float64) Linearized {
	quantile := Quantile(sample, level)
	sparsity := quantile.StdErr * math.Sqrt(float64(len(sample))/(level*(1-level)))
	return linearized(quantile.Mean, sample, func(x float64) float64 {
		if x > quantile.Mean {
			return sparsity
		}
		return 0
	})
}

// LinearCVaR linearizes the mean beyond a quantile.
func LinearCVaR(sample []float64, level float64) Linearized {
	value, excess := tailExcess(sample, level)
	for _, x := range sample {
		value += excess(x) / float64(len(sample))
	}
	return linearized(value, sample, excess)
}
