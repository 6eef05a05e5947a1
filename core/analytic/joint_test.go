package analytic_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

func poissonPoint(name, supplier string, mean, lead float64, costs inventory.Costs) inventory.Point {
	point := inventory.Point{Name: name, Supplier: supplier}
	point.Model.LeadTime = random.Distribution{Family: random.Constant, Value: lead}
	point.Model.Costs = costs
	if mean > 0 {
		point.Model.Demand.PerPeriod = &random.Distribution{Family: random.Poisson, Mean: mean}
	}
	return point
}

func paramsOf(t *testing.T, recipe string, model *inventory.Model) map[string]float64 {
	t.Helper()
	recipes := analytic.RecipesFor(model)
	at := slices.IndexFunc(recipes, func(r analytic.Recipe) bool { return r.Name == recipe })
	solution, err := recipes[at].Solve(model)
	if err != nil {
		t.Fatal(err)
	}
	return solution.Params
}

// The twelve items of Atkins and Iyogun (1988) in periods of a tenth. Their best periodic levels are by enumeration.
func TestThePeriodicFormulaFindsTheBestReviewAndLevels(t *testing.T) {
	items := [][5]float64{
		{4, 2, 10, 25, 31}, {3.5, 5, 10, 32, 38}, {4, 2, 20, 23, 31}, {4, 1, 20, 19, 26}, {4, 2, 40, 20, 31},
		{2, 15, 20, 37, 44}, {2, 10, 40, 25, 41}, {2, 10, 40, 25, 41}, {2.8, 10, 60, 34, 58}, {2, 10, 60, 24, 43},
		{2, 10, 80, 23, 44}, {2, 10, 80, 23, 44},
	}
	model := &inventory.Model{Suppliers: []inventory.Supplier{{Name: "mill", OrderCost: 150}}}
	for i, item := range items {
		costs := inventory.Costs{Order: item[2], Holding: 0.6, Backorder: 3}
		model.Points = append(model.Points, poissonPoint(fmt.Sprint(i), "mill", item[0], item[1], costs))
	}
	dead := poissonPoint("dead", "mill", 1, 1, inventory.Costs{Holding: 1})
	dead.Model.Demand.PerPeriod.Mean = 0
	model.Points = append(model.Points, dead)
	params := paramsOf(t, "periodic", model)
	for i, item := range items {
		of := func(name string) float64 { return params[fmt.Sprint(i, ".", name)] }
		got := []float64{of("review_period"), of("reorder_point"), of("order_up_to")}
		if !slices.Equal(got, []float64{6, item[3], item[4]}) {
			t.Errorf("item %d has %v", i, got)
		}
	}
}

// Zheng and Federgruen (1991) have (6, 40) for an order cost of 64, however that is split.
func TestAnItemThatIsAloneWithItsSupplierBearsAllOfItsCost(t *testing.T) {
	costs := inventory.Costs{Order: 4, Holding: 1, Backorder: 9}
	model := &inventory.Model{
		Suppliers: []inventory.Supplier{{Name: "mill", OrderCost: 60}},
		Points:    []inventory.Point{poissonPoint("a", "mill", 10, 0, costs)},
	}
	if params := paramsOf(t, "can-order", model); params["a.reorder_point"] != 6 || params["a.order_up_to"] != 40 {
		t.Errorf("got %v", params)
	}
}

// Parts with the lead times 1 and 4 are a chain with 1 and 3, in which the nearer stage holds both.
func TestRoslingsLevelsAreThoseOfTheEquivalentChain(t *testing.T) {
	demand := random.Distribution{Family: random.Poisson, Mean: 4}
	chain, _ := solveNetwork(t, "clark-scarf", serialChain(demand, 36, []float64{1, 1, 3}, []float64{4, 3, 2}))
	model := &inventory.Model{Points: []inventory.Point{
		poissonPoint("product", "", 4, 1, inventory.Costs{Holding: 4, Backorder: 36}),
		poissonPoint("slow", "", 0, 4, inventory.Costs{Holding: 2}),
		poissonPoint("fast", "", 0, 1, inventory.Costs{Holding: 0.5}),
	}}
	model.Points[0].Components = map[string]float64{"fast": 2, "slow": 1}
	model.Points[1].Model.Rules.Echelon = true
	params := paramsOf(t, "rosling", model)
	levels := map[string]float64{"product": chain[0], "fast": 2 * (chain[1] - chain[0]), "slow": chain[2]}
	for name, want := range levels {
		if got := params[name+".order_up_to"]; math.Abs(got-want) > 1e-9 {
			t.Errorf("%s has %v, want %v", name, got, want)
		}
	}
	if _, err := analytic.ClarkScarf(model); err == nil {
		t.Error("an assembly passes as a chain")
	}
}
