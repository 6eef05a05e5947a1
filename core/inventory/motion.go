package inventory

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory/internal/draws"
	"github.com/restock-sim/restock/core/random"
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

func (d Demand) moving() draws.MovingDemand {
	moving := draws.MovingDemand{
		Season: d.Motion.Season, Trend: d.Motion.Trend, Autocorrelation: d.Motion.Autocorrelation,
	}
	moving.Counts = d.PerPeriod.Counts()
	moving.Mean, moving.SD = d.PerPeriod.Moments()
	moving.Whole = moving.Counts || d.PerPeriod.Whole() && !d.Motion.FollowsCalendar()
	return moving
}

func (m *Model) demandProcess() *draws.Process {
	const (
		leadTimeSDs    = 3  // nearly every order arrives within so many deviations above the mean
		morePeriods    = 14 // for a review period that is longer than an order lasts
		longestHorizon = 1000
	)
	item := m.Item()
	horizon := int(min(item.LeadMean+leadTimeSDs*item.LeadSD+2*item.Cycle()+morePeriods, longestHorizon))
	cover := min(int(math.Round(item.LeadMean))+1, horizon)
	return draws.NewProcess(m.Demand.moving(), m.Demand.PerPeriod.Transform(), cover, horizon)
}
