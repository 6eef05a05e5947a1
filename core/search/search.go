// Package search finds the best settings of a noisy simulation. It knows nothing of inventory.
//
// An Optimizer proposes finalists and a Selector picks one of them. Both only ask for replications
// and are told the observations. Run is the driver: it owns the budget, the cache and the numbering
// of replications. Lower objectives are better.
package search

import (
	"errors"
)

// ErrBudget answers a batch that costs more than is left. None of the batch has been run.
var ErrBudget = errors.New("the budget of replications is spent")

// ErrMisuse marks a request or a result that makes no sense, which is a bug in its method.
var ErrMisuse = errors.New("an invalid request")

// A Lab runs batches of requests while the budget lasts.
type Lab[Question, Answer any] interface {
	// Ask returns one answer for each question, or ErrBudget.
	Ask(batch ...Question) ([]Answer, error)
	// Remaining returns the number of replications left.
	Remaining() int
}

// unlessBudget returns nil for ErrBudget, which ends a phase but not the search, and any other error as it is.
func unlessBudget(err error) error {
	if errors.Is(err, ErrBudget) {
		return nil
	}
	return err
}
