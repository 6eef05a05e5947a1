package plan

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/experiment"
	"github.com/restock-sim/restock/internal/fit"
	"github.com/restock-sim/restock/internal/history"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/scenario"
	"github.com/restock-sim/restock/plugins/sdk"
)

// optimize searches a policy with fixed settings, on the history resampled as `fit` advises.
func (p *Planner) optimize(ctx context.Context, it *Item) (d decision, _ error) {
	d = decision{policy: result.Policy{Name: "order-up-to", Params: result.Named[float64]{{Name: "order_up_to"}}}, feasible: true}
	if slices.Max(it.Training) > 0 {
		model := it.Model
		model.Demand = inventory.Demand{PerPeriod: &random.Distribution{Family: random.Discrete, Values: it.Training}}
		if block := fit.Series(history.Series{Values: it.Training}, p.basis.Period).Model.Block; block > 0 {
			model.Demand = inventory.Demand{Sequence: it.Training, Block: block}
		}
		periods, warmup := scenario.DefaultLength(&model)
		model.Periods, model.Warmup = periods/20, warmup/2
		bench := p.bench(it, model, 20)
		search := &bench.Scenario.Search
		if search.Budget = cmp.Or(search.Budget, 600*max(1, len(search.Policies))); it.ReviewPeriod > 0 && p.reviews() {
			search.Bounds = maps.Clone(search.Bounds)
			search.Bounds[sdk.ReviewPeriodName] = scenario.Bound{Min: &it.ReviewPeriod, Max: &it.ReviewPeriod}
		}
		found, err := bench.Optimize(ctx)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return d, err
		}
		d.policy, d.feasible = found.Best.Policy, found.Feasible
	}
	choice := experiment.ChoiceOf(d.policy)
	if d.orderUpTo = topLevel(choice.Params); d.orderUpTo != nil {
		d.reorderLevel = new(it.below(*d.orderUpTo))
	}
	if point, ok := choice.Params["reorder_point"]; ok {
		d.reorderLevel = &point
	}
	var err error
	d.replayed, err = p.evaluate(ctx, p.replay(it, it.Training, it.runIn()), choice, d.orderUpTo)
	return d, err
}

// reviews reports whether any policy to be searched has a review period.
func (p *Planner) reviews() bool {
	return slices.ContainsFunc(chosenPolicies(p.defaults), func(choice scenario.Policy) bool {
		component, _ := p.host.Find(sdk.PolicyKind, choice.Name) // the search reports a wrong name
		return slices.Contains(sdk.ParameterNames(component.Parameters), sdk.ReviewPeriodName)
	})
}
