//go:build unix

package experiment

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/fault"
)

const threeShops = `stock_points:
  depot: {lead_time: 2, costs: {holding: 0.5}, rules: {allocation: largest}, policy: order-up-to}
  shop-1:
    supplier: depot
    lead_time: 1
    demand: {distribution: poisson, mean: 3}
    costs: {holding: 1, backorder: 9}
    policy: order-up-to
  shop-2: {same_as: shop-1}
  shop-3: {same_as: shop-1}`

// Federgruen and Zipkin's lower bound is 15.581, and (18; 10, 10, 10) is 0.2% above it.
func TestANetworkIsSearchedWithoutBoundsAndSharesParameters(t *testing.T) {
	found := newWorkbench(t, 0).optimize(threeShops, "run: {periods: 1500}", "search: {budget: 1000}")
	params := found.Best.Policy.Params
	if len(params) != 4 || params.Get("shop-1.order_up_to") != 10 || math.Abs(params.Get("depot.order_up_to")-18) > 1 {
		t.Errorf("the best is %v", params)
	}
	if third := found.Best.StockPoints.Get("shop-3"); third.Policy.Params.Get("order_up_to") != 10 {
		t.Errorf("the third shop has %v", third.Policy)
	}
	if math.Abs(found.Best.Cost.Mean-15.61) > 0.15 {
		t.Errorf("it costs %v", found.Best.Cost)
	}
}

func TestAPointWithoutAPolicyGetsTheBestOfAllAndABoundHolds(t *testing.T) {
	blank := strings.Replace(threeShops, "{holding: 0.5}, rules: {allocation: largest}, policy: order-up-to",
		"{holding: 0.1, order: 80}", 1)
	found := newWorkbench(t, 0).optimize(blank, "run: {periods: 600, replications: 30}",
		"search: {budget: 2500, bounds: {shop-1.order_up_to: {max: 8}}}")
	depot := found.Best.StockPoints.Get("depot")
	if len(found.Ranking) < 3 || depot.Metrics.Get("orders").Mean > 0.15 ||
		found.Best.Policy.Params.Get("shop-1.order_up_to") != 8 {
		t.Errorf("of %d, the best is %v", len(found.Ranking), found.Best.Policy)
	}
}

func TestAConstraintOfAPointIsMetAtEachThatIsTheSame(t *testing.T) {
	targeted := strings.Replace(threeShops, "costs: {holding: 1, backorder: 9}",
		"costs: {holding: 1}\n    constraints: [fill_rate >= 0.99]", 1)
	found := newWorkbench(t, 0).optimize(targeted, "run: {periods: 1000}", "search: {budget: 1500}")
	constraints := found.Best.Constraints
	if !found.Feasible || len(constraints) != 3 || constraints[2].Constraint != "shop-3: fill_rate >= 0.99" {
		t.Fatalf("%+v", constraints)
	}
	own := found.Best.StockPoints.Get("shop-3").Metrics.Get("fill_rate")
	if constraints[2].Estimate != own || own.Mean < 0.989 || own.Mean > 0.996 {
		t.Errorf("%+v, where the shop has %v", constraints[2], own)
	}
}

func TestExpressionsReachAPointsFiguresAndParametersByHand(t *testing.T) {
	r := newWorkbench(t, 0).simulate(`stock_points:
  depot: {lead_time: 1, initial_stock: order_up_to, policy: {name: order-up-to, params: {order_up_to: 9}}}
  1st shop:
    {supplier: depot, lead_time: 0, demand: 4, policy: {name: order-up-to, params: {order_up_to: 6}},
     terms: {rent: {per_period: 10 * on_hand}, fee: {per_run: 100 * order_up_to + rent}}}
  other: {same_as: 1st shop, demand: 3}
terms: {levy: {per_run: depot.on_hand + other.fee / 1000}}
objective: _1st_shop.cost + other.order_up_to + depot.order_up_to`)
	// The shops close at 2 and 3, and the depot at 9 − 7.
	if want := 20 + 620 + 30 + 630 + 2.63; math.Abs(r.Cost.Mean-want) > 1e-9 || r.Objective.Mean != 640+6+9 {
		t.Errorf("the cost is %v, and the objective %v", r.Cost.Mean, r.Objective.Mean)
	}
	sum := 0.0
	for _, term := range r.Terms {
		sum += term.Value.Mean
	}
	if math.Abs(sum-r.Cost.Mean) > 1e-9 {
		t.Errorf("the terms add up to %v: %v", sum, r.Terms)
	}
}

