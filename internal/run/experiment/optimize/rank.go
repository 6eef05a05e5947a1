package optimize

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
	"github.com/restock-sim/restock/internal/run/experiment/searchspace"
)

// After an interrupt, the estimates take about a second: this many periods in a plugin that runs the
// engine, or in one that is asked for each order. The time limit is for a machine under load.
const (
	interruptWork       = 2e7
	interruptDecideWork = 2e5
	interruptTimeLimit  = 15 * time.Second
)

// rankAfterInterrupt estimates the winners after an interrupt, on as many replications as take a moment.
func rankAfterInterrupt(ctx context.Context, r *binding.Setup, found *finishedSearch) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), interruptTimeLimit)
	defer cancel()
	steps := interruptWork
	if slices.ContainsFunc(found.spaces, func(space *searchspace.Space) bool { return !space.Policy.CanSimulate() }) {
		steps = interruptDecideWork
	}
	outcome := found.outcome
	replications := int(steps / r.Scenario.Model.Steps(0) / float64(len(outcome.Winners)))
	err := rank(ctx, r, found, min(r.Scenario.Replications, max(2, replications)))
	if ctx.Err() == nil {
		return err
	}
	best := found.spaces[outcome.Best].Policy.Describe(outcome.Winners[outcome.Best].Settings)
	return fmt.Errorf("interrupted; the best so far, which there was no time to estimate, is %s %s",
		best.Name, settingsText(best))
}

// rank estimates each winner, and the scenario's own setting, on the same fresh replications.
func rank(ctx context.Context, r *binding.Setup, found *finishedSearch, replications int) error {
	var winners []result.Ranked
	found.places = nil
	for i, winner := range found.outcome.Winners {
		space := found.spaces[i]
		simulation, err := estimate.Setting(ctx, space.Policy, winner.Settings, replications)
		if err != nil {
			return err
		}
		sameName := func(other *searchspace.Space) bool {
			return other != space && other.Policy.Choice.Name == space.Policy.Choice.Name
		}
		if simulation.Label == "" && slices.ContainsFunc(found.spaces, sameName) {
			simulation.Label = fmt.Sprint(space.Policy.Choice.Name, " ", i+1)
		}
		winners = append(winners, result.Ranked{
			Simulation: simulation, Feasible: feasible(simulation, winner),
			Figures: winner.Proposal.Figures, Progress: Progress(space.Policy, winner),
		})
		found.places = append(found.places, i)
	}
	// The selection has chosen the first. Choosing again on these replications would bias its estimate.
	class := func(i int) int {
		switch {
		case i == found.outcome.Best:
			return 0
		case winners[i].Feasible:
			return 1
		}
		return 2
	}
	slices.SortStableFunc(found.places, func(i, j int) int {
		return cmp.Or(class(i)-class(j), cmp.Compare(winners[i].Objective.Mean, winners[j].Objective.Mean))
	})
	policy := found.space(0).Policy
	found.Best = winners[found.outcome.Best].Simulation
	found.Feasible = winners[found.outcome.Best].Feasible
	found.Ranking = nil
	for _, i := range found.places {
		winners[i].Difference = policy.Goals.Difference(winners[i].Simulation, found.Best).Estimate()
		found.Ranking = append(found.Ranking, winners[i])
	}
	return addCurrent(ctx, r, found, replications)
}

// addCurrent estimates the scenario's own setting, if it gives a whole one.
func addCurrent(ctx context.Context, r *binding.Setup, found *finishedSearch, replications int) error {
	own := r.Scenario.Policy
	if own == nil || len(own.Params) == 0 {
		return nil
	}
	policy, params, err := r.BindSetting(ctx, *own)
	if fault.IsInput(err) {
		return nil // some parameters are only a starting point
	} else if err != nil {
		return err
	}
	simulation, err := estimate.Setting(ctx, policy, params, replications)
	if estimate.FailsAlone(err) {
		found.ownFailure = err
		return nil
	} else if err != nil {
		return err
	}
	found.Current = &result.Ranked{
		Simulation: simulation, Feasible: !simulation.Has(result.Violated),
		Difference: policy.Goals.Difference(simulation, found.Best).Estimate(),
	}
	return nil
}

// Progress returns how a winner's objective fell with the replications that were used.
func Progress(p *binding.Policy, winner search.Winner) (points []result.Point) {
	for _, step := range winner.Progress {
		points = append(points, result.Point{X: float64(step.Used * p.Goals.BatchSize), Y: step.Objective})
	}
	return points
}

// feasible weighs the search's verdict on a winner against the fresh replications. These overrule it where they
// are clear. A winner lies near a limit, so one in forty would be called violated by chance alone; against a
// proof on more replications, it takes stronger evidence.
func feasible(simulation *result.Simulation, winner search.Winner) bool {
	const overrulingHalfWidths = 2
	outweighed := winner.Checks.ProvenOn > simulation.Run.Replications
	for _, c := range simulation.Constraints {
		byFar := math.Abs(c.Estimate.Mean-c.Limit) >= overrulingHalfWidths*c.Estimate.HalfWidth()
		if c.Status == result.Violated && (byFar || !outweighed) {
			return false
		}
	}
	return winner.Feasible || !simulation.Has(result.Borderline)
}
