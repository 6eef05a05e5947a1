package analytic_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

// serialChain has the stages s0, s1 and so on from the customers up, each of which decides on its echelon.
func serialChain(demand random.Distribution, backorder float64, leadTimes, holding []float64) *inventory.Model {
	model := &inventory.Model{}
	for i, lead := range leadTimes {
		point := inventory.Point{Name: fmt.Sprint("s", i)}
		point.Model.LeadTime = random.Distribution{Family: random.Constant, Value: lead}
		point.Model.Costs.Holding = holding[i]
		point.Model.Rules.Echelon = true
		if i+1 < len(leadTimes) {
			point.Supplier = fmt.Sprint("s", i+1)
		}
		model.Points = append(model.Points, point)
	}
	model.Points[0].Model.Demand.PerPeriod = &demand
	model.Points[0].Model.Costs.Backorder = backorder
	return model
}

func solveNetwork(t *testing.T, name string, model *inventory.Model) (levels []float64, cost float64) {
	t.Helper()
	recipes := analytic.NetworkRecipes()
	at := slices.IndexFunc(recipes, func(r analytic.Recipe) bool { return r.Name == name })
	solution, err := recipes[at].Solve(model)
	if err != nil {
		t.Fatal(err)
	}
	for _, point := range model.Points {
		levels = append(levels, solution.Params[point.Name+".order_up_to"])
	}
	if solution.Predicted != nil {
		cost = solution.Predicted.Total()
	}
	return levels, cost
}

// The published costs add a constant for the stock in transit: 30 in the first, and 6 in the second.
func TestClarkScarfGivesThePublishedOptima(t *testing.T) {
	poisson := func(mean float64) random.Distribution { return random.Distribution{Family: random.Poisson, Mean: mean} }
	for name, c := range map[string]struct {
		model  *inventory.Model
		levels []float64
		cost   float64
	}{
		"Snyder and Shen, example 6.1": {
			serialChain(random.Distribution{Family: random.Normal, Mean: 5, SD: 1}, 37.12, []float64{0, 1, 2},
				[]float64{7, 4, 2}), []float64{6.49, 12.02, 22.705}, 17.66014,
		},
		"Shang and Song, table 1": {
			serialChain(poisson(4), 9, []float64{0, 1, 1, 1}, []float64{1, 0.75, 0.5, 0.25}),
			[]float64{8, 13, 18, 22}, 6.6879,
		},
		"five stages": {
			serialChain(poisson(32), 24, []float64{0, 1, 1, 1, 1}, []float64{7, 5, 3, 2, 1}),
			[]float64{41, 74, 109, 142, 174}, 101.69156,
		},
		"one stage is a newsvendor": {serialChain(poisson(2), 9, []float64{2}, []float64{1}), []float64{9}, 4.6126},
		"a dearer supplier keeps nothing": {
			serialChain(poisson(2), 9, []float64{1, 1}, []float64{1, 3}), []float64{9, 9}, 4.6126,
		},
	} {
		levels, cost := solveNetwork(t, "clark-scarf", c.model)
		closeTo := func(a, b float64) bool { return math.Abs(a-b) < 0.011 }
		if !slices.EqualFunc(levels, c.levels, closeTo) || math.Abs(cost/c.cost-1) > 1e-4 {
			t.Errorf("%s: %v at %v", name, levels, cost)
		}
		lower, _ := solveNetwork(t, "shang-song-lower", c.model)
		upper, _ := solveNetwork(t, "shang-song-upper", c.model)
		for i, level := range levels {
			if level < lower[i]-0.011 || level > upper[i]+0.011 {
				t.Errorf("%s: %v is not between %v and %v", name, levels, lower, upper)
			}
		}
		if _, near := solveNetwork(t, "shang-song", c.model); near < cost-1e-9 || near > 1.015*cost {
			t.Errorf("%s: the heuristic costs %v against %v", name, near, cost)
		}
	}
}

func TestClarkScarfIsTheLeastOfAllLevelsInSimulation(t *testing.T) {
	lumpy := random.Distribution{Family: random.Discrete, Values: []float64{0, 1, 6}, Weights: []float64{5, 3, 1}}
	model := serialChain(lumpy, 12, []float64{1, 2}, []float64{1.5, 0.5})
	model.Points[0].Model.Costs.Transit = 0.5
	model.Periods = 20_000
	simulator, err := inventory.NewSimulator(*model)
	if err != nil {
		t.Fatal(err)
	}
	simulated := func(shop, depot float64) float64 {
		upTo := func(level float64) *inventory.Candidate {
			order := inventory.PolicyFunc(func(s *inventory.State) float64 { return max(0, level-s.Level()) })
			return &inventory.Candidate{NewPolicy: func() inventory.Policy { return order }}
		}
		candidate := upTo(shop)
		candidate.Others = []*inventory.Candidate{upTo(depot)}
		rows, err := simulator.Run(t.Context(), inventory.Job{Candidate: candidate, Count: 10})
		if err != nil {
			t.Fatal(err)
		}
		cost := 0.0
		for _, row := range rows {
			cost += row[inventory.Cost] / 10
		}
		return cost
	}
	levels, predicted := solveNetwork(t, "clark-scarf", model)
	least := simulated(levels[0], levels[1])
	if math.Abs(least/predicted-1) > 0.015 {
		t.Errorf("%v is predicted, and %v simulated", predicted, least)
	}
	for _, move := range [][2]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}} {
		if cost := simulated(levels[0]+move[0], levels[1]+move[1]); cost < 0.998*least {
			t.Errorf("%v moved by %v costs %v, not %v or more", levels, move, cost, least)
		}
	}
}

// The best levels of this network are 18 and 10, within 0.2% of Federgruen and Zipkin's lower bound.
func TestATreeHasADecompositionButNoExactSolution(t *testing.T) {
	model := serialChain(random.Distribution{Family: random.Poisson, Mean: 3}, 9, []float64{1, 2}, []float64{1, 0.5})
	model.Points[1].Model.Rules.Echelon = false
	for _, name := range []string{"b", "c"} {
		shop := model.Points[0]
		shop.Name = name
		model.Points = append(model.Points, shop)
	}
	if _, err := analytic.ClarkScarf(model); err == nil || !strings.Contains(err.Error(), "for a chain") {
		t.Errorf("got %v", err)
	}
	if levels, _ := solveNetwork(t, "decomposition", model); levels[0] != 10 || math.Abs(levels[1]-18) > 2 {
		t.Errorf("the levels are %v", levels)
	}
}
