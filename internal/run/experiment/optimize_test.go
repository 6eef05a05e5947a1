//go:build unix

package experiment

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
)

const poissonItem = "demand: {distribution: poisson, mean: 10}\nlead_time: 2"

// The economic order is 45 units. Each offer saves more than 70 a period at its quantity, where stock costs
// less than 45 and rises with every further unit.
func TestASearchLandsOnAPriceBreak(t *testing.T) {
	if testing.Short() {
		t.Skip("its simulations take seconds")
	}
	w := newWorkbench(t, 1)
	for term, want := range map[string]float64{
		`{per_order: "quantity * tier(quantity, [0, 317], [50, 42.5])"}`: 317,
		`{per_order: "quantity * (quantity % 144 == 0 ? 42.5 : 50)"}`:    144,
		`{per_run: "order_quantity >= 411 ? 0 : 75"}`:                    411,
	} {
		for _, optimizer := range []string{"response-surface", "nelder-mead"} {
			found := w.optimize(poissonItem, "costs: {order: 20, holding: 0.2, backorder: 2}", "policy: reorder-point",
				"terms: {offer: "+term+"}", "run: {periods: 2000}", "search: {budget: 4000, optimizer: "+optimizer+"}")
			if got := found.Best.Policy.Params.Get("order_quantity"); got != want {
				t.Errorf("%s under %s ends at %v", optimizer, term, got)
			}
			w.wantPhrase(found.Notes, "Beyond the finalists", true)
		}
	}
}

func TestASmallBudgetLooksFarOrSaysThatItCannot(t *testing.T) {
	w := newWorkbench(t, 1)
	search := func(budget string) *result.Optimization {
		return w.optimize(poissonItem, "costs: {order: 20, holding: 0.2, backorder: 2}", "policy: reorder-point",
			`terms: {offer: {per_order: "quantity * (quantity < 317 ? 50 : 42.5)"}}`, "search: {budget: "+budget+"}")
	}
	small := search("250")
	if got := small.Best.Policy.Params.Get("order_quantity"); got < 317 || got > 350 {
		t.Errorf("it ends at %v", got)
	}
	w.wantPhrase(small.Notes, "too small to look there", false)
	w.wantPhrase(search("30").Notes, "too small to look there", true)
}

func TestAFarSettingThatAnExpressionCannotTakeIsPassedOver(t *testing.T) {
	found := newWorkbench(t, 1).optimize(poissonItem, "costs: {order: 20, holding: 0.2, backorder: 2}",
		`terms: {room: {per_order: "0 * sqrt(900 - quantity)"}}`, "policy: reorder-point",
		"run: {periods: 2000}", "search: {budget: 2000}")
	// With planned backorders the economic order is √(2·20·10/0.2 · 2.2/2) = 47.
	if got := found.Best.Policy.Params.Get("order_quantity"); math.Abs(got-47) > 8 {
		t.Errorf("it ends at %v", got)
	}
}

// With Poisson demand of mean 2 and no lead time, the fill rate is 0.96243 at S = 4 and 0.98876 at 5.
func TestNotProvenIsNotInfeasible(t *testing.T) {
	w := newWorkbench(t, 1)
	search := func(bound string) *result.Optimization {
		return w.optimize("demand: {distribution: poisson, mean: 2}", "lead_time: 0", "costs: {holding: 1}",
			`constraints: ["fill_rate >= 0.9624"]`, "policy: order-up-to", "run: {periods: 200}",
			"search: {budget: 1000, bounds: {review_period: 1, order_up_to: "+bound+"}}")
	}
	atLimit := search("{min: 0, max: 4}")
	if !atLimit.Feasible || atLimit.Best.Policy.Params.Get("order_up_to") != 4 {
		t.Errorf("at the limit: %+v", atLimit)
	}
	w.wantPhrase(atLimit.Notes, "not proven", true)
	if free := search("{min: 0, max: 20}"); free.Best.Policy.Params.Get("order_up_to") != 5 {
		t.Errorf("with room to be safe: %+v", free.Best.Policy)
	}
	if search("{min: 0, max: 3}").Feasible {
		t.Error("a fill rate of 0.89 counts as feasible")
	}
}

