package inventory

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/stats"
)

// A Motion makes per-period demand move. With the distribution's mean μ, period t has the mean
// max(0, μ + Trend·t) · Season[t mod n], where t counts from 0 at the start of the warm-up.
type Motion struct {
	Season          []float64 `json:"season,omitempty"`
	Trend           float64   `json:"trend,omitempty"`
	Autocorrelation float64   `json:"autocorrelation,omitempty"` // between successive periods, apart from their means
}

// FollowsCalendar reports whether the mean depends on the period. The motion may be nil.
func (m *Motion) FollowsCalendar() bool { return m != nil && (m.Season != nil || m.Trend != 0) }

// Trends reports whether the demand has no long run. The motion may be nil.
func (m *Motion) Trends() bool { return m != nil && m.Trend != 0 }

const (
	longestSeason = 10_000
	// highestAutocorrelation leaves a demand that still forgets its past within a run.
	highestAutocorrelation = 0.999
)

func (m *Motion) validate(of random.Distribution) error {
	mean, sd := of.Moments()
	switch {
	case m.Season != nil && (len(m.Season) > longestSeason || floats.Sum(m.Season) == 0):
		return fault.Field("season", "must list from 1 to %d factors, and not only zeros", longestSeason)
	case m.Trend != 0 && mean == 0:
		return fault.Field("trend", "needs a distribution whose mean is above 0")
	case !(math.Abs(m.Autocorrelation) <= highestAutocorrelation):
		return fault.Field("autocorrelation", "is %v; it must be from -%[2]v to %[2]v", m.Autocorrelation,
			highestAutocorrelation)
	case m.Autocorrelation != 0 && sd == 0:
		return fault.Field("autocorrelation", "has no meaning for a demand that is not random")
	}
	if m.Autocorrelation < 0 {
		if _, ok := of.Transform().ScoreCorrelation(m.Autocorrelation); !ok {
			return fault.Field("autocorrelation", "is %v, which so skewed a distribution cannot have; "+
				"move it nearer to 0", m.Autocorrelation)
		}
	}
	err := random.CheckNumber("trend", m.Trend)
	for _, factor := range m.Season {
		err = cmp.Or(err, random.CheckAmount("season", factor), random.CheckAmount("season", factor*mean))
	}
	return err
}

// movingDemand is a motion with the distribution that it moves.
type movingDemand struct {
	Motion
	mean, sd      float64 // of the distribution
	counts, whole bool
}

func (d Demand) moving() movingDemand {
	moving := movingDemand{Motion: *d.Motion, counts: d.PerPeriod.Counts()}
	moving.mean, moving.sd = d.PerPeriod.Moments()
	moving.whole = moving.counts || d.PerPeriod.Whole() && !d.Motion.FollowsCalendar()
	return moving
}

// factor returns a period's mean as a multiple of the distribution's.
func (d *movingDemand) factor(period int) float64 {
	return d.trendFactor(float64(period)) * d.seasonFactor(period)
}

func (d *movingDemand) trendFactor(time float64) float64 {
	return max(0, 1+share(d.Trend*time, d.mean))
}

func (d *movingDemand) seasonFactor(period int) float64 {
	if d.Season == nil {
		return 1
	}
	return d.Season[period%len(d.Season)]
}

// spread returns the sd of a period that has a factor.
func (d *movingDemand) spread(factor float64) float64 {
	if d.counts {
		return d.sd * math.Sqrt(factor)
	}
	return d.sd * factor
}

// marginal returns a distribution with the mean and the variance of one period of a run, taken at random.
func (d *movingDemand) marginal(warmup, periods int) random.Distribution {
	const trendSamples = 16 // times through the run, which are enough for a first guess
	var means, variances stats.Summary
	for sample := range trendSamples {
		trend := d.trendFactor(float64(warmup) + (float64(sample)+0.5)/trendSamples*float64(periods) - 0.5)
		for period := range max(1, len(d.Season)) {
			factor := trend * d.seasonFactor(period)
			means.Add(d.mean * factor)
			variances.Add(d.spread(factor) * d.spread(factor))
		}
	}
	return withMoments(means.Mean, variances.Mean+means.Squares/float64(means.Count), d.whole)
}
