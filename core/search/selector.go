package search

import (
	"fmt"

	"github.com/restock-sim/restock/core/stats"
)

// A Contest is what a selector is given.
type Contest struct {
	// Earlier sums up what the search saw of each candidate, its favourite first. There are at least two.
	Earlier []stats.Summary
}

// Check returns ErrMisuse unless the selection names a candidate and its figures are possible.
func (c Contest) Check(s Selection) error {
	named := s.Winner >= 0 && s.Winner < len(c.Earlier)
	possible := s.Probability >= 0 && s.Probability <= 1 && s.Indifference >= 0 && s.Indifference < infeasible
	if !named || !possible {
		return fmt.Errorf("%w: the selection %+v, among %d candidates", ErrMisuse, s, len(c.Earlier))
	}
	return nil
}

// A Draw asks for the replications First to First+Count−1 of a candidate. None has served the search.
type Draw struct {
	Candidate    int
	First, Count int
	Independent  bool // gives the candidate random numbers of its own, instead of shared ones
}

// SelectorLab is the lab of a selector. It answers a draw with the objective in each replication.
type SelectorLab = Lab[Draw, []float64]

// A Selection is a selector's choice. With the stated Probability, the winner's expected objective is
// within Indifference of the least among the candidates.
type Selection struct {
	Winner       int
	Probability  float64 // 0 if the method promises nothing
	Indifference float64
	Exhausted    bool   // the budget ran out first, so the promise does not hold
	Remark       string // a sentence for the user on what the choice rests on
}

// A Selector picks the candidate with the least expected objective.
type Selector func(contest Contest, lab SelectorLab) (Selection, error)