// Without an order cost, ordering up to a level in every period is optimal, and each policy can do that.
func TestATieGoesToTheSimplestAndADisguiseIsNamed(t *testing.T) {
	w := newWorkbench(t, 1)
	const rest = "run: {periods: 1000}\nsearch: {budget: 6000, policies: [min-max, reorder-point, order-up-to]}"
	tie := w.optimize(poissonItem, "costs: {holding: 1, backorder: 9}", rest)
	if tie.Best.Policy.Name != "order-up-to" {
		t.Errorf("the winner is %+v", tie.Best.Policy)
	}
	w.wantPhrase(tie.Notes, "and is simpler", true)
	w.wantPhrase(tie.Notes, "in disguise", false)

	unpaid := w.optimize(poissonItem, "costs: {holding: 1, backorder: 9, review: 0.5}", rest)
	w.wantPhrase(unpaid.Notes, "an order-up-to policy in disguise", true)
	w.wantPhrase(unpaid.Notes, "over order-up-to comes from the review cost, of which it pays 0 instead of 0.5", true)

	lots := w.optimize(poissonItem, "costs: {holding: 1, backorder: 9, order: 64}", rest)
	w.wantPhrase(lots.Notes, "in disguise", false)
}

func TestEveryRecommendedQuantityCanBeOrdered(t *testing.T) {
	if testing.Short() {
		t.Skip("its simulations take seconds")
	}
	w := newWorkbench(t, 1)
	const costs = "costs: {holding: 0.01, backorder: 1, order: 70}" // the economic order is 374
	for rules, orderable := range map[string]func(float64) bool{
		"{pack_size: 500}":                func(q float64) bool { return q == 500 },
		"{pack_size: 48}":                 func(q float64) bool { return math.Mod(q, 48) == 0 },
		"{min_order: 600}":                func(q float64) bool { return q >= 600 },
		"{min_order: 410, pack_size: 50}": func(q float64) bool { return q >= 410 && math.Mod(q, 50) == 0 },
	} {
		runner := w.runner(poissonItem, costs, "rules: "+rules, "run: {periods: 2000, replications: 10}",
			"search: {budget: 1000, policies: [reorder-point, capped-base-stock]}")
		found, err := runner.Optimize(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		formulas, err := runner.Heuristics(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		recommended := result.Solved(formulas.Heuristics)
		for _, simulation := range append(recommended, found.Ranking[0].Simulation, found.Ranking[1].Simulation) {
			for _, param := range simulation.Policy.Params {
				if slices.Contains([]string{"order_quantity", "cap"}, param.Name) && !orderable(param.Value) {
					t.Errorf("under %s: %+v", rules, simulation.Policy)
				}
			}
		}
	}
	fixed := w.optimize(poissonItem, costs, "rules: {pack_size: 500}", "policy: reorder-point",
		"run: {periods: 2000, replications: 10}", "search: {budget: 300, bounds: {order_quantity: 376}}")
	w.wantPhrase(fixed.Notes, "cannot be ordered", true)
}

// Orders of 60 every 6 periods cost 200/6 + 25 a period, less than those of 50 or 70.
func TestNoProbabilityWhereNothingIsRandom(t *testing.T) {
	found := newWorkbench(t, 1).optimize("demand: 10", "lead_time: 2", "costs: {holding: 1, backorder: 90, order: 200}",
		"run: {periods: 600}", "search: {budget: 2000, policies: [reorder-point, order-up-to]}")
	selection := found.Selection
	if selection.Probability != 0 || strings.Contains(selection.Guarantee, "probab") || !selection.Holds {
		t.Errorf("the selection is %+v", selection)
	}
	if want := 200.0/6 + 25; math.Abs(found.Best.Cost.Mean-want) > 1e-9 {
		t.Errorf("the cost is %v, want %v", found.Best.Cost.Mean, want)
	}
}

// With lost sales and a lead time of 10, a whole cap costs 5.27 and a cap of 4.3 costs 5.01. With backorders and
// whole demand, the cost is linear between whole levels, so a fraction gains nothing.
func TestFractionsAreMentionedOnlyWhereTheyGain(t *testing.T) {
	w := newWorkbench(t, 1)
	const rest = "run: {periods: 2000}\nsearch: {budget: 8000, bounds: {review_period: 1}}"
	lost := w.optimize("demand: {distribution: poisson, mean: 5}", "lead_time: 10", "rules: {unmet: lost}",
		"costs: {holding: 1, shortage: 4}", "policy: capped-base-stock", rest)
	w.wantPhrase(lost.Notes, "With fractions", true)
	w.wantPhrase(lost.Notes, "cap 4.", true)
	backordered := w.optimize(poissonItem, "costs: {holding: 1, backorder: 9}", "policy: order-up-to", rest)
	w.wantPhrase(backordered.Notes, "With fractions", false)
}

func TestAFillRateActsAsAFirstConstraint(t *testing.T) {
	w := newWorkbench(t, 1)
	const item = poissonItem + "\ncosts: {holding: 1}\npolicy: order-up-to\nrun: {periods: 300}\nsearch: {budget: 600}"
	for _, others := range []string{"", ", on_hand <= 50"} {
		want := w.optimize(item, "constraints: [fill_rate >= 0.97"+others+"]")
		runner := w.runner(item, "constraints: ["+strings.TrimPrefix(others, ",")+"]")
		runner.Scenario.FillRate = 0.97
		got, err := runner.Optimize(t.Context())
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("with %q: got %+v and %v, want %+v", others, got, err, want)
		}
	}
}

// newsvendorCost is exact for order-up-to, Poisson demand over the lead time and a period, and a holding cost of 1.
func newsvendorCost(level, mean, backorder float64) (cost float64) {
	for demand := range int(10*mean + 50) {
		left := level - float64(demand)
		cost += distuv.Poisson{Lambda: mean}.Prob(float64(demand)) * max(left, -backorder*left)
	}
	return cost
}

// The formulas start these searches at the optimum, so each can only keep it or lose it.
func TestAGuaranteeCoversTheStartOnRandomItems(t *testing.T) {
	w := newWorkbench(t, 1)
	rng := rand.New(rand.NewPCG(1, 2))
	guaranteed := 0
	for seed := range 40 {
		mean, lead, backorder := float64(1+rng.IntN(12)), rng.IntN(4), float64(int(4)<<rng.IntN(4))
		found := w.optimize(fmt.Sprintf("demand: {distribution: poisson, mean: %v}\nlead_time: %d", mean, lead),
			fmt.Sprintf("costs: {holding: 1, backorder: %v}\npolicy: order-up-to", backorder),
			fmt.Sprintf("run: {periods: %d, replications: 30, seed: %d}", 100<<rng.IntN(5), seed),
			fmt.Sprintf("search: {budget: %d, bounds: {review_period: 1}, optimizer: %s}", 500<<rng.IntN(3),
				[]string{"response-surface", "nelder-mead"}[rng.IntN(2)]))
		cost := func(level float64) float64 { return newsvendorCost(level, mean*float64(lead+1), backorder) }
		least := math.Inf(1)
		for level := range 80 {
			least = min(least, cost(float64(level)))
		}
		allowed := 0.01 * least
		if found.Selection.Holds {
			allowed = found.Selection.Indifference
			guaranteed++
		}
		if got := cost(found.Best.Policy.Params.Get("order_up_to")); got > least+allowed {
			t.Errorf("case %d ends at %v, and started at %v: %s", seed, got, least, found.Selection.Guarantee)
		}
	}
	if guaranteed < 10 {
		t.Errorf("only %d searches give a guarantee", guaranteed)
	}
}

func TestASteepSlopeIsNoCliff(t *testing.T) {
	for _, seed := range []string{"1", "4"} {
		params := newWorkbench(t, 1).optimize(`stock_points:
  depot: {lead_time: 2, costs: {holding: 0.5}, policy: order-up-to}
  north: {supplier: depot, lead_time: 1, demand: {distribution: poisson, mean: 3}, policy: order-up-to,
    costs: {holding: 1, backorder: 9}}
  south: {same_as: north}`, "run: {periods: 500, replications: 30, seed: "+seed+"}").Best.Policy.Params
		if params.Get("depot.order_up_to") != 13 || params.Get("north.order_up_to") != 10 {
			t.Errorf("seed %s ends at %v", seed, params)
		}
	}
}

// With a boost above a half, each order calls for larger ones. The best is order-up-to, at 48.
func TestASettingThatDivergesOnlyLoses(t *testing.T) {
	w := newWorkbench(t, 1)
	item := `demand: {distribution: poisson, mean: 10}
lead_time: 3
costs: {holding: 1, backorder: 9}
run: {periods: 500, replications: 20}
policy:
  name: expression
  options: {order: "max(0, target - position) + boost * on_order"}
  params: {target: 50, boost: 0.9}`
	for _, optimizer := range []string{"response-surface", "nelder-mead"} {
		found := w.optimize(item, "search: {budget: 2000, bounds: {boost: {min: -0.5, max: 1}, review_period: 1}, "+
			"optimizer: "+optimizer+"}")
		if want := newsvendorCost(48, 40, 9); found.Best.Cost.CI95[0] > 1.02*want {
			t.Errorf("%s ends at %v, want %v", optimizer, found.Best.Cost.Mean, want)
		}
		w.wantPhrase(found.Notes, "boost 0.9, target 50): policy diverges", true)
		w.wantPhrase(found.Notes, "plugin", false)
	}
	if _, err := w.runner(item).Simulate(t.Context()); !fault.IsInput(err) {
		t.Errorf("simulating it gives %v", err)
	}
}

func TestFreeReviewsOfSingleCustomersAreNotSearchedTowardsZero(t *testing.T) {
	w := newWorkbench(t, 1)
	item := `demand: {arrivals: {distribution: exponential, mean: 2}, size: 1}
lead_time: 4
policy: order-up-to
run: {periods: 2000, replications: 20}
search: {budget: 400}`
	found := w.optimize(item, "costs: {holding: 1, backorder: 19}")
	params := found.Best.Policy.Params
	want := newsvendorCost(5, 2, 19)
	if params.Get("review_period") != 0 || math.Abs(found.Best.Cost.Mean-want) > 4*found.Best.Cost.StdErr {
		t.Errorf("it ends at %v with %v, want %v", params, found.Best.Cost.Mean, want)
	}
	found = w.optimize(item, "costs: {holding: 1, backorder: 19, review: 0.000001}")
	if got := found.Best.Policy.Params.Get("review_period"); got != 1 {
		t.Errorf("with a tiny cost of reviews, their period is %v", got)
	}
	w.wantPhrase(found.Notes, "is the shortest that a search tries", true)
}

func TestADefaultSearchTriesWhatSuitsAndNamesWhatIsSlow(t *testing.T) {
	w := newWorkbench(t, 1)
	const slow = "projected-level suits this scenario and may do better"
	for rules, special := range map[string]string{
		"{crossover: false}": "", "{lead_time_per: unit}": "generalized-base-stock",
		"{crossover: false, shelf_life: 3, issue: freshest}": "age-weighted", "{crossover: false, shelf_life: 90}": "",
	} {
		found := w.optimize("demand: {distribution: poisson, mean: 4}", "lead_time: {distribution: geometric, mean: 2}",
			"costs: {holding: 1, backorder: 9}", "rules: "+rules, "run: {periods: 100, replications: 5}",
			"search: {budget: 200}")
		for _, name := range []string{"generalized-base-stock", "age-weighted"} {
			tried := slices.ContainsFunc(found.Ranking, func(r result.Ranked) bool { return r.Name() == name })
			if tried != (name == special) {
				t.Errorf("under %s, %s is tried: %v", rules, name, tried)
			}
		}
		w.wantPhrase(found.Notes, slow, strings.Contains(rules, "shelf_life"))
	}
}
