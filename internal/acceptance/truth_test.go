//go:build unix

package acceptance

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

func TestKnownCosts(t *testing.T) {
	var cases []struct {
		Name         string
		Cost, Stderr float64
		Scenario     yaml.Node
	}
	text, _ := os.ReadFile("testdata/known-costs.yaml")
	if err := yaml.Unmarshal(text, &cases); err != nil || len(cases) == 0 {
		t.Fatal(err)
	}
	for _, c := range cases {
		scenario, _ := yaml.Marshal(&c.Scenario)
		cost := answer[simulation](t, "simulate", file(t, "case.yaml", string(scenario))).Cost
		if math.Abs(cost.Mean-c.Cost) > 4*math.Hypot(cost.StdErr, c.Stderr)+2e-5*c.Cost || cost.StdErr > c.Cost/200 {
			t.Errorf("%s costs %v ± %v, want %v", c.Name, cost.Mean, cost.StdErr, c.Cost)
		}
	}
}

// Each optimum is the only one within half a percent, or is stated by its cost.
func TestTheDefaultsFindKnownOptima(t *testing.T) {
	const lost = "{demand: {distribution: poisson, mean: 5}, lead_time: 3, rules: {unmet: lost}, costs: {holding: " +
		"1, shortage: 4}}"
	for _, c := range []struct {
		scenario, policy string
		cost             float64
	}{
		{paperItem, "order-up-to", 19.84},
		{
			"{demand: {distribution: poisson, mean: 50}, lead_time: 0, costs: {order: 64, holding: 1, backorder: 9}}",
			"min-max", 70.975,
		},
		{lost, "order-up-to", 4.98},
		{lost, "capped-base-stock", 4.631},
		{
			"{demand: {arrivals: {distribution: exponential, mean: 0.6666666667}, size: 1}, lead_time: 2, costs: " +
				"{order: 100, holding: 20, backorder: 150}}", "reorder-point", 107.92,
		},
	} {
		if strings.HasPrefix(c.scenario, "{") {
			c.scenario = file(t, "item.yaml", c.scenario)
		}
		r := answer[optimization](t, "optimize", c.scenario, "--policy", c.policy)
		if math.Abs(r.Best.Cost.Mean/c.cost-1) > 0.005 || !r.Selection.Holds {
			t.Errorf("%s: got %+v, want a cost of %v", c.policy, r, c.cost)
		}
	}
}

// With Poisson demand of mean 2 and no lead time, the fill rate 1 − E(D − S)⁺/2 is 0.9624 at S = 4 and 0.9888 at 5.
func TestAServiceTargetWithEveryOptimizerAndSelector(t *testing.T) {
	scenario := file(t, "item.yaml", `{demand: {distribution: poisson, mean: 2}, lead_time: 0, costs: {holding: 1},
		constraints: ["fill_rate >= 0.98"], policy: order-up-to, search: {budget: 2000}, run: {periods: 1000}}`)
	selectors := []string{"kim-nelson", "rinott", "boesel-nelson-kim", "ocba", "knockout"}
	for i, optimizer := range []string{"response-surface", "genetic", "grid", "nelder-mead", "cma-es"} {
		r := answer[optimization](t, "optimize", scenario, "--optimizer", optimizer, "--selector", selectors[i])
		c := r.Best.Constraints[0]
		if r.Best.Policy.Params["order_up_to"] != 5 || !r.Feasible || r.Used > 2000 || c.Status != "met" ||
			math.Abs(c.Estimate.Mean-0.98876) > 4*c.Estimate.StdErr {
			t.Errorf("%s: %+v", optimizer, r)
		}
	}
	r := answer[optimization](t, "optimize", scenario, "search.bounds.order_up_to={min: 0, max: 4}")
	if r.Feasible || r.Best.Policy.Params["order_up_to"] != 4 || r.Best.Constraints[0].Status != "violated" {
		t.Errorf("with nothing feasible: %+v", r)
	}
}

func TestResultsDoNotDependOnTheWorkers(t *testing.T) {
	for seed, command := range []string{
		"simulate", "optimize", "optimize --optimizer cma-es --selector rinott", "study --repeats 2",
	} {
		args := append(strings.Fields(command), "../../examples/costs/overflow.yaml", "--format=json",
			"--set=run.periods=300", "--set=search.budget=900", fmt.Sprint("--seed=", seed))
		if !bytes.Equal(restock(t, append(args, "--workers=1")...), restock(t, append(args, "--workers=7")...)) {
			t.Errorf("%s differs", command)
		}
	}
}

func TestTheWinnersEstimateIsWhatSimulateGives(t *testing.T) {
	best := answer[optimization](t, "optimize", paperItem, "--policy", "order-up-to", "run.periods=500").Best
	again := answer[simulation](t, "simulate", paperItem, "run.periods=500",
		fmt.Sprintf("policy={name: order-up-to, params: {order_up_to: %v}}", best.Policy.Params["order_up_to"]))
	if best.Cost != again.Cost {
		t.Errorf("%v, then %v", best.Cost, again.Cost)
	}
}

