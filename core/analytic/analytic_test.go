package analytic

import (
	"math"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/stats"
)

type dist = random.Distribution

func constant(value float64) dist { return dist{Family: random.Constant, Value: value} }
func poisson(mean float64) dist   { return dist{Family: random.Poisson, Mean: mean} }

func model(demand, lead dist, costs inventory.Costs) *inventory.Model {
	return &inventory.Model{
		Demand: inventory.Demand{PerPeriod: &demand}, LeadTime: lead, Costs: costs, Periods: 10_000, Warmup: 200,
	}
}

func paperItem() *inventory.Model {
	return model(dist{Family: random.Normal, Mean: 220, SD: 28}, dist{Family: random.Normal, Mean: 5, SD: 1},
		inventory.Costs{Order: 3, Review: 0.1, Holding: 0.062, Backorder: 0.29})
}

func solve(t *testing.T, name string, m *inventory.Model) (Solution, error) {
	t.Helper()
	for _, recipe := range Recipes() {
		if recipe.Name == name {
			return recipe.Solve(m)
		}
	}
	t.Fatalf("no recipe is named %s", name)
	return Solution{}, nil
}

// settings lists R, s, Q and S, as far as the policy has them.
func settings(s Solution) (values []float64) {
	for _, name := range []string{"review_period", "reorder_point", "order_quantity", "order_up_to"} {
		if value, ok := s.Params[name]; ok {
			values = append(values, value)
		}
	}
	return values
}

func expect(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	for i := range want {
		if len(got) != len(want) || !(math.Abs(got[i]-want[i]) <= tolerance*math.Abs(want[i])) {
			t.Errorf("%s: got %v, want %v", what, got, want)
			return
		}
	}
}

// The values come from an independent solution of the paper's equations. It gives the scanned review
// periods to two decimals only.
func TestTheElevenHeuristicsOnThePapersItem(t *testing.T) {
	for name, want := range map[string][]float64{
		"PE1": {1281.1, 280.5}, "PE2": {1183.1, 368.5}, "PE3": {1392.8, 208.9}, "PE4": {1364.0, 145.9},
		"RC1": {1.27, 1562.8}, "RC2": {1.67, 1552.3}, "RC3": {0.674, 1542.6}, "RC4": {0.674, 1512},
		"M1": {1.27, 1312.6, 1383.8}, "M2": {0.674, 1312.6, 1383.8}, "M3": {1.27, 1562.8 - 280.5, 1562.8},
	} {
		solution, err := solve(t, name, paperItem())
		if err != nil {
			t.Fatal(err)
		}
		got := settings(solution)
		if want[0] == 1.27 || want[0] == 1.67 {
			got[0] = math.Round(100*got[0]) / 100
		}
		expect(t, name, got, want, 0.001)
	}
}

// Table 8 of Lopes and Matos (2014).
func TestPredictedCostsAgainstThePrintedOnes(t *testing.T) {
	in := inputsOf(paperItem())
	for want, got := range map[[2]float64]Prediction{
		{6.29, 21.70}:  in.reorderPointCost(full, 1283, 279),
		{13.10, 23.56}: in.orderUpToCost(full, 2.9, 1668),
		{56.68, 27.21}: in.orderUpToCost(full, 4, 1197),
	} {
		expect(t, "shortage and holding", []float64{got.Shortage, got.Holding}, want[:], 0.011)
	}
	simplified := in.reorderPointCost(simplified, 1100, 200) // no safety stock, so it holds half a lot
	expect(t, "simplified", []float64{simplified.Ordering, simplified.Holding}, []float64{3.3, 6.2}, 1e-6)
}

func TestWagnersOtherBranch(t *testing.T) {
	// Q = 400 > 1.5·D, and σ = 20·√4 = 40. With hQ/(bσ) = G(0) = 0.39894, u is 0.
	m := model(dist{Family: random.Normal, Mean: 200, SD: 20}, constant(3), inventory.Costs{
		Order: 400, Holding: 1, Shortage: 10 / 0.3989423,
	})
	solution, _ := solve(t, "M2", m)
	expect(t, "M2", settings(solution), []float64{2, 800, 1200}, 1e-6)
}

