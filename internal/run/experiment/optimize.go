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
func (b *Runner) Optimize(ctx context.Context) (*result.Optimization, error) {
	boxes, notes, err := b.boxes(ctx)
	if err != nil {
		return nil, err
	}
	plan, budget, err := b.plan(ctx, boxes)
	if err != nil {
		return nil, err
	}
	subjects := make([]*search.Subject, len(boxes))
	for i, box := range boxes {
		subjects[i] = box.subject()
	}
	b.begin("searching", budget)
	outcome, err := search.Run(ctx, plan, subjects...)
	if err != nil {
		return nil, err
	}

	entrants := "finalists"
	if len(boxes) > 1 {
		entrants = "policies' winners"
	}
	r := &result.Optimization{
		ReplicationsUsed: outcome.Used * boxes[0].policy.batchSize(), Budget: budget, Optimizer: b.Scenario.Search.Optimizer.Name,
		Selection: b.selection(outcome, boxes[0].policy, entrants), Unfinished: outcome.Unfinished,
	}
	if !r.Unfinished {
		b.begin("checking the result", len(boxes)*b.Scenario.Replications)
		err = b.rank(ctx, r, boxes, outcome, b.Scenario.Replications)
	}
	if ctx.Err() != nil {
		r.Unfinished, err = true, b.rankInHaste(ctx, r, boxes, outcome)
	}
	if err != nil {
		return nil, err
	}
	r.Best, r.Feasible = r.Ranking[0].Simulation, r.Ranking[0].Feasible
	r.Notes = append(boxes[outcome.Best].notes(outcome.Winners[outcome.Best]), notes...)
	r.Warnings = slices.Concat(b.lopsidedCosts(), shortRun(r.Best), r.Best.Warnings)
	if !r.Feasible && !r.Unfinished {
		r.Selection.Holds, r.Selection.Guarantee = false, "It does not meet the constraints, so there is no guarantee. Loosen them, or widen the bounds or the budget."
	}
	if len(r.Ranking) > 1 {
		if next := r.Ranking[1]; next.Feasible && (!r.Feasible || next.Difference.CI95[1] < -r.Selection.Indifference) {
			r.Notes = append(r.Notes, fmt.Sprintf("On the fresh replications, %s does better than the search's choice; a larger budget would settle it.", next.Policy.Name))
		}
	}
	return r, nil
}

// rankInHaste estimates the winners after an interrupt, on as many replications as take a moment.
func (b *Runner) rankInHaste(ctx context.Context, r *result.Optimization, boxes []*box, outcome search.Outcome) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 15*time.Second)
	defer cancel()
	steps := 2e7
	if slices.ContainsFunc(boxes, func(b *box) bool { return !b.policy.CanSimulate() }) {
		steps = 2e5
	}
	replications := int(steps / b.Scenario.Model.Steps(0) / float64(len(outcome.Winners)))
	if err := b.rank(ctx, r, boxes, outcome, min(b.Scenario.Replications, max(2, replications))); ctx.Err() == nil {
		return err
	}
	best := boxes[outcome.Best].policy.describe(outcome.Winners[outcome.Best].Settings)
	return fmt.Errorf("interrupted; the best so far, which there was no time to estimate, is %s %v", best.Name, best.Params)
}

// rank estimates each winner, and the scenario's own setting, on the same fresh replications.
func (b *Runner) rank(ctx context.Context, r *result.Optimization, boxes []*box, outcome search.Outcome, replications int) error {
	r.Ranking = nil
	for i, winner := range outcome.Winners {
		simulation, err := boxes[i].policy.estimate(ctx, winner.Settings, replications)
		if err != nil {
			return err
		}
		if name := simulation.Policy.Name; simulation.Label == "" && slices.ContainsFunc(boxes, func(b *box) bool { return b != boxes[i] && b.policy.Name == name }) {
			simulation.Label = fmt.Sprint(name, " ", i+1)
		}
		ranked := result.Ranked{Simulation: simulation, Feasible: feasible(simulation, winner.Feasible), Figures: winner.Proposal.Figures}
		ranked.Progress = boxes[i].policy.progress(winner)
		r.Ranking = append(r.Ranking, ranked)
	}
	// The selection has chosen the first. Choosing again on these replications would bias its estimate.
	best := r.Ranking[outcome.Best]
	r.Ranking = slices.Delete(r.Ranking, outcome.Best, outcome.Best+1)
	slices.SortStableFunc(r.Ranking, func(x, y result.Ranked) int {
		if x.Feasible != y.Feasible {
			if x.Feasible {
				return -1
			}
			return 1
		}
		return cmp.Compare(x.Objective.Mean, y.Objective.Mean)
	})
	r.Ranking = slices.Insert(r.Ranking, 0, best)
	policy := boxes[outcome.Best].policy
	for i := range r.Ranking {
		r.Ranking[i].Difference = policy.difference(r.Ranking[i].Simulation, best.Simulation).Estimate()
	}

	if own := b.Scenario.Policy; own != nil && len(own.Params) > 0 {
		current, params, err := b.bindWhole(ctx, *own)
		if fault.IsInput(err) {
			return nil // some parameters are only a starting point
		} else if err != nil {
			return err
		}
		simulation, err := current.estimate(ctx, params, replications)
		if err != nil {
			return err
		}
		r.Current = &result.Ranked{Simulation: simulation, Difference: policy.difference(simulation, best.Simulation).Estimate(), Feasible: feasible(simulation, true)}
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

func (b *box) notes(winner search.Winner) (notes []string) {
	if winner.Proposal.Remark != "" {
		notes = append(notes, winner.Proposal.Remark)
	}
	if len(winner.Grown) > 0 {
		notes = append(notes, fmt.Sprintf("The search went beyond its first box for %s.", strings.Join(winner.Grown, " and ")))
	}
	if len(winner.OnEdge) > 0 {
		notes = append(notes, fmt.Sprintf("The best %s was still on the edge of the box when the search had to stop; raise the budget, or set search.bounds.",
			strings.Join(winner.OnEdge, " and ")))
	}
	return append(notes, b.edgeNotes(winner.Settings)...)
}

// shortRun warns of a winner that may owe its cost to ordering outside the periods that count.
// A run without warm-up is taken to mean its horizon.
func shortRun(best *result.Simulation) []string {
	orders := best.Metrics.Get("orders").Mean * float64(best.Run.Periods)
	if orders >= 5 || best.Run.Warmup == 0 || best.Metrics.Get("demand").Mean == 0 {
		return nil
	}
	return []string{fmt.Sprintf("a replication holds only %.2g orders, too few to show the cost in the long run; raise run.periods", orders)}
}

// lopsidedCosts warns of a cost that only pulls one way, so that the optimum is no stock or no end of it.
func (b *Runner) lopsidedCosts() []string {
	s := b.Scenario
	costs := s.Model.Costs
	switch {
	case s.Objective != "" || len(s.Constraints)+len(s.RunTerms)+len(s.Model.Terms) > 0:
		return nil
	case costs.Shortage == 0 && (costs.Backorder == 0 || s.Model.Rules.LostSales):
		return []string{s.Warning("costs", "charges nothing for running out, so the cheapest policy holds no stock; "+
			`add a shortage or backorder cost, or a constraint such as "fill_rate >= 0.98"`)}
	case costs.Holding == 0:
		return []string{s.Warning("costs", "charges nothing for holding stock, so more is always better; add a holding cost")}
	}
	return nil
}
