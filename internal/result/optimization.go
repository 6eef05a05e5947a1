package result

import "github.com/restock-sim/restock/core/stats"

// An Optimization is the best policy found, and how sure that is.
type Optimization struct {
	Best *Simulation `json:"best"` // on replications that the search never saw
	// Feasible is false if all that was found misses the constraints. Best is then the nearest.
	Feasible bool `json:"feasible"`
	// Unfinished means that the search was interrupted, and Best is the best so far.
	Unfinished bool `json:"unfinished"`
	// StillImproving means that the budget ended while the search of some policy was still gaining.
	StillImproving   bool      `json:"still_improving,omitempty"`
	ReplicationsUsed int       `json:"replications_used"`
	Budget           int       `json:"budget"`
	Optimizer        string    `json:"optimizer"`
	Selection        Selection `json:"selection"`
	// Ranking holds each policy's winner, the best first.
	Ranking []Ranked `json:"ranking"`
	// Current is the scenario's own setting, if it gives a whole one.
	Current  *Ranked  `json:"current,omitempty"`
	Notes    []string `json:"notes,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// A Selection is what the last choice among candidates guarantees.
type Selection struct {
	Selector     string  `json:"selector"`
	Candidates   int     `json:"candidates"`
	Probability  float64 `json:"probability,omitempty"`
	Indifference float64 `json:"indifference,omitempty"`
	Holds        bool    `json:"holds"`
	Guarantee    string  `json:"guarantee"` // in plain words
}

// A Ranked is a policy beside the best one.
type Ranked struct {
	*Simulation
	// Difference is its objective minus the best's, paired on the same replications.
	Difference stats.Estimate     `json:"difference"`
	Feasible   bool               `json:"feasible"`
	Figures    map[string]float64 `json:"figures,omitempty"` // the optimizer's own
	Progress   []Point            `json:"-"`                 // replications used against the best objective so far
}

// A Point is a point of a chart.
type Point struct{ X, Y float64 }
