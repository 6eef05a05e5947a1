// Package optimize owns a search from its budget to its result: it has the driver search the spaces, estimates the
// winners on fresh replications, and says in words what is guaranteed and what a reader should know.
package optimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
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

// shortRunWarnings warns of a winner that may owe its cost to ordering outside the periods that count.
// A run without warm-up is taken to mean its horizon.
func shortRunWarnings(best *result.Simulation) []string {
	orders := best.Metrics.Get("orders").Mean * float64(best.Run.Periods)
	orders += best.Metrics.Get("expedite_orders").Mean * float64(best.Run.Periods)
	const enoughOrders = 5 // with fewer, one order more or less moves the cost by a fifth
	if orders >= enoughOrders || best.Run.Warmup == 0 || best.Metrics.Get("demand").Mean == 0 {
		return nil
	}
	return []string{fmt.Sprintf(
		"a replication holds only %.2g orders, too few to show the cost in the long run; raise run.periods", orders)}
}

// shortWarmupWarnings warns of a winner that settles more slowly than the runs of the search have allowed for.
func shortWarmupWarnings(s *scenario.Scenario, best *result.Simulation) []string {
	if best.Run.Warmup == s.Model.Warmup {
		return nil
	}
	return []string{fmt.Sprintf("the search itself ran with a warm-up of %d, so a better setting may lie elsewhere; "+
		"to search for the long run, set run.warmup to %d", s.Model.Warmup, best.Run.Warmup)}
}

// OneSidedCostWarnings warns of a cost that only pulls one way, so that the optimum is no stock or no end of it.
func OneSidedCostWarnings(p *binding.Policy) []string {
	s := p.Scenario
	if p.HasOwnCosts() || len(p.Goals.Constraints) > 0 {
		return nil
	}
	for _, point := range s.Model.StockPoints() {
		costs := point.Model.Costs
		field := scenario.FieldOf(point, "costs")
		perishes := point.Model.Rules.ShelfLife > 0 && costs.Waste+costs.Unit > 0
		switch {
		case point.HasCustomers() && costs.Shortage == 0 && (costs.Backorder == 0 || point.Model.Rules.LostSales):
			return []string{s.Warning(field, "charges nothing for running out, so the cheapest policy holds no stock; "+
				`add a shortage or backorder cost, or a constraint such as "fill_rate >= 0.98"`)}
		case costs.Holding == 0 && !perishes:
			return []string{s.Warning(field,
				"charges nothing for holding stock, so more is always better; add a holding cost")}
		}
	}
	return nil
}
