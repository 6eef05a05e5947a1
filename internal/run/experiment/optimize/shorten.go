package optimize

import (
	"context"
	"fmt"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
	"github.com/restock-sim/restock/internal/run/experiment/searchspace"
)

// subjectsOf returns the spaces as the driver sees them. A network's default budget is a number of replications
// whatever they cost, so its search runs them no longer than it needs to, and a note says so.
func subjectsOf(ctx context.Context, spaces []*searchspace.Space) (_ []*search.Subject, notes []string, _ error) {
	var subjects []*search.Subject
	for _, space := range spaces {
		subjects = append(subjects, space.Subject())
	}
	first := spaces[0].Policy
	if first.IsPlain() || first.Scenario.Search.Budget > 0 || first.Scenario.Search.Optimizer.Name == gridOptimizer {
		return subjects, nil, nil
	}
	start := spaces[0].Settings(spaces[0].Point(subjects[0].Starts[0]))
	periods, err := estimate.SearchLength(ctx, first, start)
	if ctx.Err() != nil {
		return subjects, nil, nil //nolint:nilerr // the search itself reports an interrupt, with the best so far
	} else if err != nil || periods == first.Scenario.Model.Periods {
		return subjects, nil, err
	}
	short := *first.Setup
	short.Scenario = new(*first.Scenario)
	short.Scenario.Model.Periods = periods
	for i, space := range spaces {
		policy, err := short.Bind(context.WithoutCancel(ctx), space.Policy.Choice)
		if err != nil {
			return nil, nil, err
		}
		subjects[i].Simulate = estimate.NewSampler(policy).Sample
	}
	const note = "The cost is so steady that the search and the selection ran replications of only %d periods."
	return subjects, []string{fmt.Sprintf(note, periods)}, nil
}
