package result

import (
	"github.com/restock-sim/restock/core/stats"
)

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
	PValue      *float64   `json:"p_value"`     // before any correction; nil if there is no test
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
