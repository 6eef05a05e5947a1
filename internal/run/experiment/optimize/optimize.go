// Package optimize owns a search from its budget to its result: it has the driver search the spaces, estimates the
// winners on fresh replications, and says in words what is guaranteed and what a reader should know.
package optimize

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/searchspace"
)

// Run searches for the best policy. If the context ends first, it returns the best so far.
func Run(ctx context.Context, r *binding.Setup) (*result.Optimization, error) {
	spaces, spaceNotes, err := searchspace.Candidates(ctx, r)
	if err != nil {
		return nil, err
	}
	plan, budget, err := Plan(ctx, spaces...)
	if err != nil {
		return nil, err
	}
	subjects, lengthNotes, err := subjectsOf(ctx, spaces)
	if err != nil {
		return nil, err
	}
	r.Begin("searching", budget)
	outcome, err := search.Run(ctx, plan, subjects...)
	if failure, ok := errors.AsType[*search.SettingError](err); ok && !fault.IsInput(err) {
		return nil, fmt.Errorf("no setting could be simulated; with %s, %w", paramsText(failure.Settings), failure.Err)
	} else if err != nil {
		return nil, err
	}

	policy := spaces[0].Policy // any of them knows the goals
	candidates := "finalists"
	if len(spaces) > 1 {
		candidates = "policies' winners"
	}
	improving := func(winner search.Winner) bool { return winner.Checks.Improving }
	found := &finishedSearch{spaces: spaces, outcome: outcome, Optimization: &result.Optimization{
		ReplicationsUsed: outcome.Used * policy.Goals.BatchSize,
		Budget:           budget,
		Optimizer:        r.Scenario.Search.Optimizer.Name,
		Selection:        Selection(policy, outcome, candidates),
		Unfinished:       outcome.Unfinished,
		StillImproving:   slices.ContainsFunc(outcome.Winners, improving),
	}}
	if !found.Unfinished {
		r.Begin("checking the result", len(spaces)*r.Scenario.Replications)
		err = rank(ctx, r, found, r.Scenario.Replications)
	}
	if ctx.Err() != nil {
		found.Unfinished = true
		err = rankAfterInterrupt(ctx, r, found)
	}
	if err != nil {
		return nil, err
	}
	if !found.Feasible && !found.Unfinished {
		found.Selection.Holds = false
		found.Selection.Guarantee = "It does not meet the constraints, so there is no guarantee. " +
			"Loosen them, or widen the bounds or the budget."
	}
	notes, err := found.notes(ctx)
	if err != nil && ctx.Err() == nil { // an interrupt costs only the notes that need runs of their own
		return nil, err
	}
	found.Notes = slices.Concat(notes, lengthNotes, spaceNotes)
	found.Warnings = slices.Concat(OneSidedCostWarnings(policy), shortRunWarnings(found.Best), found.Best.Warnings,
		shortWarmupWarnings(r.Scenario, found.Best))
	return found.Optimization, nil
}
