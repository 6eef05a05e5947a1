package estimate

import (
	"math"

	"github.com/restock-sim/restock/core/stats"
)

// A pooledMean estimates a ratio of totals, R = Σwᵢxᵢ / Σwᵢ, from each replication's own ratio xᵢ and its
// denominator wᵢ. The mean of the xᵢ would give a run with one customer as much say as one with a hundred.
// With equal weights it is the plain mean.
type pooledMean struct {
	plain   stats.Summary // of all the xᵢ
	count   int           // of the replications whose weight is above 0
	unequal bool          // two weights have differed
	linear  weightedMoments
	squared weightedMoments // with the weights wᵢ², which the variance needs
	last    float64         // the latest weight
}

// weightedMoments are a running weighted mean and the weighted sum of squared deviations from it.
type weightedMoments struct{ weight, mean, squares float64 }

func (m *weightedMoments) add(x, weight float64) {
	m.weight += weight
	step := x - m.mean
	m.mean += step * (weight / m.weight)
	m.squares += weight * step * (x - m.mean)
}

func (p *pooledMean) add(x, weight float64) {
	p.unequal = p.unequal || p.plain.Count > 0 && weight != p.last
	p.last = weight
	p.plain.Add(x)
	if weight > 0 {
		p.count++
		p.linear.add(x, weight)
		p.squared.add(x, weight*weight)
	}
}

// summary returns a summary whose mean is R, and whose standard error is that of the delta method,
// √(n/(n−1) · Σwᵢ²(xᵢ − R)²) / Σwᵢ, over the n replications that have a weight.
func (p *pooledMean) summary() stats.Summary {
	if !p.unequal {
		return p.plain
	}
	ratio := p.linear.mean
	meanWeight := p.linear.weight / float64(p.count)
	residuals := p.squared.squares + p.squared.weight*math.Pow(p.squared.mean-ratio, 2)
	return stats.Summary{Count: p.count, Mean: ratio, Squares: residuals / (meanWeight * meanWeight)}
}

func (p *pooledMean) estimate() stats.Estimate { return p.summary().Estimate() }

// estimates returns the estimate of each column. A quantile of Student's t is slow, and a large network has tens of
// thousands of columns, so those with the same number of observations share one.
func estimates(columns []pooledMean) []stats.Estimate {
	const upperTail = 0.975 // of a 95% interval
	quantiles := map[int]float64{}
	all := make([]stats.Estimate, len(columns))
	for i := range columns {
		s := columns[i].summary()
		if s.StdErr() > 0 && quantiles[s.Count] == 0 {
			quantiles[s.Count] = stats.StudentQuantile(upperTail, s.Count-1)
		}
		half := s.StdErr() * quantiles[s.Count]
		all[i] = stats.Estimate{Mean: s.Mean, StdErr: s.StdErr(), CI95: [2]float64{s.Mean - half, s.Mean + half}}
	}
	return all
}