func TestANetworkOfOnePointGivesWhatThePlainScenarioDoes(t *testing.T) {
	w := newWorkbench(t, 0)
	// Its long order cycle makes the warm-ups vary.
	const item = "demand: {distribution: normal, mean: 10, sd: 0.2}, lead_time: {distribution: poisson, mean: 3}, " +
		"costs: {order: 900, holding: 1, backorder: 9}, " +
		"policy: {name: min-max, params: {reorder_point: 30, order_up_to: 700}}"
	const rest = ", run: {periods: 500}, search: {budget: 400}}"
	plain := w.optimize("{" + item + rest)
	network := w.optimize("{stock_points: {only: {" + item + "}}" + rest)
	a, b := plain.Current.Simulation, network.Current.Simulation
	if a.Run.ExtraWarmup == 0 || a.Run != b.Run || a.Cost != b.Cost || !reflect.DeepEqual(a.Metrics, b.Metrics) {
		t.Errorf("%+v alone, but\n%+v in a network", a, b)
	}
	if plain.Best.Cost != network.Best.Cost {
		t.Errorf("the best is %v alone, but %v in a network", plain.Best.Policy, network.Best.Policy)
	}
}

// The best capped dual index of this case of Böttcher, Asikis and Fragkos is (10, 2; 4), at 20.4657.
func TestBothSuppliersAreSearchedAndEachHasItsPolicyInJSON(t *testing.T) {
	found := newWorkbench(t, 0).optimize("demand: {distribution: discrete, values: [0, 1, 2, 3, 4]}", "lead_time: 3",
		"costs: {holding: 5, backorder: 495}", "policy: capped-base-stock", "run: {periods: 3000}",
		"expedite: {lead_time: 0, costs: {unit: 10}, policy: order-up-to}", "search: {budget: 1500}")
	text, err := json.Marshal(found.Best)
	want := `{"policy":{"name":"capped-base-stock","params":{"review_period":1,"order_up_to":10,"cap":2}},` +
		`"expedite":{"policy":{"name":"order-up-to","params":{"review_period":1,"order_up_to":4}}},`
	if err != nil || !strings.HasPrefix(string(text), want) {
		t.Errorf("%.250s, with %v", text, err)
	}
}

func TestAnErrorInANetworkNamesItsPoint(t *testing.T) {
	w := newWorkbench(t, 0)
	set := strings.ReplaceAll(threeShops, "policy: order-up-to",
		"policy: {name: order-up-to, params: {order_up_to: 9}}")
	depotHas := func(policy string) string {
		return strings.Replace(set, ", policy: {name: order-up-to, params: {order_up_to: 9}}", policy, 1)
	}
	for text, want := range map[string]string{
		threeShops:   "item.yaml:2: stock_points.depot.policy.params.order_up_to is missing",
		depotHas(""): "item.yaml:2: stock_points.depot.policy is missing",
		depotHas(", policy: {name: expression, options: {order: 1 / backlog}}"): "item.yaml:2: " +
			"stock_points.depot.policy.options.order at column 3: division by zero",
		set + "\nconstraints: [depot.fill_rate >= 0.9]": "always holds, because depot has no customers",
		set + "\nconstraints: [shop_1.fill_rate >= 95]": "did you mean 0.95?",
	} {
		runner := w.runner(text)
		_, err := runner.Simulate(t.Context())
		if err := runner.Scenario.Locate(err); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
	runner := w.runner(set, "search: {bounds: {depot.review_period: {min: -3}}}")
	_, err := runner.Optimize(t.Context())
	if err := runner.Scenario.Locate(err); !strings.HasPrefix(err.Error(), "item.yaml:11: search.bounds.depot.") {
		t.Errorf("got %v", err)
	}
}
