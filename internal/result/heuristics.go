package result

import (
	"github.com/restock-sim/restock/core/analytic"
)

// Heuristics are the settings that formulas give for an item.
type Heuristics struct {
	Heuristics []Heuristic `json:"heuristics"`
	Notes      []string    `json:"notes"` // what the formulas took from the scenario
	Warnings   []string    `json:"warnings,omitempty"`
}

// Solved returns the simulations of the heuristics that have one.
func Solved(heuristics []Heuristic) (simulations []*Simulation) {
	for _, heuristic := range heuristics {
		if heuristic.Simulation != nil {
			simulations = append(simulations, heuristic.Simulation)
		}
	}
	return simulations
}

// A Heuristic is one recipe's setting with its predicted and its simulated cost, or the reason why
// there is none.
type Heuristic struct {
	Name        string `json:"name"`
	Description string `json:"description"`
	Reason      string `json:"reason,omitempty"`
	*Simulation
	Predicted *Predicted `json:"predicted,omitempty"`
}

// Predicted is a formula's cost by term, and their sum.
type Predicted struct {
	Cost float64 `json:"cost"`
	analytic.Prediction
}
