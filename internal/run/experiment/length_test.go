//go:build unix

package experiment

import (
	"testing"

	"github.com/restock-sim/restock/internal/run/experiment/estimate"
)

// A cost of transit keeps these items from the plain one's budget, and moves no level.
const steadyItem = "demand: {distribution: poisson, mean: 10}\nlead_time: 0\n" +
	"costs: {unit: 1, holding: 1, backorder: 9, transit: 0.1}\n" +
	"policy: {name: order-up-to, params: {order_up_to: 14}}"

// The newsvendor's level is the 90% quantile of Poisson(10), which is 14.
func TestASteadyCostIsSearchedOnShortRunsAndEstimatedOnFullOnes(t *testing.T) {
	w := newWorkbench(t, 1)
	found := w.optimize(steadyItem, "search: {bounds: {review_period: 1}}")
	if level := found.Best.Policy.Params.Get("order_up_to"); level != 14 || found.Best.Run.Periods != 10_000 {
		t.Errorf("it ends at %v, estimated on %d periods", level, found.Best.Run.Periods)
	}
	w.wantPhrase(found.Notes, "ran replications of only", true)
	w.wantPhrase(w.optimize(steadyItem, "search: {budget: 100}").Notes, "ran replications of only", false)
}

func TestASearchKeepsALengthThatMatters(t *testing.T) {
	w := newWorkbench(t, 1)
	for line, shortens := range map[string]bool{
		"":                                        true,
		`constraints: ["fill_rate >= 0.9"]`:       true,
		`constraints: ["fill_rate >= 0.9999"]`:    false, // a rare event
		`constraints: ["fill_rate^2 >= 0.8"]`:     false, // about single runs
		"run: {periods: 10000}":                   false,
		"run: {warmup: 100}":                      false,
		`objective: "cvar(cost, 0.9)"`:            false,
		`terms: {t: {per_period: peak(on_hand)}}`: false,
	} {
		r := w.runner(steadyItem, line)
		policy, params, err := r.setup().BindSetting(t.Context(), *r.Scenario.Policy)
		if err != nil {
			t.Fatal(err)
		}
		periods, err := estimate.SearchLength(t.Context(), policy, params)
		if err != nil || periods < r.Scenario.Model.Periods != shortens {
			t.Errorf("with %q the search runs %d periods: %v", line, periods, err)
		}
	}
}
