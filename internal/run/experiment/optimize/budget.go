package optimize

import (
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/searchspace"
)

// Plan returns the search's plan, and its budget in replications.
func Plan(ctx context.Context, spaces ...*searchspace.Space) (plan search.Plan, budget int, err error) {
	r := spaces[0].Policy.Setup
	s := r.Scenario
	optimizer := s.Search.Optimizer
	selector := s.Search.Selector
	if plan.Optimizer, err = r.Host.Optimizer(ctx, optimizer.Name, optimizer.Options); err != nil {
		return plan, 0, binding.Within(optimizer, err)
	}
	if selector.Name != scenario.NoSelector {
		if plan.Selector, err = r.Host.Selector(ctx, selector.Name, selector.Options); err != nil {
			return plan, 0, binding.Within(selector, err)
		}
	}
	if budget, err = budgetOf(r, spaces); err != nil {
		return plan, 0, err
	}
	size := spaces[0].Policy.Goals.BatchSize
	plan.Budget = budget / size
	plan.Replications = max(1, s.Replications/size)
	plan.Seed = s.Model.Seed
	return plan, budget, nil
}

const (
	// defaultWork is the periods that a search simulates for each policy: about two seconds of one core.
	defaultWork = 2e8
	// kernelSlowdown is how many periods on the calendar cost as much as one event on the kernel.
	kernelSlowdown = 3
	// networkSlowdown is the same for a period of a stock point that is not plain.
	networkSlowdown = 8
	// termSlowdown is the same for a period with a term. Constraints keep their budget, since their margin grows as
	// it shrinks.
	termSlowdown = 3
	// leastForParameter is the replications that each parameter of a network adds to the default budget.
	leastForParameter = 200
	// The default budget stays within these limits however long or short a replication is. The last two
	// count observations, which under a risk measure are batches.
	leastBudget       = 2000
	leastObservations = 1000
	mostObservations  = 100_000
	// refiningPoints is about how many points a grid spends on the axes that it searches from coarse to fine.
	refiningPoints = 25
	// maxGrid is the most combinations of the user's steps that `grid` may visit.
	maxGrid = 250_000
)

// gridOptimizer is the one whose budget follows from its points.
const gridOptimizer = "grid"

func isPerPeriod(term inventory.Term) bool { return !term.PerOrder }

// budgetOf is the user's, or else for each policy about two seconds of one core, or what its grid takes.
func budgetOf(r *binding.Setup, spaces []*searchspace.Space) (int, error) {
	s := r.Scenario
	steps := s.Model.Steps(0)
	size := float64(spaces[0].Policy.Goals.BatchSize)
	affordable := defaultWork / steps
	least := float64(leastBudget)
	if s.Model.Demand.Continuous() {
		affordable /= kernelSlowdown
	} else if !spaces[0].Policy.IsPlain() {
		affordable /= networkSlowdown
		for _, space := range spaces {
			least = max(least, float64(leastForParameter*len(space.Dimensions)))
		}
	} else if slices.ContainsFunc(s.Model.Terms, isPerPeriod) && len(spaces[0].Policy.Goals.Constraints) == 0 {
		affordable /= termSlowdown
	}
	each := min(max(affordable, least, leastObservations*size), mostObservations*size)
	each = min(1000*math.Round(each/1000), scenario.MaxSearchWork/steps/float64(len(spaces)))
	for _, space := range spaces {
		points, whole := space.GridPoints()
		if s.Search.Optimizer.Name != gridOptimizer || points == 1 {
			continue
		}
		if points > maxGrid {
			return 0, fault.Field("search.bounds",
				"makes a grid of %.4g points; the limit is %d, so take larger steps or another optimizer", points,
				maxGrid)
		}
		if !whole {
			points *= refiningPoints
		}
		// The driver's own phases take up to half of a budget, and three quarters under constraints.
		room := 2.0
		if len(space.Policy.Goals.Constraints) > 0 {
			room = 4
		}
		each = max(each, room*points*float64(s.Replications))
	}
	budget := s.Search.Budget
	if budget == 0 {
		budget = int(min(each*float64(len(spaces)), scenario.MaxBudget))
	}
	if work := float64(budget) * steps; work > scenario.MaxSearchWork {
		return 0, fault.Field("search.budget",
			"of %d replications makes %.3g periods and customers in all; the limit is %.0e, so lower it or run.periods",
			budget, work, scenario.MaxSearchWork)
	}
	return budget, nil
}
