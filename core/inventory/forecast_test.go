package inventory_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/inventory"
)

func seasonalForecast() *inventory.Forecast {
	return &inventory.Forecast{
		Demand: []float64{2, 10, 6},
		Regimes: []inventory.Regime{
			{Chance: 0.75, Level: 0.8, Dispersion: 1}, {Chance: 0.25, Level: 1.6, Dispersion: 3},
		},
		WholeUnits: true,
	}
}

func TestAForecastsMeanAndErrorByHand(t *testing.T) {
	forecast := seasonalForecast()
	for periods, want := range map[float64]float64{-1: 0, 0.5: 1, 1: 2, 1.3: 5, 3: 18, 5.5: 33} {
		if got := forecast.Mean(periods); !near(got, want) {
			t.Errorf("the mean of %v periods is %v, want %v", periods, got, want)
		}
	}
	// Within the regimes 0.75 × 9.6 + 0.25 × 57.6, and between them 0.75 × 2.4² + 0.25 × 7.2².
	if got, want := forecast.SD(2), math.Sqrt(21.6+17.28); !near(got, want) {
		t.Errorf("the sd of two periods is %v, want %v", got, want)
	}
}

func TestDemandFromAForecastHasItsMoments(t *testing.T) {
	for _, whole := range []bool{true, false} {
		forecast := seasonalForecast()
		forecast.WholeUnits = whole
		demand := inventory.Demand{Forecast: forecast, Block: 3}
		_, events := traced(t, inventory.Model{Demand: demand, LeadTime: constant(0), Periods: 60_000},
			minMax(1, 0, 0, 0), 0)
		var sums []float64
		for year := range slices.Chunk(only(inventory.Demanded, events), 3) {
			sums = append(sums, year[0].Quantity+year[1].Quantity)
		}
		mean, sd := stat.MeanStdDev(sums, nil)
		if math.Abs(mean-12) > 0.12 || math.Abs(sd-forecast.SD(2)) > 0.15 || whole != (sums[0] == math.Floor(sums[0])) {
			t.Errorf("whole units %v: mean %v and sd %v, want 12 and %v", whole, mean, sd, forecast.SD(2))
		}
	}
}

func TestAPolicyIsShownTheForecastOfItsPeriod(t *testing.T) {
	listed := replay(0, 3, 5, 7, 1)
	listed.Forecasts = []inventory.Forecast{*inventory.Item{DemandMean: 8}.Forecast(), *seasonalForecast()}
	drawn := inventory.Model{Demand: inventory.Demand{Forecast: seasonalForecast()}, LeadTime: constant(0), Periods: 4}
	for _, c := range []struct {
		model inventory.Model
		want  []float64
	}{
		{replay(0, 3, 5, 7, 1), []float64{8, 8, 8, 8}},
		{listed, []float64{16, 12, 12, 12}},
		{drawn, []float64{12, 16, 8, 12}},
	} {
		var seen []float64
		simulate(t, c.model, deciding(1, 0, func(state *inventory.State) float64 {
			seen = append(seen, state.Forecast().Mean(2))
			return 0
		}), 1)
		if !slices.Equal(seen, c.want) {
			t.Errorf("saw %v, want %v", seen, c.want)
		}
	}
}

func TestAnExactLeadTimeCoversItsFraction(t *testing.T) {
	// With 8 a period and a review every R, a level of 8 (L + R) is just enough, and 2 less leaves 2 short each time.
	for _, lead := range []float64{0.25, 1.5, 2} {
		for _, review := range []float64{1, 3} {
			model := inventory.Model{
				Demand: inventory.Demand{Sequence: []float64{8}}, LeadTime: constant(lead), ExactLeadTimes: true,
				Periods: 9, Warmup: 6,
			}
			enough := 8 * (lead + review)
			expect(t, model, simulate(t, model, minMax(review, enough, enough, enough), 1)[0],
				map[string]float64{"on_hand": 4 * (review - 1), "unmet": 0, "demand": 8, "lead_time": lead})
			expect(t, model, simulate(t, model, minMax(review, enough-2, enough-2, 0), 1)[0],
				map[string]float64{"backlog": 2 / review, "unmet": 2 / review})
		}
	}
}
