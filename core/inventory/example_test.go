package inventory_test

import (
	"context"
	"fmt"
	"log"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/stats"
)

// A policy of your own, simulated in your own program, with no plugin. The exact cost is 35.02.
func Example() {
	simulator, err := inventory.NewSimulator(inventory.Model{
		Demand:   inventory.Demand{PerPeriod: &random.Distribution{Family: random.Poisson, Mean: 10}},
		LeadTime: random.Distribution{Family: random.Constant, Value: 0},
		Costs:    inventory.Costs{Order: 64, Holding: 1, Backorder: 9},
		Periods:  10_000, Warmup: 100, Seed: 1,
	})
	if err != nil {
		log.Fatal(err)
	}
	minMax := inventory.PolicyFunc(func(state *inventory.State) float64 {
		if state.AtOrBelow(6) {
			return 40 - state.Level()
		}
		return 0
	})
	candidate := &inventory.Candidate{NewPolicy: func() inventory.Policy { return minMax }, ReviewPeriod: 1}

	rows, err := simulator.Run(context.Background(), inventory.Job{Candidate: candidate, Count: 50})
	if err != nil {
		log.Fatal(err)
	}
	var cost stats.Summary
	for _, row := range rows {
		cost.Add(row[inventory.Cost])
	}
	fmt.Printf("%.1f a period\n", cost.Mean)
	// Output: 35.0 a period
}
