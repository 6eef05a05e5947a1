package forecast_test

import (
	"math"
	"testing"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
)

func TestSmoothingByHand(t *testing.T) {
	f := forecast.Smoothed{Mean: 10, Variance: 4}
	f.Observe(14, 1, 0.25)
	if f != (forecast.Smoothed{Mean: 11, Variance: 7}) {
		t.Errorf("got %+v", f)
	}
	f.Observe(30, 2, 0.5)
	if f != (forecast.Smoothed{Mean: 14, Variance: 25.75}) { // two periods weigh 3/4
		t.Errorf("got %+v", f)
	}
}

// The 99.9% point of a gamma variable of shape 0.02 and scale 1,000, as SciPy 1.10 gives it.
func TestAVerySkewedForecastStillGivesALevel(t *testing.T) {
	rule := forecast.NewRule(inventory.Item{}, 1, 0.999, 1)
	if floor, _ := rule.Levels(forecast.Smoothed{Mean: 20, Variance: 20_000}); math.Abs(floor-2006.32) > 0.1 {
		t.Errorf("the level is %v", floor)
	}
}

func TestLevelsAgainstTables(t *testing.T) {
	whole := inventory.Item{LeadMean: 2, WholeUnits: true}
	lots := inventory.Item{
		Costs: inventory.Costs{Order: 50, Holding: 1},
	}
	for name, c := range map[string]struct {
		item        inventory.Item
		forecast    forecast.Smoothed
		floor, upTo float64
	}{
		"Poisson of mean 6": {whole, forecast.Smoothed{Mean: 2, Variance: 1}, 9, 9},
		// P(≤8) = 0.847, P(≤9) = 0.916
		"geometric of mean 3":         {whole, forecast.Smoothed{Mean: 1, Variance: 4}, 8, 8}, // P(>7) = 0.1001
		"no demand":                   {whole, forecast.Smoothed{}, 0, 0},
		"steady demand":               {whole, forecast.Smoothed{Mean: 2}, 6, 6},
		"chi-squared with 16 degrees": {lots, forecast.Smoothed{Mean: 16, Variance: 32}, 23.542, 55.542},
		// a lot of 40, less half of 16
	} {
		rule := forecast.NewRule(c.item, 1, 0.9, 1)
		if floor, upTo := rule.Levels(c.forecast); math.Abs(floor-c.floor) > 0.02 || math.Abs(upTo-c.upTo) > 0.02 {
			t.Errorf("%s: %v and %v", name, floor, upTo)
		}
	}
}
