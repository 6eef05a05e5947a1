package experiment

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/policies/canorder"
	"github.com/restock-sim/restock/plugins/sdk"
)

func example(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile("../../../examples/networks/" + name + ".yaml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

const (
	twoItems = `suppliers: {mill: {costs: {order: 75}}}
stock_points:
  a: {supplier: mill, demand: {distribution: poisson, mean: 20}, lead_time: 0,
      costs: &c {order: 10, holding: 1, backorder: 19}}
  b: {supplier: mill, demand: {distribution: poisson, mean: 10}, lead_time: 0, costs: *c}`
	assembly = `stock_points:
  fast: {lead_time: 1, costs: {holding: 1}, policy: {name: order-up-to, params: {order_up_to: 5}}}
  slow: {lead_time: 4, costs: {holding: 2}, policy: {name: order-up-to, params: {order_up_to: 18}}}
  product:
    components: {fast: 1, slow: 1}
    demand: {distribution: poisson, mean: 4}
    lead_time: 1
    costs: {holding: 4, backorder: 36}
    policy: {name: order-up-to, params: {order_up_to: 13}}`
	capacity = `{demand: {distribution: poisson, mean: 9}, lead_time: 2, costs: {holding: 1, backorder: 9},
  rules: {max_order: 10}, policy: {name: order-up-to, params: {order_up_to: 39}}}`
)

// The costs are exact, by the Markov chains of the positions and of the shortfall.
func TestJointOrdersAssemblyAndCapacityHaveTheirExactCosts(t *testing.T) {
	w := newWorkbench(t, 0)
	for text, want := range map[string]float64{example(t, "mill"): 25.94133, assembly: 34.43693, capacity: 13.76243} {
		if cost := w.simulate(text).Cost; math.Abs(cost.Mean-want) > 4*cost.StdErr || cost.StdErr > 0.01*want {
			t.Errorf("the cost is %v, want %v, for\n%s", cost, want, text)
		}
	}
}

// No policy costs less than 80.999, by value iteration.
func TestItemsOfOneSupplierGetAJointPolicyOrACommonReview(t *testing.T) {
	found := newWorkbench(t, 0).optimize(twoItems, "run: {periods: 600}", "search: {budget: 4000}")
	if best := found.Best; best.Policy.Name != "can-order" || best.Cost.Mean > 1.01*80.999 {
		t.Errorf("the best is %v at %v", best.Policy, best.Cost)
	}
	for _, ranked := range found.Ranking {
		if params := ranked.Policy.Params; params.Get("a.review_period") != params.Get("b.review_period") {
			t.Errorf("%s reviews its points apart: %v", ranked.Name(), params)
		}
	}
}

// Local levels with proportional shares cost 16.1, and Federgruen and Zipkin's lower bound is near 15.3.
func TestADepotThatHoldsNothingIsRationed(t *testing.T) {
	found := newWorkbench(t, 0).optimize(example(t, "cross-dock"), "run: {periods: 1000}", "search: {budget: 400}")
	depot := found.Best.StockPoints.Get("depot")
	if found.Best.Cost.Mean > 15.5 || depot.Metrics.Get("owed").Mean > 1e-6 {
		t.Errorf("the best is %v at %v", found.Best.Policy, found.Best.Cost)
	}
}

func TestAnExpressionMustReadAPointThatExists(t *testing.T) {
	w := newWorkbench(t, 0)
	text := strings.Replace(assembly, "name: order-up-to, params: {order_up_to: 5}",
		`name: expression, options: {order: "slw.on_hand"}`, 1)
	_, err := w.runner(text).Simulate(t.Context())
	if err == nil || !strings.Contains(err.Error(), `fast.policy reads "slw", which is no stock point; did you mean`) {
		t.Errorf("got %v", err)
	}
}

func withAnOption() sdk.Policy {
	policy := canorder.Policy()
	policy.Name = "with-an-option"
	policy.Options = []sdk.Parameter{{Name: "q", Meaning: "nothing", Default: "10"}}
	policy.Unsuitable = func(inventory.Item) string { return "it is for one test" }
	return policy
}

func TestOptionsThatSplitAGroupGetAWarning(t *testing.T) {
	const point = `{supplier: mill, demand: 1, lead_time: 1, costs: {holding: 1, backorder: 9}, policy: ` +
		`{name: with-an-option, options: {%s}, params: {reorder_point: 1, can_order_point: 2, order_up_to: 5}}}`
	w := newWorkbench(t, 0)
	for options, want := range map[string]bool{"q: 10": false, "q: 9": true} {
		found, err := w.runner(fmt.Sprintf("suppliers: {mill: {costs: {order: 4}}}\nstock_points:\n  a: "+point+
			"\n  b: "+point, "", options)).Simulate(t.Context())
		if err != nil || strings.Contains(fmt.Sprint(found.Warnings), "a and b give") != want {
			t.Errorf("with %s: %v, %+v", options, err, found)
		}
	}
}
