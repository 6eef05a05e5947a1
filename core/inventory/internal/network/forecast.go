package network

import (
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
)

// movingForecast returns the forecast of a site whose own demand moves, or that of one below it.
func (s *site) movingForecast() *forecastSum {
	sum := &forecastSum{}
	if s.demandAt != notDrawn {
		sum.parts = append(sum.parts, &s.point.State)
		sum.times = append(sum.times, 1)
	}
	sum.times = append(sum.times, s.plan.Takes...)
	for _, below := range s.supplied {
		sum.parts = append(sum.parts, &below.view.State)
	}
	return sum
}

// A forecastSum is the forecast of several independent demands together.
type forecastSum struct {
	parts []*policy.State
	times []float64 // that each part counts
	seen  []*policy.Forecast
	total *policy.Forecast
}

func (f *forecastSum) forecast(int) *policy.Forecast {
	if len(f.parts) == 1 && f.times[0] == 1 {
		return f.parts[0].Forecast()
	}
	unchanged := func(part *policy.State, seen *policy.Forecast) bool { return part.Forecast() == seen }
	if slices.EqualFunc(f.parts, f.seen, unchanged) {
		return f.total
	}
	f.seen = f.seen[:0]
	horizon := 0
	for _, part := range f.parts {
		f.seen = append(f.seen, part.Forecast())
		horizon = max(horizon, len(part.Forecast().Demand))
	}
	f.total = &policy.Forecast{Demand: make([]float64, horizon), WholeUnits: true}
	variance := 0.0
	for i, part := range f.seen {
		times := f.times[i]
		for ahead := range f.total.Demand {
			f.total.Demand[ahead] += times * part.Demand[min(ahead, len(part.Demand)-1)]
		}
		f.total.WholeUnits = f.total.WholeUnits && part.WholeUnits && isWhole(times)
		variance += times * times * part.Variance(part.Mean(float64(horizon)))
	}
	dispersion := amount.Share(variance, f.total.Mean(float64(horizon)))
	f.total.Regimes = []policy.Regime{{Chance: 1, Level: 1, Dispersion: dispersion}}
	return f.total
}