func TestRecipesSayWhyTheyHaveNoSolution(t *testing.T) {
	for _, c := range []struct {
		recipes, why string
		change       func(*inventory.Model)
	}{
		{
			"PE1 PE2 PE4 RC1 RC2 RC4 M1 M2 M3 shortfall", "no shortage",
			func(m *inventory.Model) { m.Costs.Backorder = 0 },
		},
		{"PE2", "no probability", func(m *inventory.Model) { m.Costs.Backorder = 0.03 }},
		{"RC2", "no minimum", func(m *inventory.Model) { m.Costs.Backorder = 0.03 }},
		{
			"PE1 PE3 PE4 RC1 RC3 M1", "no variance", func(m *inventory.Model) {
				m.Demand.PerPeriod.SD, m.LeadTime.SD = 0, 0
			},
		},
		{"PE4 RC3 RC4 M1 M2", "no order", func(m *inventory.Model) { m.Costs.Order, m.Costs.Review = 0, 0 }},
		{"PE1 RC3 shortfall", "no holding", func(m *inventory.Model) { m.Costs.Holding = 0 }},
		{"shortfall", "position", func(m *inventory.Model) { m.Rules.DecideOn = inventory.OnStockOnHand }},
		{"zheng-federgruen", "constant lead time", func(m *inventory.Model) { *m.Demand.PerPeriod = poisson(3) }},
		{
			"zheng-federgruen", "too large", func(m *inventory.Model) {
				*m.Demand.PerPeriod, m.LeadTime = poisson(1e7), constant(1)
			},
		},
		{"federgruen-zheng", "one by one", func(*inventory.Model) {}},
	} {
		m := paperItem()
		c.change(m)
		for name := range strings.FieldsSeq(c.recipes) {
			if _, err := solve(t, name, m); err == nil || !strings.Contains(err.Error(), c.why) {
				t.Errorf("%s: got %v, want %s", name, err, c.why)
			}
		}
	}
}

// Table 1 of Zheng and Federgruen (1991), and two newsvendor cases.
func TestZhengFedergruenAgainstThePublishedOptima(t *testing.T) {
	for _, c := range [][6]float64{
		{10, 0, 64, 6, 40, 35.022}, {21, 0, 64, 15, 65, 50.406}, {22, 0, 64, 16, 68, 51.632}, {
			50, 0, 64, 42, 108, 70.975,
		},
		{64, 0, 64, 55, 74, 78.402}, {2, 0, 0, 3, 4, 2.7514}, {2, 2, 0, 8, 9, 4.6126},
	} {
		solution, err := ZhengFedergruen(model(poisson(c[0]), constant(c[1]), inventory.Costs{
			Order: c[2], Holding: 1, Backorder: 9,
		}))
		if err != nil {
			t.Fatal(err)
		}
		expect(t, "s, S and the cost", append(settings(solution)[1:], solution.Predicted.Total()), c[3:], 2e-5)
	}
}

func TestFedergruenZhengAgainstTheKnownOptimum(t *testing.T) {
	m := model(dist{}, constant(2), inventory.Costs{Order: 100, Holding: 20, Backorder: 150})
	m.Demand = inventory.Demand{Arrivals: &dist{Family: random.Exponential, Mean: 1 / 1.5}, Size: new(constant(1))}
	solution, err := FedergruenZheng(m)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "s, Q and the cost", append(settings(solution), solution.Predicted.Total()), []float64{3, 5, 107.923581},
		1e-8)
}

// An independent search by simulation found (1, 1498) at 19.84, and without crossover (1, 1566) at 22.59.
func TestShortfallOnThePapersItem(t *testing.T) {
	for forbidden, want := range map[bool][]float64{false: {1, 1498, 19.84}, true: {1, 1566, 22.59}} {
		m := paperItem()
		m.Rules.NoCrossover = forbidden
		solution, _ := Shortfall(m, 0)
		expect(t, "R, S and the cost", append(settings(solution), solution.Predicted.Total()), want, 0.0015)
	}
}

func TestShortfallPredictsWhatTheSimulationMeasures(t *testing.T) {
	for _, demand := range []dist{
		poisson(0.4), {Family: random.NegativeBinomial, Mean: 5, SD: 4}, {Family: random.Exponential, Mean: 100},
	} {
		m := model(demand, poisson(6), inventory.Costs{
			Order: 12 * demand.Mean, Review: 1, Holding: 1, Backorder: 3, Shortage: 8,
		})
		m.Rules.OrderDelay = 1
		solution, err := Shortfall(m, 0)
		if err != nil {
			t.Fatal(err)
		}
		simulator, _ := inventory.NewSimulator(*m)
		rows, _ := simulator.Run(t.Context(), inventory.Job{Count: 40, Candidate: &inventory.Candidate{
			ReviewPeriod: solution.Params["review_period"],
			NewPolicy: func() inventory.Policy {
				return inventory.PolicyFunc(func(s *inventory.State) float64 {
					return max(0, solution.Params["order_up_to"]-s.Level())
				})
			},
		}})
		var cost stats.Summary
		for _, row := range rows {
			cost.Add(row[inventory.Cost])
		}
		if want := solution.Predicted.Total(); solution.Params["review_period"] < 3 ||
			math.Abs(cost.Mean-want) > 4*cost.StdErr() {
			t.Errorf("%v at %v: simulated %v ± %v, predicted %v",
				demand, solution.Params, cost.Mean, cost.StdErr(), want)
		}
	}
}
