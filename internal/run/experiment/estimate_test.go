//go:build unix

package experiment

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/result"
)

func covers(e stats.Estimate, truth float64) bool { return e.CI95[0] <= truth && truth <= e.CI95[1] }

// rareDemand has two runs in three without a customer. Each customer wants two units, and finds one.
const rareDemand = `
demand: {distribution: discrete, values: [0, 2], weights: [99, 1]}
lead_time: 0
costs: {holding: 1}
run: {periods: 40, warmup: 5, replications: 400}`

func TestRunsWithoutDemandHaveNoSayInARatio(t *testing.T) {
	w := newWorkbench(t, 1)
	const policy = "policy: {name: order-up-to, params: {order_up_to: 1}}"
	got := w.simulate(rareDemand, policy, "objective: cost - fill_rate",
		`constraints: ["fill_rate >= 0.6", "1 - fill_rate <= 0.4", "(fill_rate < 0.6 ? 1 : 0) <= 0.45"]`)
	if fill := got.Metrics.Get("fill_rate").Mean; fill != 0.5 {
		t.Errorf("the fill rate is %v", fill)
	}
	if level := got.Metrics.Get("cycle_service_level").Mean; level != 0 {
		t.Errorf("every cycle runs short, but the cycle service level is %v", level)
	}
	// The last constraint is about single runs, of which 1 − 0.99⁴⁰, a third, have a customer.
	for i, want := range []result.Status{result.Violated, result.Violated, result.Met} {
		if got.Constraints[i].Status != want {
			t.Errorf("got %+v, want %s", got.Constraints[i], want)
		}
	}
	w.wantPhrase(got.Warnings, "objective sees each replication's own fill_rate", true)

	found := w.optimize(rareDemand, "policy: order-up-to", `constraints: ["fill_rate >= 0.6"]`,
		"search: {budget: 4000, bounds: {review_period: 1}}")
	if level := found.Best.Policy.Params.Get("order_up_to"); level != 2 || !found.Feasible {
		t.Errorf("the search ends at %v", level)
	}
}

func TestRunsWithoutOrdersHaveNoSayInTheLeadTime(t *testing.T) {
	got := newWorkbench(t, 1).simulate("demand: {distribution: poisson, mean: 0.01}", "lead_time: 3",
		"costs: {holding: 1}", "policy: {name: order-up-to, params: {order_up_to: 1}}", "run: {periods: 40, warmup: 5}")
	if lead := got.Metrics.Get("lead_time").Mean; lead != 3 {
		t.Errorf("the lead time is %v", lead)
	}
}

// wantCoverage checks that a 95% interval holds the truth for at least 34 of 40 seeds, which a true one does
// with a probability of 99.7%.
func wantCoverage(w workbench, truth float64, estimate func(seed int) stats.Estimate) {
	w.Helper()
	covered := 0
	for seed := range 40 {
		if covers(estimate(seed), truth) {
			covered++
		}
	}
	w.Logf("%d of 40 intervals hold %.6g", covered, truth)
	if covered < 34 {
		w.Fail()
	}
}

// With one unit in stock each period, Poisson demand of mean m has the fill rate (1 − e⁻ᵐ)/m.
func TestTheFillRatesIntervalCovers(t *testing.T) {
	w := newWorkbench(t, 1)
	wantCoverage(w, (1-math.Exp(-0.5))/0.5, func(seed int) stats.Estimate {
		return w.simulate("demand: {distribution: poisson, mean: 0.5}", "lead_time: 0", "costs: {holding: 1}",
			"policy: {name: order-up-to, params: {order_up_to: 1}}",
			fmt.Sprintf("run: {periods: 4, warmup: 1, seed: %d}", seed)).Metrics.Get("fill_rate")
	})
}

// None of these models runs short. The position after a review of (s,Q) is uniform on s + 1 to s + Q, and the
// stock is that less the demand of the lead time and, with per-period demand, of one period more.
func TestIntervalsCoverWithLongCycles(t *testing.T) {
	if testing.Short() {
		t.Skip("its simulations take seconds")
	}
	const poisson = "demand: {distribution: poisson, mean: 10}"
	lots := func(quantity int) string {
		return fmt.Sprintf("policy: {name: reorder-point, params: {reorder_point: 100, order_quantity: %d}}", quantity)
	}
	for name, c := range map[string]struct {
		demand, policy string
		cost           float64
	}{
		"packs":      {poisson, lots(1) + "\nrules: {pack_size: 500}", 100 + 250.5 - 30 + 20.0*10/500},
		"few cycles": {poisson, lots(3700), 100 + 1850.5 - 30 + 20.0*10/3700},
		"even demand": {
			"demand: {distribution: discrete, values: [9, 10, 11]}", lots(230), 100 + 115.5 - 30 + 20.0*10/230,
		},
		"long review": {
			poisson, "policy: {name: order-up-to, params: {review_period: 70, order_up_to: 1000}}",
			1000 - 10*(2+35.5) + 20.0/70,
		},
		"customers": {
			"demand: {arrivals: {distribution: exponential, mean: 1}, size: 1}", lots(300), 100 + 150.5 - 2 + 20.0/300,
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorkbench(t, 1)
			wantCoverage(w, c.cost, func(seed int) stats.Estimate {
				return w.simulate(c.demand, c.policy, "lead_time: 2", "costs: {holding: 1, order: 20}",
					fmt.Sprintf("run: {periods: 1000, replications: 30, seed: %d}", seed)).Cost
			})
		})
	}
}

func TestAGivenWarmupStaysAndIsWarnedOf(t *testing.T) {
	w := newWorkbench(t, 1)
	got := w.simulate("demand: {distribution: poisson, mean: 10}", "lead_time: 2", "costs: {holding: 1}",
		"policy: {name: reorder-point, params: {reorder_point: 100, order_quantity: 3700}}",
		"run: {periods: 1000, warmup: 100}")
	if got.Run.ExtraWarmup != 0 {
		t.Errorf("the run is %+v", got.Run)
	}
	w.wantPhrase(got.Warnings, "leave run.warmup out", true)
}

// The stock closes at 360, 350, … 0 in a cycle of 37 periods, which does not divide the run.
func TestConstantDemandGivesTheLongRunCost(t *testing.T) {
	got := newWorkbench(t, 1).simulate("demand: 10", "lead_time: 2", "costs: {holding: 1, order: 200}",
		"policy: {name: reorder-point, params: {reorder_point: 20, order_quantity: 370}}")
	if want := 180 + 200.0/37; math.Abs(got.Cost.Mean-want) > 1e-9 || got.Cost.StdErr != 0 {
		t.Errorf("the cost is %+v, want %v", got.Cost, want)
	}
}

func TestWarmupsThatDifferDoNotDependOnTheWorkers(t *testing.T) {
	lines := []string{
		"demand: {distribution: poisson, mean: 10}", "lead_time: 2", "costs: {holding: 0.2, backorder: 2}",
		`terms: {truck: {per_order: "min(6 * quantity, 700)"}}`, "policy: min-max", "search: {budget: 600}",
		"run: {periods: 500, replications: 20}",
	}
	one, five := newWorkbench(t, 1).optimize(lines...), newWorkbench(t, 5).optimize(lines...)
	if !reflect.DeepEqual(one, five) || one.Best.Run.ExtraWarmup == 0 {
		t.Errorf("one worker gives %+v, and five %+v", one.Best, five.Best)
	}
}
