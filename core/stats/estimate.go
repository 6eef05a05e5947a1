// Package stats owns the statistics of replications: intervals, paired tests, risk measures,
// Ward's clustering and Rinott's constant.
package stats

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// An Estimate is a figure with its standard error and its 95% confidence interval.
// From a single observation, the error is 0 and the interval is the figure itself.
type Estimate struct {
	Mean   float64    `json:"mean"`
	StdErr float64    `json:"stderr"`
	CI95   [2]float64 `json:"ci95"`
}

// HalfWidth returns half the length of the interval.
func (e Estimate) HalfWidth() float64 { return (e.CI95[1] - e.CI95[0]) / 2 }

// A Summary is the size, mean and spread of a sample. The zero value is the empty sample.
type Summary struct {
	Count   int
	Mean    float64
	Squares float64 // the sum of squared deviations from the mean
}

// Summarize returns the summary of a sample.
func Summarize(sample []float64) Summary {
	var summary Summary
	summary.Add(sample...)
	return summary
}

// Add takes in more observations, by Welford's update.
func (s *Summary) Add(observations ...float64) {
	for _, x := range observations {
		s.Count++
		step := x - s.Mean
		s.Mean += step / float64(s.Count)
		s.Squares += step * (x - s.Mean)
	}
}

// Variance returns the sample variance, or 0 for fewer than two observations.
func (s Summary) Variance() float64 {
	if s.Count < 2 {
		return 0
	}
	return s.Squares / float64(s.Count-1)
}

// StdErr returns the standard error of the mean.
func (s Summary) StdErr() float64 { return math.Sqrt(s.Variance() / float64(max(1, s.Count))) }

// Interval returns Student's two-sided interval for the mean, at a confidence such as 0.95.
func (s Summary) Interval(confidence float64) [2]float64 {
	half := s.StdErr()
	if half > 0 {
		half *= StudentQuantile((1+confidence)/2, s.Count-1)
	}
	return [2]float64{s.Mean - half, s.Mean + half}
}

// PValue returns the two-sided p-value of Student's test that the mean is 0. It needs two observations.
func (s Summary) PValue() float64 {
	if s.Mean == 0 {
		return 1
	}
	const largestT = 1e150 // its square, which the distribution function takes, is still finite
	t := min(math.Abs(s.Mean)/s.StdErr(), largestT)
	return 2 * distuv.StudentsT{Sigma: 1, Nu: float64(s.Count - 1)}.CDF(-t)
}

// Estimate returns the mean with its 95% interval.
func (s Summary) Estimate() Estimate { return Estimate{s.Mean, s.StdErr(), s.Interval(0.95)} }

// Paired summarizes the differences a − b of two samples on the same replications.
func Paired(a, b []float64) Summary {
	return Summarize(floats.SubTo(make([]float64, len(a)), a, b))
}

// StudentQuantile returns the quantile p of Student's t with the given degrees of freedom.
func StudentQuantile(p float64, freedom int) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile(p)
}
