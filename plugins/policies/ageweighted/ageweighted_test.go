package ageweighted_test

import (
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/policies/ageweighted"
	"github.com/restock-sim/restock/plugins/sdk"
)

func TestEachAgeCountsWithItsWeight(t *testing.T) {
	params := sdk.Params{"order_up_to": 100, "fresh_weight": 0.5, "older_weight": 2, "expiring_weight": 0.25}
	state := inventory.Snapshot{
		NetStock: 15, OpenOrders: []inventory.OpenOrder{{Quantity: 16}},
		StockByAge: []inventory.Batch{
			{Quantity: 1, Age: 3}, {Quantity: 2, Age: 2}, {Quantity: 4, Age: 1}, {Quantity: 8},
		},
	}.State()
	for lead, counted := range map[float64]float64{
		0: 0.5*(16+8+4) + 2*2 + 0.25*1,
		1: 0.5*(16+8) + 2*(4+2) + 0.25*1,
		2: 0.5*(16+8) + 2*4 + 0.25*(2+1),
		9: 0.5*16 + 0.25*15,
	} {
		item := inventory.Item{LeadMean: lead, Rules: inventory.Rules{ShelfLife: 4}}
		if got := ageweighted.Policy().New(params, item).Order(state); got != 100-counted {
			t.Errorf("with a lead time of %v it orders %v, want %v", lead, got, 100-counted)
		}
	}
	item := inventory.Item{WholeUnits: true, Rules: inventory.Rules{ShelfLife: 4}}
	if got := ageweighted.Policy().New(params, item).Order(inventory.Snapshot{NetStock: -3.4}.State()); got != 103 {
		t.Errorf("a backlog counts in full, and orders are whole, but it orders %v", got)
	}
}

// The neural policy of Temizöz, Imdahl, Dijkman, Lamghari-Idrissi and van Jaarsveld (2025) costs 56.39 on this item.
func TestItComesNearALearnedPolicy(t *testing.T) {
	model := inventory.Model{
		Demand:   inventory.Demand{PerPeriod: &random.Distribution{Family: random.Poisson, Mean: 4}},
		LeadTime: random.Distribution{Family: random.Constant, Value: 1},
		Rules:    inventory.Rules{LostSales: true, ShelfLife: 4, FreshestFirst: true},
		Costs:    inventory.Costs{Shortage: 100, Waste: 100}, Periods: 20_000, Warmup: 100,
	}
	params := sdk.Params{"order_up_to": 9.3, "fresh_weight": 0.67, "older_weight": 1.26, "expiring_weight": 0}
	candidate, err := ageweighted.Policy().Candidate(params, model.Item(), 8)
	if err != nil {
		t.Fatal(err)
	}
	simulator, err := inventory.NewSimulator(model)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := simulator.Run(t.Context(), inventory.Job{Candidate: candidate, Count: 50})
	var cost stats.Summary
	for _, row := range rows {
		cost.Add(row[inventory.Cost])
	}
	if err != nil || cost.Mean < 56.39 || cost.Mean > 1.03*56.39 {
		t.Errorf("it costs %v, %v", cost.Mean, err)
	}
}
