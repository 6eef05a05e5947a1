package experiment

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/result"
)

// Optimize searches for the best policy. If the context ends first, it returns the best so far.
func (r *Runner) Optimize(ctx context.Context) (*result.Optimization, error) {
	spaces, notes, err := r.searchSpaces(ctx)
	if err != nil {
		return nil, err
	}
	plan, budget, err := r.plan(ctx, spaces)
	if err != nil {
		return nil, err
	}
	subjects := make([]*search.Subject, len(spaces))
	for i, space := range spaces {
		subjects[i] = space.subject()
	}
	r.begin("searching", budget)
	outcome, err := search.Run(ctx, plan, subjects...)
	if err != nil {
		return nil, err
	}

	candidates := "finalists"
	if len(spaces) > 1 {
		candidates = "policies' winners"
	}
	found := &result.Optimization{
		ReplicationsUsed: outcome.Used * spaces[0].policy.batchSize(), Budget: budget,
		Optimizer: r.Scenario.Search.Optimizer.Name,
		Selection: r.selection(outcome, spaces[0].policy, candidates), Unfinished: outcome.Unfinished,
	}
	if !found.Unfinished {
		r.begin("checking the result", len(spaces)*r.Scenario.Replications)
		err = r.rank(ctx, found, spaces, outcome, r.Scenario.Replications)
	}
	if ctx.Err() != nil {
		found.Unfinished = true
		err = r.rankAfterInterrupt(ctx, found, spaces, outcome)
	}
	if err != nil {
		return nil, err
	}
	found.Best = found.Ranking[0].Simulation
	found.Feasible = found.Ranking[0].Feasible
	found.Notes = append(spaces[outcome.Best].notes(outcome.Winners[outcome.Best]), notes...)
	found.Warnings = slices.Concat(r.oneSidedCostWarnings(), shortRunWarnings(found.Best), found.Best.Warnings)
	if !found.Feasible && !found.Unfinished {
		found.Selection.Holds = false
		found.Selection.Guarantee = "It does not meet the constraints, so there is no guarantee. Loosen them, or " +
			"widen the bounds or the budget."
	}
	if len(found.Ranking) > 1 {
		next := found.Ranking[1]
		if next.Feasible && (!found.Feasible || next.Difference.CI95[1] < -found.Selection.Indifference) {
			found.Notes = append(found.Notes, fmt.Sprintf(
				"On the fresh replications, %s does better than the search's choice; a larger budget would settle it.",
				next.Policy.Name))
		}
	}
	return found, nil
}

// After an interrupt, the estimates take about a second: this many periods in a plugin that runs the
// engine, or in one that is asked for each order. The time limit is for a machine under load.
const (
	interruptWork       = 2e7
	interruptDecideWork = 2e5
	interruptTimeLimit  = 15 * time.Second
)

// rankAfterInterrupt estimates the winners after an interrupt, on as many replications as take a moment.
func (r *Runner) rankAfterInterrupt(
	ctx context.Context, found *result.Optimization, spaces []*searchSpace, outcome search.Outcome,
) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), interruptTimeLimit)
	defer cancel()
	steps := interruptWork
	if slices.ContainsFunc(spaces, func(other *searchSpace) bool { return !other.policy.CanSimulate() }) {
		steps = interruptDecideWork
	}
	replications := int(steps / r.Scenario.Model.Steps(0) / float64(len(outcome.Winners)))
	err := r.rank(ctx, found, spaces, outcome, min(r.Scenario.Replications, max(2, replications)))
	if ctx.Err() == nil {
		return err
	}
	best := spaces[outcome.Best].policy.describe(outcome.Winners[outcome.Best].Settings)
	return fmt.Errorf("interrupted; the best so far, which there was no time to estimate, is %s %v", best.Name,
		best.Params)
}

