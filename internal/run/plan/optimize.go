package plan

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/plugins/sdk"
)

// optimize searches a policy with fixed settings, on the history resampled as `fit` advises.
func (p *Planner) optimize(ctx context.Context, it *Item) (d decision, _ error) {
	d = decision{policy: result.Policy{Name: "order-up-to", Params: result.Named[float64]{{Name: "order_up_to"}}}, feasible: true}
	if slices.Max(it.Training) > 0 {
		model := it.Model
		model.Demand = p.resampled(it)
		periods, warmup := scenario.DefaultLength(&model)
		model.Periods, model.Warmup = periods/20, warmup/2
		runner := p.runner(it, model, 20)
		search := &runner.Scenario.Search
		search.Budget = cmp.Or(search.Budget, 600*max(1, len(search.Policies)))
		if period, fixed := p.reviewPeriod(it); fixed && p.reviews(ctx, model) {
			search.Bounds = maps.Clone(search.Bounds)
			search.Bounds[sdk.ReviewPeriodName] = scenario.Bound{Min: &period, Max: &period}
		}
		found, err := runner.Optimize(ctx)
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

func (p *Planner) resampled(it *Item) inventory.Demand {
	if block := fit.Series(history.Series{Values: it.Training}, p.basis.Period).Model.Block; block > 0 {
		return inventory.Demand{Sequence: it.Training, Block: block}
	}
	return inventory.Demand{PerPeriod: &random.Distribution{Family: random.Discrete, Values: it.Training}}
}

// reviewPeriod returns the item's own, or the scenario's, or else 1: levels are mostly typed into a
// system that looks at them in every period. It is searched only within a range that the user gives.
func (p *Planner) reviewPeriod(it *Item) (period float64, fixed bool) {
	bound, bounded := p.defaults.Search.Bounds[sdk.ReviewPeriodName]
	switch own := p.defaults.Policy; {
	case it.ReviewPeriod > 0:
		return it.ReviewPeriod, true
	case bound.Fixed():
		return *bound.Min, true
	case own != nil && own.Params[sdk.ReviewPeriodName] > 0:
		return own.Params[sdk.ReviewPeriodName], !bounded
	}
	return 1, !bounded
}

// reviews reports whether any policy to be searched has a review period.
func (p *Planner) reviews(ctx context.Context, model inventory.Model) bool {
	return slices.ContainsFunc(chosenPolicies(p.defaults), func(choice scenario.Policy) bool {
		policy, err := p.host.Policy(ctx, choice.Name, choice.Options, model, model.Item(), p.defaults.Constants) // the search reports an error
		return err == nil && slices.Contains(sdk.ParameterNames(policy.Parameters), sdk.ReviewPeriodName)
	})
}
