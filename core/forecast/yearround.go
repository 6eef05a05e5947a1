package forecast

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
)

// seasonStrata are enough to keep a peak apart from the rest of the year.
const seasonStrata = 8

// YearRound returns the forecast for levels that stay fixed while demand goes through a forecast's periods again and
// again. Every period has their mean, and the seasons become regimes: each stretch of so many periods is one of them.
func YearRound(forecast *inventory.Forecast, periods float64) *inventory.Forecast {
	count := len(forecast.Demand)
	mean := forecast.Mean(float64(count)) / float64(count)
	steady := *forecast
	steady.Demand = []float64{mean}
	if count == 1 || mean == 0 {
		return &steady
	}
	span := min(max(1, int(math.Round(periods))), count)
	levels := make([]float64, count)
	for start := range levels {
		for ahead := range span {
			levels[start] += forecast.Demand[(start+ahead)%count] / (float64(span) * mean)
		}
	}
	lowest := slices.Min(levels)
	width := max(slices.Max(levels)-lowest, negligible) / seasonStrata
	var strata [seasonStrata]struct{ starts, sum float64 }
	for _, level := range levels {
		stratum := &strata[min(int((level-lowest)/width), seasonStrata-1)]
		stratum.starts++
		stratum.sum += level
	}
	steady.Regimes = nil
	for _, regime := range forecast.Regimes {
		for _, stratum := range strata {
			if stratum.starts > 0 {
				steady.Regimes = append(steady.Regimes, inventory.Regime{
					Chance:     regime.Chance * stratum.starts / float64(count),
					Level:      regime.Level * stratum.sum / stratum.starts,
					Dispersion: regime.Dispersion,
				})
			}
		}
	}
	return &steady
}
