package experiment

import (
	"context"
	"math"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/input/scenario"
)

// plan returns the search's plan, and its budget in replications.
func (b *Runner) plan(ctx context.Context, boxes []*box) (plan search.Plan, budget int, err error) {
	s := b.Scenario
	optimizer, selector := s.Search.Optimizer, s.Search.Selector
	if plan.Optimizer, err = b.Host.Optimizer(ctx, optimizer.Name, optimizer.Options); err != nil {
		return plan, 0, within(optimizer, err)
	}
	if selector.Name != scenario.NoSelector {
		if plan.Selector, err = b.Host.Selector(ctx, selector.Name, selector.Options); err != nil {
			return plan, 0, within(selector, err)
		}
	}
	if budget, err = b.budget(boxes); err != nil {
		return plan, 0, err
	}
	size := boxes[0].policy.batchSize()
	plan.Budget, plan.Replications, plan.Seed = budget/size, max(1, s.Replications/size), s.Model.Seed
	return plan, budget, nil
}

// budget is the user's, or else for each policy about two seconds of one core, or what its grid takes.
func (b *Runner) budget(boxes []*box) (int, error) {
	s := b.Scenario
	steps, size := s.Model.Steps(0), float64(boxes[0].policy.batchSize())
	affordable := 2e8 / steps
	if s.Model.Demand.Continuous() {
		affordable /= 3 // an event on the kernel costs more than a period on the calendar
	}
	each := min(1000*math.Round(min(max(affordable, 2000, 1000*size), 100_000*size)/1000), scenario.MaxSearchWork/steps/float64(len(boxes)))
	for _, box := range boxes {
		points, whole := box.gridPoints()
		if s.Search.Optimizer.Name != "grid" || points == 1 {
			continue
		}
		if points > maxGrid {
			return 0, fault.Field("search.bounds", "makes a grid of %.4g points; the limit is %d, so take larger steps or another optimizer", points, maxGrid)
		}
		if !whole {
			points *= 25 // the other axes go from coarse to fine
		}
		each = max(each, 2*points*float64(s.Replications)) // with room for the phases after the search
	}
	budget := s.Search.Budget
	if budget == 0 {
		budget = int(min(each*float64(len(boxes)), scenario.MaxBudget))
	}
	if work := float64(budget) * steps; work > scenario.MaxSearchWork {
		return 0, fault.Field("search.budget", "of %d replications makes %.3g periods and customers in all; the limit is %.0e, so lower it or run.periods",
			budget, work, scenario.MaxSearchWork)
	}
	return budget, nil
}
