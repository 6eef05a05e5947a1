package result

import (
	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/stats"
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

// A Comparison sets policies side by side on shared random numbers.
type Comparison struct {
	Policies []*Simulation `json:"policies"`
	Pairs    []Pair        `json:"pairs"`
	// Matrix says of each row whether its objective is above (+) or below (-) each column's.
	Matrix     [][]Sign `json:"matrix"`
	Correction string   `json:"correction"`
	// Clusters holds the labels in each cluster, and Merges the tree that they were cut from.
	Clusters [][]string    `json:"clusters"`
	Merges   []stats.Merge `json:"merges"`
	Warnings []string      `json:"warnings,omitempty"`
}

// A Pair is the paired t test of two policies.
type Pair struct {
	First      string         `json:"first"`
	Second     string         `json:"second"`
	Difference stats.Estimate `json:"difference"` // the first's objective minus the second's
	// Interval is the difference's interval after the correction, and Sign the side of 0 that it lies on.
	Interval    [2]float64 `json:"interval"`
	Sign        Sign       `json:"sign"`
	PValue      *float64   `json:"p_value"`     // before any correction; nil with one replication
	Correlation *float64   `json:"correlation"` // nil if either does not vary
}

// A Sign is the outcome of a paired test.
type Sign string

// The signs.
const (
	Above        Sign = "+"
	Below        Sign = "-"
	Inconclusive Sign = "inconclusive"
	Itself       Sign = ""
)

// A Study sets the formulas against repeated searches.
type Study struct {
	Note       string      `json:"note,omitempty"` // the file's own
	Best       *Simulation `json:"best"`           // of all that it simulated, apart from the published settings
	Heuristics []Heuristic `json:"heuristics"`
	Searches   []Searches  `json:"searches"`
	// The comparisons: among the searches' winners, among the heuristics, and among the published
	// settings that have a published cluster and among those that have none.
	Winners          *Comparison `json:"winners"`
	AmongHeuristics  *Comparison `json:"among_heuristics,omitempty"`
	AmongPublished   *Comparison `json:"among_published,omitempty"`
	AmongUnclustered *Comparison `json:"among_unclustered,omitempty"`
	Published        []Published `json:"published,omitempty"`
	ReplicationsUsed int         `json:"replications_used"`
	Notes            []string    `json:"notes"`
	Warnings         []string    `json:"warnings,omitempty"`
}

// Searches are the repeated searches of one policy.
type Searches struct {
	Policy    string        `json:"policy"`
	Results   []*Simulation `json:"results"`
	Objective Spread        `json:"objective"`
	Params    Named[Spread] `json:"params"`
	Figures   Named[Spread] `json:"figures"` // the optimizer's own, such as its convergence
	Winner    *Simulation   `json:"winner"`
	Selection Selection     `json:"selection"`
	Progress  [][]Point     `json:"-"`
}

// A Spread sums up a figure over the repeats.
type Spread struct {
	Mean float64 `json:"mean"`
	SD   float64 `json:"sd"`
	Min  float64 `json:"min"`
	Max  float64 `json:"max"`
}

// Published is a setting from elsewhere as we simulate it, beside what was printed for it.
type Published struct {
	*Simulation
	PrintedCost    *float64           `json:"printed_cost,omitempty"`
	PrintedCluster int                `json:"printed_cluster,omitempty"`
	PrintedFigures map[string]float64 `json:"printed_figures,omitempty"`
}
