package forecast_test

import (
	"math"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/plugins/policies/forecast"
	"github.com/restock-sim/restock/plugins/sdk"
)

func simulate(t *testing.T, model inventory.Model) inventory.Row {
	t.Helper()
	model.Demand = inventory.Demand{PerPeriod: &random.Distribution{Family: random.Poisson, Mean: 5}}
	model.Rules.LostSales = true
	model.Periods = 100_000
	candidate, err := forecast.Policy().Candidate(nil, model.Item(), 20)
	if err != nil {
		t.Fatal(err)
	}
	simulator, err := inventory.NewSimulator(model)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := simulator.Run(t.Context(), inventory.Job{Candidate: candidate, Count: 1})
	if err != nil {
		t.Fatal(err)
	}
	return rows[0]
}

func lead(periods float64) random.Distribution {
	return random.Distribution{Family: random.Constant, Value: periods}
}

// The optima are those of Zipkin (2008), for Poisson demand with mean 5 and a holding cost of 1.
func TestItIsNearTheOptimumUnderLostSales(t *testing.T) {
	for shortage, optima := range map[float64][]float64{4: {4.04, 4.40, 4.60, 4.73}, 19: {6.68, 7.66, 8.36, 8.89}} {
		for i, optimum := range optima {
			model := inventory.Model{
				LeadTime: lead(float64(i + 1)), Costs: inventory.Costs{Holding: 1, Shortage: shortage},
			}
			if cost := simulate(t, model)[inventory.Cost]; cost > 1.05*optimum {
				t.Errorf("shortage %v, lead time %d: it costs %v, against the optimum %v", shortage, i+1, cost, optimum)
			}
		}
	}
}

func TestItMeetsAFillRateUnderLostSales(t *testing.T) {
	for _, target := range []float64{0.9, 0.98} {
		for _, periods := range []float64{0, 2, 6, 50, 365} {
			model := inventory.Model{
				LeadTime: lead(periods), Costs: inventory.Costs{Holding: 1}, FillRateTarget: target, Warmup: 1000,
			}
			if served := simulate(t, model)[inventory.FillRate]; served < target-0.005 || served > (1+target)/2+0.005 {
				t.Errorf("lead time %v: asked for %v, it serves %v", periods, target, served)
			}
		}
	}
}

// As the lead time grows, no policy beats a constant order (Goldberg and others, 2016). By Kingman's formula, the best
// one costs √(2·shortage·holding·variance), less half a period's shortfall.
func TestItIsNearTheOptimumUnderALongLeadTime(t *testing.T) {
	const shortage = 9
	optimum := math.Sqrt(2*shortage*5) - math.Sqrt(5.0/(2*shortage))/2
	for _, periods := range []float64{365, 999, 9999} {
		model := inventory.Model{
			LeadTime: lead(periods), Costs: inventory.Costs{Holding: 1, Shortage: shortage}, Warmup: 3 * int(periods),
		}
		if cost := simulate(t, model)[inventory.Cost]; math.Abs(cost/optimum-1) > 0.1 {
			t.Errorf("lead time %v: it costs %v, against the optimum %v", periods, cost, optimum)
		}
	}
}

// The shelf is empty, so all the demand of the lead time is lost, and the order that is about to come is still there.
func TestALateDeliveryIsNotOrderedAgain(t *testing.T) {
	item := inventory.Item{
		LeadMean: 60, Costs: inventory.Costs{Holding: 0.01, Shortage: 5}, Rules: inventory.Rules{LostSales: true},
	}
	shown := &inventory.Forecast{
		Demand: []float64{5}, Regimes: []inventory.Regime{{Chance: 1, Level: 1, Dispersion: 1}}, WholeUnits: true,
	}
	order := func(open ...inventory.OpenOrder) float64 {
		policy := forecast.Policy().New(sdk.Params{"review_period": 1, "lots": 1}, item)
		return policy.Order(inventory.Snapshot{OpenOrders: open, Forecast: shown}.State())
	}
	if late, none := order(inventory.OpenOrder{Quantity: 250, Age: 1}), order(); late != 0 || none < 5 || none > 60 {
		t.Errorf("it orders %v with 250 on their way, and %v with none", late, none)
	}
}

func TestItsLevelsFollowTheForecast(t *testing.T) {
	item := inventory.Item{LeadMean: 1, Costs: inventory.Costs{Holding: 1, Backorder: 9}}
	policy := forecast.Policy().New(sdk.Params{"review_period": 1, "lots": 1}, item)
	for _, c := range []struct {
		demand []float64
		order  float64
	}{{[]float64{10, 10, 99}, 15}, {[]float64{10, 50}, 55}, {[]float64{1}, 0}} {
		shown := &inventory.Forecast{
			Demand: c.demand, Regimes: []inventory.Regime{{Chance: 1, Level: 1}}, WholeUnits: true,
		}
		if got := policy.Order(inventory.Snapshot{NetStock: 5, Forecast: shown}.State()); got != c.order {
			t.Errorf("under %v it orders %v, want %v", c.demand, got, c.order)
		}
	}
}
