package generalizedbasestock_test

import (
	"math"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/policies/generalizedbasestock"
	"github.com/restock-sim/restock/plugins/sdk"
)

func TestTheTargetFallsAsTheNetStockRises(t *testing.T) {
	policy := generalizedbasestock.Policy().New(sdk.Params{"on_order_target": 33, "stock_weight": 3}, inventory.Item{})
	for net, want := range map[float64]float64{-2: 19, 0: 13, 4: 1, 5: 0} {
		state := inventory.Snapshot{NetStock: net, OpenOrders: []inventory.OpenOrder{{Quantity: 20}}}.State()
		if got := policy.Order(state); got != want {
			t.Errorf("with a net stock of %v it orders %v, want %v", net, got, want)
		}
	}
}

// exactCost solves the Markov chain of the net stock and the units on order, for ten customers a period, exponential
// lead times with a mean of 2, a holding cost of 1 and a backorder cost of 19.
func exactCost(target, weight float64) (cost float64) {
	const (
		lowest, levels, mostOnOrder = -25, 60, 140
		demandRate, deliveryRate    = 10, 0.5
		allRates                    = demandRate + deliveryRate*mostOnOrder
	)
	var chances [levels][mostOnOrder + 1]float64
	chances[-lowest][int(target)] = 1
	for range int(40 * allRates) { // 40 periods forget the start
		var next [levels][mostOnOrder + 1]float64
		for level := range chances {
			lower := max(0, level-1)
			wanted := min(mostOnOrder, int(math.Floor(target-weight*float64(lower+lowest)+0.5)))
			for onOrder, chance := range &chances[level] {
				deliveries := deliveryRate * float64(onOrder)
				next[lower][max(onOrder, wanted)] += chance * demandRate / allRates
				next[min(levels-1, level+1)][max(0, onOrder-1)] += chance * deliveries / allRates
				next[level][onOrder] += chance * (1 - (demandRate+deliveries)/allRates)
			}
		}
		chances = next
	}
	for level := range chances {
		for _, chance := range &chances[level] {
			net := float64(level + lowest)
			cost += chance * max(net, -19*net)
		}
	}
	return cost
}

// Temizöz, Imdahl, Dijkman, Lamghari-Idrissi and van Jaarsveld (2025) have 9.774 for the best base stock of this item,
// and 6.425 for a neural policy.
func TestItCostsWhatItsMarkovChainSays(t *testing.T) {
	model := inventory.Model{
		Demand: inventory.Demand{
			Arrivals: &random.Distribution{Family: random.Exponential, Mean: 0.1},
			Size:     &random.Distribution{Family: random.Constant, Value: 1},
		},
		LeadTime: random.Distribution{Family: random.Exponential, Mean: 2},
		Rules:    inventory.Rules{LeadTimePerUnit: true},
		Costs:    inventory.Costs{Holding: 1, Backorder: 19}, Periods: 1000, Warmup: 50,
	}
	simulator, err := inventory.NewSimulator(model)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ target, weight, exact float64 }{{28, 1, 9.7655}, {31, 4.1, 6.3255}} {
		params := sdk.Params{"review_period": 0, "on_order_target": c.target, "stock_weight": c.weight}
		candidate, err := generalizedbasestock.Policy().Candidate(params, model.Item(), 0)
		if err != nil {
			t.Fatal(err)
		}
		rows, err := simulator.Run(t.Context(), inventory.Job{Candidate: candidate, Count: 50})
		var cost stats.Summary
		for _, row := range rows {
			cost.Add(row[inventory.Cost])
		}
		exact := exactCost(c.target, c.weight)
		if err != nil || math.Abs(cost.Mean-exact) > 4*cost.StdErr() || math.Abs(exact-c.exact) > 0.001 {
			t.Errorf("%v costs %v ± %v, and exactly %v; %v", params, cost.Mean, cost.StdErr(), exact, err)
		}
	}
}
