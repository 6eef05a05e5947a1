package forecasts

import (
	"math"
	"math/rand/v2"
	"testing"
)

// spares returns items that sell 60 now and then, for as many months as they live. The first sold once, in month 38,
// and the second never.
func spares(items int, chance float64, life func(item int) int) []Series {
	rng := rand.New(rand.NewPCG(3, 0))
	all := make([]Series, items)
	for i := range all {
		all[i] = Series{Demand: make([]float64, 72), Cover: 2}
		for t := range life(i) {
			if i > 1 && rng.Float64() < chance {
				all[i].Demand[t] = 60
			}
		}
	}
	all[0].Demand[38] = 60
	return all
}

func TestASilentItemGoesByTheOthers(t *testing.T) {
	forever := func(int) int { return 72 }
	for name, c := range map[string]struct {
		all       []Series
		low, high float64
	}{
		"there are none":  {all: spares(2, 0, forever)},
		"they stay quiet": {all: spares(300, 0.2, func(item int) int { return 10 + item%20 })},
		"they come back":  {all: spares(300, 0.05, forever), low: 0.025 * 60, high: 0.06 * 60},
	} {
		pool := learn(t, monthly(), c.all)
		once := today(pool, c.all[0])
		if mean := once.Forecasts[0].Mean(1); mean < c.low || mean > c.high {
			t.Errorf("%s: the forecast is %v, want %v to %v", name, mean, c.low, c.high)
		}
		if once.Ceilings[0] != 60 || once.Findings.Silence != 33 {
			t.Errorf("%s: the ceiling is %v after %d months", name, once.Ceilings[0], once.Findings.Silence)
		}
		if never := today(pool, c.all[1]); never.Forecasts[0].Mean(2) != 0 {
			t.Errorf("%s: an item that never sold is forecast %v", name, never.Forecasts[0].Mean(2))
		}
	}
}

func TestOnlyTwoYearsOfSilenceSetACeiling(t *testing.T) {
	all := spares(2, 0, func(int) int { return 0 })
	ceilings := learn(t, monthly(), all).Forecast(all[0], 62, 2).Ceilings
	if !math.IsInf(ceilings[0], 1) || ceilings[1] != 60 {
		t.Errorf("after 23 and 24 months the ceilings are %v", ceilings[:2])
	}
}
