package fit

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/result/fitted"
)

// significance is the level of each test. It is strict because a catalogue has thousands of items.
const significance = 0.01

const (
	// With fewer periods than this, or fewer that have demand, the approximations of the tests do not hold.
	fewestPeriods    = 8
	fewestWithDemand = 5

	// The Ljung–Box test takes ten lags, but no more than a fifth of the periods, as Hyndman and
	// Athanasopoulos advise for data without seasons.
	mostLags    = 10
	periodsALag = 5
	// An autocorrelation is only estimated up to a quarter of the periods (Box and Jenkins), and up to a little
	// over a year of days, which bounds the work.
	periodsAMemoryLag = 4
	longestMemory     = 400
	// greatestCorrelation keeps the inflation of a variance finite.
	greatestCorrelation = 0.99
	// certainF is the ratio of variances above which a test counts as significant without the F distribution,
	// which would overflow. What is left unexplained is then only rounding error.
	certainF = 1e12
)

// A pattern is every way in which the periods of a series are not independent draws.
type pattern struct {
	trend           fitted.Trend
	season          *fitted.Season
	autocorrelation float64 // at lag 1
	memory          int     // the lags over which periods are correlated; 0 if that is not significant
}

// findPattern tests a series that varies and has n values. Its NaNs keep their places, so that a season
// keeps its phase.
func findPattern(values []float64, mean float64, seasons []cycle, n, withDemand int) (p pattern) {
	deviations := make([]float64, len(values))
	for t, value := range values {
		deviations[t] = value - mean
	}
	p.autocorrelation = autocorrelation(deviations, 1)
	testable := n >= fewestPeriods && withDemand >= fewestWithDemand
	if testable {
		p.memory = memory(deviations, n)
	}
	p.trend = removeTrend(deviations, n)
	if !testable {
		p.trend.Significant = false
		return p
	}
	for _, c := range seasons {
		season := c.test(deviations, n)
		if season != nil && (p.season == nil || season.Strength > p.season.Strength) {
			p.season = season
		}
	}
	return p
}

func autocorrelation(deviations []float64, lag int) float64 {
	var products, squares float64
	for t, d := range deviations {
		if math.IsNaN(d) {
			continue
		}
		squares += d * d
		if t >= lag && !math.IsNaN(deviations[t-lag]) {
			products += d * deviations[t-lag]
		}
	}
	if squares == 0 {
		return 0
	}
	return products / squares
}

// memory applies the test of Ljung and Box, Q = n(n+2) Σ r²/(n−k) over lags k with autocorrelation r.
// If that rejects independence, it returns the first lag at which r is lost in the noise.
func memory(deviations []float64, n int) int {
	lags := min(mostLags, n/periodsALag)
	q := 0.0
	for lag := 1; lag <= lags; lag++ {
		r := autocorrelation(deviations, lag)
		q += float64(n) * float64(n+2) * r * r / float64(n-lag)
	}
	if (distuv.ChiSquared{K: float64(lags)}).Survival(q) >= significance {
		return 0
	}
	noise := 2 / math.Sqrt(float64(n)) // two standard errors of r, if the periods are independent
	lag := 1
	for lag < min(n/periodsAMemoryLag, longestMemory) && autocorrelation(deviations, lag) > noise {
		lag++
	}
	return lag
}

// inflation is the factor, (1+r)/(1−r), by which an autocorrelation r at lag 1 raises the variance of a
// mean. Without it, a series that merely wanders would show trends and seasons.
func inflation(residuals []float64) float64 {
	r := min(max(0, autocorrelation(residuals, 1)), greatestCorrelation)
	return (1 + r) / (1 - r)
}

// removeTrend leaves the residuals of the least-squares line in place of the deviations from the mean.
func removeTrend(deviations []float64, n int) fitted.Trend {
	var centre, spread, covariance, squares float64
	for t, d := range deviations {
		if !math.IsNaN(d) {
			centre += float64(t) / float64(n)
		}
	}
	for t, d := range deviations {
		if !math.IsNaN(d) {
			offset := float64(t) - centre
			spread += offset * offset
			covariance += offset * d
		}
	}
	slope := covariance / spread
	for t := range deviations {
		deviations[t] -= slope * (float64(t) - centre)
		if !math.IsNaN(deviations[t]) {
			squares += deviations[t] * deviations[t]
		}
	}
	return fitted.Trend{
		Slope: slope, Significant: isSignificant(slope*covariance/inflation(deviations), 1, squares, n-2),
	}
}

// isSignificant is the F test of an explained sum of squares against the rest.
func isSignificant(explained float64, freedom int, rest float64, restFreedom int) bool {
	if restFreedom < 1 || explained <= 0 {
		return false
	}
	f := explained / float64(freedom) / (rest / float64(restFreedom))
	distribution := distuv.F{D1: float64(freedom), D2: float64(restFreedom)}
	return f > certainF || f > 1 && distribution.Survival(f) < significance
}

// A cycle is a season to look for: its length in periods, cut into parts that each have their own mean.
type cycle struct {
	length float64
	parts  int
}

// cycles returns the year in months or quarters and, for days, the week.
func cycles(c calendar.Calendar) []cycle {
	const months, quarters = 12, 4
	year := calendar.Year.Days() / c.PeriodDays()
	switch c.Period {
	case calendar.Day:
		days := cmp.Or(len(c.SellingDays), calendar.DaysAWeek)
		return []cycle{{float64(days), days}, {year, months}}
	case calendar.Week:
		return []cycle{{year, months}}
	case calendar.Month:
		return []cycle{{months, months}}
	case calendar.Quarter:
		return []cycle{{quarters, quarters}}
	}
	return nil
}

// test is an analysis of variance by part of the cycle. It needs two whole cycles.
func (c cycle) test(residuals []float64, n int) *fitted.Season {
	if n < 2*int(c.length) {
		return nil
	}
	// A period belongs to the part of the cycle in which its middle lies.
	part := func(t int) int { return int((float64(t)+0.5)*float64(c.parts)/c.length) % c.parts }
	sums := make([]float64, c.parts)
	counts := make([]float64, c.parts)
	for t, residual := range residuals {
		if !math.IsNaN(residual) {
			sums[part(t)] += residual
			counts[part(t)]++
		}
	}
	within := make([]float64, len(residuals))
	var explained, rest float64
	for t, residual := range residuals {
		level := sums[part(t)] / counts[part(t)]
		within[t] = residual - level
		if !math.IsNaN(residual) {
			explained += level * level
			rest += within[t] * within[t]
		}
	}
	evidence := explained
	if c.length > float64(c.parts) { // neighbouring periods share a part
		evidence /= inflation(within)
	}
	isFlat := explained+rest < roundingError*roundingError*float64(n)
	if isFlat || !isSignificant(evidence, c.parts-1, rest, n-c.parts-1) {
		return nil
	}
	return &fitted.Season{Length: int(math.Round(c.length)), Strength: explained / (explained + rest)}
}
