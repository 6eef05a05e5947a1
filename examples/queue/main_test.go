package main

import (
	"math"
	"testing"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/optimizers/grid"
	"github.com/restock-sim/restock/plugins/optimizers/responsesurface"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/selectors/kimnelson"
	"github.com/restock-sim/restock/plugins/selectors/rinott"
)

// exactWaiting is Erlang's C formula times ρ/(1−ρ), by the recursion of his B formula.
func exactWaiting(load float64, servers int) float64 {
	blocked := 1.0
	for n := 1; n <= servers; n++ {
		blocked = load * blocked / (float64(n) + load*blocked)
	}
	rho := load / float64(servers)
	return blocked / (1 - rho*(1-blocked)) * rho / (1 - rho)
}

func TestTheQueueMatchesItsFormula(t *testing.T) {
	for _, q := range []queue{{1, 2, 1}, {1.6, 2, 1}, {4, 2, 3}} {
		runs := make([]float64, 20)
		for i := range runs {
			runs[i] = q.meanWaiting(20_000, int64(i))
		}
		got := stats.Summarize(runs).Estimate()
		want := exactWaiting(q.arrivalRate/q.serviceRate, q.servers)
		if math.Abs(got.Mean-want) > 4*got.StdErr || got.StdErr > 0.02*want {
			t.Errorf("%+v: %v ± %v customers wait, want %v", q, got.Mean, got.StdErr, want)
		}
	}
}

func TestTheSearchFindsTheStaffingOfTheFormula(t *testing.T) {
	cost := func(servers int) float64 { return float64(servers) + waitingCost*exactWaiting(arrivalRate, servers) }
	want := arrivalRate + 1
	for cost(want+1) < cost(want) {
		want++
	}
	for _, c := range []struct {
		optimizer sdk.Optimizer
		selector  sdk.Selector
	}{{responsesurface.Optimizer(), kimnelson.Selector()}, {grid.Optimizer(), rinott.Selector()}} {
		outcome, err := bestStaffing(t.Context(), c.optimizer.With(nil), c.selector.With(nil))
		if err != nil || outcome.Winners[0].Settings["servers"] != float64(want) {
			t.Errorf("%s finds %+v, %v; want %d servers", c.optimizer.Name, outcome.Winners, err, want)
		}
	}
}