// rank estimates each winner, and the scenario's own setting, on the same fresh replications.
func (r *Runner) rank(
	ctx context.Context, found *result.Optimization, spaces []*searchSpace, outcome search.Outcome, replications int,
) error {
	found.Ranking = nil
	for i, winner := range outcome.Winners {
		simulation, err := spaces[i].policy.estimate(ctx, winner.Settings, replications)
		if err != nil {
			return err
		}
		name := simulation.Policy.Name
		sameName := func(other *searchSpace) bool { return other != spaces[i] && other.policy.Name == name }
		if simulation.Label == "" && slices.ContainsFunc(spaces, sameName) {
			simulation.Label = fmt.Sprint(name, " ", i+1)
		}
		ranked := result.Ranked{
			Simulation: simulation, Feasible: feasible(simulation, winner.Feasible), Figures: winner.Proposal.Figures,
		}
		ranked.Progress = spaces[i].policy.progress(winner)
		found.Ranking = append(found.Ranking, ranked)
	}
	// The selection has chosen the first. Choosing again on these replications would bias its estimate.
	best := found.Ranking[outcome.Best]
	found.Ranking = slices.Delete(found.Ranking, outcome.Best, outcome.Best+1)
	slices.SortStableFunc(found.Ranking, func(x, y result.Ranked) int {
		if x.Feasible != y.Feasible {
			if x.Feasible {
				return -1
			}
			return 1
		}
		return cmp.Compare(x.Objective.Mean, y.Objective.Mean)
	})
	found.Ranking = slices.Insert(found.Ranking, 0, best)
	policy := spaces[outcome.Best].policy
	for i := range found.Ranking {
		found.Ranking[i].Difference = policy.difference(found.Ranking[i].Simulation, best.Simulation).Estimate()
	}

	if own := r.Scenario.Policy; own != nil && len(own.Params) > 0 {
		current, params, err := r.bindWithParams(ctx, *own)
		if fault.IsInput(err) {
			return nil // some parameters are only a starting point
		} else if err != nil {
			return err
		}
		simulation, err := current.estimate(ctx, params, replications)
		if err != nil {
			return err
		}
		found.Current = &result.Ranked{
			Simulation: simulation, Difference: policy.difference(simulation, best.Simulation).Estimate(),
			Feasible: feasible(simulation, true),
		}
	}
	return nil
}

func (p *boundPolicy) progress(winner search.Winner) (points []result.Point) {
	for _, step := range winner.Progress {
		points = append(points, result.Point{X: float64(step.Used * p.batchSize()), Y: step.Objective})
	}
	return points
}

// feasible lets fresh replications overrule the search's verdict where they are clear.
func feasible(simulation *result.Simulation, verdict bool) bool {
	return !simulation.Has(result.Violated) && (verdict || !simulation.Has(result.Borderline))
}

func (s *searchSpace) notes(winner search.Winner) (notes []string) {
	if winner.Proposal.Remark != "" {
		notes = append(notes, winner.Proposal.Remark)
	}
	if len(winner.Grown) > 0 {
		notes = append(notes, fmt.Sprintf("The search went beyond its first box for %s.",
			strings.Join(winner.Grown, " and ")))
	}
	if len(winner.OnEdge) > 0 {
		notes = append(notes, fmt.Sprintf("The best %s was still on the edge of the box when the search had to stop; "+
			"raise the budget, or set search.bounds.",
			strings.Join(winner.OnEdge, " and ")))
	}
	return append(notes, s.edgeNotes(winner.Settings)...)
}

// shortRunWarnings warns of a winner that may owe its cost to ordering outside the periods that count.
// A run without warm-up is taken to mean its horizon.
func shortRunWarnings(best *result.Simulation) []string {
	orders := best.Metrics.Get("orders").Mean * float64(best.Run.Periods)
	const enoughOrders = 5 // with fewer, one order more or less moves the cost by a fifth
	if orders >= enoughOrders || best.Run.Warmup == 0 || best.Metrics.Get("demand").Mean == 0 {
		return nil
	}
	return []string{fmt.Sprintf(
		"a replication holds only %.2g orders, too few to show the cost in the long run; raise run.periods", orders)}
}

// oneSidedCostWarnings warns of a cost that only pulls one way, so that the optimum is no stock or no end of it.
func (r *Runner) oneSidedCostWarnings() []string {
	s := r.Scenario
	costs := s.Model.Costs
	switch {
	case s.Objective != "" || len(s.Constraints)+len(s.RunTerms)+len(s.Model.Terms) > 0:
		return nil
	case costs.Shortage == 0 && (costs.Backorder == 0 || s.Model.Rules.LostSales):
		return []string{s.Warning("costs", "charges nothing for running out, so the cheapest policy holds no stock; "+
			`add a shortage or backorder cost, or a constraint such as "fill_rate >= 0.98"`)}
	case costs.Holding == 0:
		return []string{s.Warning("costs",
			"charges nothing for holding stock, so more is always better; add a holding cost")}
	}
	return nil
}
