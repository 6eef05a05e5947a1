//go:build unix

package experiment

import (
	"fmt"
	"math"
	"testing"

	"github.com/restock-sim/restock/internal/result"
)

// In a run of one period, `demand` is normal with the mean 100 and the sd 10. Its 90% quantile is 1.28155 sd above
// the mean, and the mean beyond that 1.75498 sd.
const onePeriod = `
demand: {distribution: normal, mean: 100, sd: 10}
lead_time: 0
costs: {holding: 1}
policy: {name: order-up-to, params: {order_up_to: 100}}`

func TestMixesCoverTheirExactValues(t *testing.T) {
	w := newWorkbench(t, 1)
	for objective, want := range map[string]float64{
		"0.7 * mean(demand) + 0.3 * cvar(demand, 0.9)": 70 + 0.3*117.5498,
		"sd(demand) / demand":                          0.1,
		"quantile(demand, 0.9) - mean(demand)":         12.8155,
	} {
		const seeds = 60
		covered := 0
		for seed := range seeds {
			run := fmt.Sprintf("run: {periods: 1, warmup: 0, replications: 500, seed: %d}", seed)
			got := w.simulate(onePeriod, run, "objective: "+objective).Objective
			if got.CI95[0] <= want && want <= got.CI95[1] && got.HalfWidth() < 0.15*want {
				covered++
			}
		}
		if covered < 52 { // under a true 95%, fewer happen once in 350 times
			t.Errorf("%s: %d of %d intervals cover", objective, covered, seeds)
		}
	}
}

// Stock S closes with S − demand, so the 90% quantile of the backlog is 112.8 − S.
func TestASearchKeepsARiskMeasureInAConstraint(t *testing.T) {
	found := newWorkbench(t, 2).optimize(onePeriod, "run: {periods: 1, warmup: 0, replications: 2000}",
		"initial_stock: 0", "constraints: ['quantile(backlog, 0.9) <= 3']",
		"search: {budget: 100000, bounds: {review_period: 1}}")
	level := found.Best.Policy.Params.Get("order_up_to")
	if math.Abs(level-109.8) > 1.3 || found.Best.Has(result.Violated) {
		t.Errorf("the level is %v, with %+v", level, found.Best.Constraints)
	}
}

func TestNamesThatScenariosHaveAlwaysUsedStayFree(t *testing.T) {
	got := newWorkbench(t, 1).simulate(onePeriod, "run: {periods: 1}", "constants: {sd: 2, mean: 3, received: 5}",
		"terms: {ordered: {per_period: 'received * sd'}}", "objective: ordered + mean")
	if got.Objective.Mean != 13 {
		t.Errorf("the objective is %v", got.Objective)
	}
}
