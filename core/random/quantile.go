package random

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Transform turns a standard normal score into a draw, and a higher score never into a lower one. The factor
// multiplies the mean.
type Transform func(score, factor float64) float64

// Counts reports whether the distribution is Poisson or negative binomial. A factor multiplies the mean and the
// variance of such a count, which stays whole. Of any other distribution it multiplies the draw.
func (d Distribution) Counts() bool { return d.Family == Poisson || d.Family == NegativeBinomial }

// Transform returns the transform of a valid distribution.
func (d Distribution) Transform() Transform {
	if mean, sd := d.Moments(); d.Counts() && mean > 0 {
		dispersion := sd * sd / mean
		return func(score, factor float64) float64 { return countQuantile(factor*mean, dispersion, chanceBelow(score)) }
	}
	d = d.simplified()
	var quantile func(p float64) float64
	switch d.Family {
	case Constant:
		return func(_, factor float64) float64 { return factor * d.Value }
	case Normal:
		return func(score, factor float64) float64 { return factor * max(0, d.Mean+float64(d.SD*score)) }
	case Discrete:
		quantile = d.tableQuantile()
	default:
		quantile = d.variate(nil).(distuv.Quantiler).Quantile
	}
	return func(score, factor float64) float64 { return factor * max(0, quantile(chanceBelow(score))) }
}

// chanceBelow returns Φ(score). It keeps further from 0 and 1 than a sum of probabilities can be off by rounding, so
// that such a sum always reaches it.
func chanceBelow(score float64) float64 {
	const margin = 1e-12
	return min(max(distuv.UnitNormal.CDF(score), margin), 1-margin)
}

func (d Distribution) tableQuantile() func(p float64) float64 {
	order := make([]int, len(d.Values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(d.Values[i], d.Values[j]) })
	through := slices.Repeat([]float64{1}, len(order))
	for place := range d.Weights {
		through[place] = d.Weights[order[place]]
	}
	floats.CumSum(through, through)
	return func(p float64) float64 {
		place, _ := slices.BinarySearch(through, p*through[len(through)-1])
		return d.Values[order[place]]
	}
}

// countQuantile returns a quantile of the count that has a mean, and a variance so many times that.
func countQuantile(mean, dispersion, p float64) float64 {
	const (
		longestWalk = 400 // the mean plus the dispersion up to which summing masses is quick and cannot underflow
		farSDs      = 1e6 // by Chebyshev's inequality, no p is further out
	)
	if mean+dispersion > longestWalk {
		count := Distribution{Family: NegativeBinomial, Mean: mean, SD: math.Sqrt(mean * dispersion)}
		limit := min(mean+farSDs*count.SD, MaxMagnitude)
		return float64(sort.Search(int(limit), func(x int) bool { return count.CDF(float64(x)) >= p }))
	}
	// Both families have P(x+1) = P(x) · (a + b·x) / (x+1).
	mass := math.Exp(-mean)
	a := mean
	b := 0.0
	if dispersion > 1+poissonExcess {
		mass = math.Pow(dispersion, -mean/(dispersion-1))
		a = mean / dispersion
		b = 1 - 1/dispersion
	}
	x := 0.0
	for through := mass; through < p && (x < mean || through+mass > through); through += mass {
		mass *= (a + b*x) / (x + 1)
		x++
	}
	return x
}

// ScoreCorrelation returns the correlation that two normal scores must have for their draws to have the wanted one.
// It reports false if the distribution cannot have one so low.
//
// If the transform has the coefficients cₙ in the orthonormal Hermite polynomials, scores with the correlation ρ give
// draws with the covariance Σ cₙ²ρⁿ, over n ≥ 1.
func (t Transform) ScoreCorrelation(wanted float64) (_ float64, ok bool) {
	const (
		degree     = 60  // of the last polynomial; the variance beyond it counts as one more term
		reach      = 7.0 // scores further out are too rare to count
		step       = 0.01
		bisections = 50
	)
	coefficients := make([]float64, degree+1)
	centre := t(0, 1) // taking it off keeps the digits of a small variance
	meanSquare := 0.0
	for score := -reach; score <= reach; score += step {
		draw := t(score, 1) - centre
		weight := step * distuv.UnitNormal.Prob(score)
		meanSquare += weight * draw * draw
		before, polynomial := 0.0, 1.0
		for n := range coefficients {
			coefficients[n] += weight * draw * polynomial
			next := (score*polynomial - math.Sqrt(float64(n))*before) / math.Sqrt(float64(n+1))
			before = polynomial
			polynomial = next
		}
	}
	variance := meanSquare - coefficients[0]*coefficients[0]
	covariance := func(rho float64) (total float64) {
		rest := variance
		for n := 1; n <= degree; n++ {
			share := coefficients[n] * coefficients[n]
			total += share * math.Pow(rho, float64(n))
			rest -= share
		}
		return total + rest*math.Pow(max(0, rho), degree+1)
	}
	low, high := -1.0, 1.0
	for range bisections {
		if middle := (low + high) / 2; covariance(middle) < wanted*variance {
			low = middle
		} else {
			high = middle
		}
	}
	return high, covariance(-1) <= wanted*variance
}