// Every example runs the same six days, from a stock of 1,000, with min-max at (300, 1000) and a lead time of 1:
//
//	demand         400  400   300  100   600  0
//	order            -    -   800    -     -  1000
//	closing stock  600  200  -100  600     0  0
func TestTheCostExamplesByHand(t *testing.T) {
	for example, want := range map[string]map[string]float64{
		"overflow":  {"overflow": 0.15 * (200 + 200)},
		"truckload": {"freight": 80 * (2 + 2)},
		"discounts": {"purchases": 800*9.9 + 1000*9.8},
		"quadratic": {"goodwill": 0.002 * 100 * 100},
		"monthly":   {"penalty": 500}, // of two spans of three days, the first serves 1,000 of 1,100
		"carbon":    {"carbon": 240 + 90, "carbon_tax": 0.08 * 330},
	} {
		args := []string{
			"simulate", "../../examples/costs/" + example + ".yaml", "demand={sequence: [400, 400, 300, 100, 600, 0]}",
			"lead_time=1", "initial_stock=1000",
			"policy.params={reorder_point: 300, order_up_to: 1000}",
		}
		if example == "monthly" {
			args = append(args, "terms.penalty.every=3")
		}
		r := answer[simulation](t, args...)
		sum := 0.0
		for name, total := range want {
			if got := r.Terms[name].Mean + r.Metrics[name].Mean; math.Abs(got-total/6) > 1e-9 {
				t.Errorf("%s: %s is %v, want %v", example, name, got, total/6)
			}
		}
		for _, term := range r.Terms {
			sum += term.Mean
		}
		if _, charged := r.Terms["carbon"]; math.Abs(sum-r.Cost.Mean) > 1e-9 || charged {
			t.Errorf("%s: the terms %v do not make the cost %v", example, r.Terms, r.Cost.Mean)
		}
	}
}

// In one period with demand uniform on 0 to 100, the cost is |D − S|. At S = 50 that is uniform on 0 to 50,
// and every other S has a longer tail.
func TestARiskObjective(t *testing.T) {
	scenario := file(t, "item.yaml", `{demand: {distribution: uniform, min: 0, max: 100}, lead_time: 0,
		initial_stock: 0, costs: {holding: 1, backorder: 1},
		policy: {name: order-up-to, params: {order_up_to: 50}}, run: {periods: 1, warmup: 0}}`)
	for objective, want := range map[string]float64{"quantile(cost, 0.9)": 45, "cvar(cost, 0.9)": 47.5} {
		e := answer[simulation](t, "simulate", scenario, "objective="+objective).Objective
		if e.CI95[0] > want || e.CI95[1] < want || e.HalfWidth() > 2 {
			t.Errorf("%s is %+v, want %v", objective, e, want)
		}
	}
	// With backorders three times as dear, the two worst cases are equal at S = 75.
	r := answer[optimization](t, "optimize", scenario, "objective=cvar(cost, 0.9)", "costs.backorder=3",
		"search.bounds.review_period=1", "--budget", "100000")
	if math.Abs(r.Best.Policy.Params["order_up_to"]-75) > 2 || r.Used > 100_000 ||
		r.Selection.Holds && !strings.Contains(r.Selection.Guarantee, "only means") {
		t.Errorf("got %+v", r)
	}
}

// Lopes and Matos (2014), table 7, and the least cost of an independent search under the same rules.
func TestThePapersFigures(t *testing.T) {
	const published = "../../examples/paper/as-published.yaml"
	study := answer[struct {
		Published []struct {
			simulation
			Printed float64 `json:"printed_cost"`
		}
	}](t, "study", published, "--repeats", "1", "--budget", "50")
	for _, p := range study.Published[:11] {
		if math.Abs(p.Cost.Mean/p.Printed-1) > 0.07 || p.Diverging != (p.Label == "PE3" || p.Label == "PE4") {
			t.Errorf("%s costs %v against the printed %v; diverging: %v", p.Label, p.Cost.Mean, p.Printed, p.Diverging)
		}
	}
	best := answer[optimization](t, "optimize", published,
		"search={bounds: {max_lots: 1}, policies: [reorder-point]}").Best
	if best.Cost.Mean > 34.3 {
		t.Errorf("the best (s,Q) is %+v", best)
	}
	for _, h := range answer[struct{ Heuristics []simulation }](t, "heuristics", paperItem).Heuristics {
		if h.Name == "shortfall" && math.Abs(h.Cost.Mean/19.84-1) > 0.01 {
			t.Errorf("shortfall costs %v", h.Cost)
		}
	}
}

// With 10 replications, Student's quantile is 2.2622 for one test and 2.9333 for each of three.
func TestBonferroniWidensTheIntervals(t *testing.T) {
	policies := "policies=[{name: order-up-to, params: {order_up_to: 1400}}, {name: order-up-to, params: " +
		"{order_up_to: 1500}}, {name: order-up-to, params: {order_up_to: 1600}}]"
	for correction, want := range map[string]float64{"none": 2.2622, "bonferroni": 2.9333} {
		pair := answer[struct {
			Pairs []struct {
				Difference struct{ Mean, StdErr float64 }
				Interval   [2]float64
				Sign       string
			}
		}](t, "compare", paperItem, policies, "run.replications=10", "--correction", correction).Pairs[0]
		got := (pair.Interval[1] - pair.Difference.Mean) / pair.Difference.StdErr
		if math.Abs(got-want) > 1e-3 || pair.Sign != "+" {
			t.Errorf("%s: %+v is %v standard errors wide", correction, pair, got)
		}
	}
}
