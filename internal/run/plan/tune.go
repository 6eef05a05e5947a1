package plan

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/forecaster"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A decision is an item's policy as it stands at the start of one period. Its times count steps.
type decision struct {
	policy   result.Policy
	fitted   *host.Policy
	levels   *host.Levels // nil if the policy has none
	follows  bool         // its levels move with the forecast or with the sales
	feasible bool         // it is expected to meet the constraints

	forecast *inventory.Forecast
	future   *experiment.Runner // that it is tuned on
}

// budgetPerPolicy is the replications of a search. It takes some hundredths of a second, and ends within about a
// percent of what a search ten times as long finds.
const budgetPerPolicy = 600

// decide tunes the item's policy. Every policy is tuned in one way: the scenario's optimizer searches its parameters
// on the simulated future. There is nothing to search only if the policy tunes itself to all that is asked.
func (w *itemPlan) decide(ctx context.Context, outlook forecaster.Result) (*decision, error) {
	d := &decision{forecast: &w.steps.forecasts(outlook.Forecasts[:1])[0], feasible: true}
	d.future = w.comingPeriods(d.forecast)
	var fitted []*host.Policy
	for _, choice := range w.policies {
		policy, err := d.future.Fit(ctx, choice)
		if err != nil {
			return nil, err
		}
		fitted = append(fitted, policy)
	}
	selfTuning := slices.ContainsFunc(fitted, func(policy *host.Policy) bool { return policy.SelfTuning })
	if !selfTuning {
		d.future = w.comingYear(d.forecast, outlook.Findings.Year) // its setting has to last
	}

	var err error
	switch {
	case selfTuning && len(fitted) == 1 && !w.needsSearch():
		d.fitted = fitted[0]
		d.policy, err = w.givenSetting(d.fitted)
	case d.future.Scenario.Model.Item().DemandMean == 0:
		err = w.orderNothing(ctx, d)
	default:
		err = w.search(ctx, d, fitted)
	}
	if err != nil {
		return nil, err
	}
	d.levels, err = d.askForLevels(ctx)
	if err != nil {
		return nil, err
	}
	d.follows, err = d.askIfFollows(ctx)
	return d, err
}

// needsSearch reports whether the user asks for more than the linear costs and a fill rate, or gives a range.
func (p *Planner) needsSearch() bool {
	for _, bound := range p.defaults.Search.Bounds {
		if !bound.Fixed() {
			return true
		}
	}
	return p.hasOwnGoals()
}

// givenSetting returns the one policy with the parameters that the user has given, and the defaults of the rest.
func (w *itemPlan) givenSetting(fitted *host.Policy) (result.Policy, error) {
	choice := w.policies[0]
	params := sdk.Params{}
	maps.Copy(params, choice.Params)
	if err := sdk.CheckNames(fitted.Parameters, w.defaults.Search.Bounds); err != nil {
		return result.Policy{}, fault.Under("search.bounds", err)
	}
	for name, bound := range w.defaults.Search.Bounds {
		params[name] = *bound.Min
	}
	if isPeriodic(fitted) {
		params[sdk.ReviewPeriodName] = w.reviewSteps()
	}
	params, err := sdk.ResolveParams(fitted.Parameters, params)
	if err != nil {
		return result.Policy{}, fault.Under(choice.Field+".params", err)
	}
	policy := result.Policy{Name: choice.Name, Options: choice.Options}
	for _, name := range sdk.ParameterNames(fitted.Parameters) {
		if value, ok := params[name]; ok {
			policy.Params.Add(name, value)
		}
	}
	return policy, nil
}

func isPeriodic(policy *host.Policy) bool {
	return slices.Contains(sdk.ParameterNames(policy.Parameters), sdk.ReviewPeriodName)
}

func (w *itemPlan) reviewSteps() float64 { return max(1, w.review*float64(w.steps)) }

// orderNothing is the decision for an item of which no demand is expected. Every setting would look as good as any
// other, so it gets the formula's: an order-up-to level of 0.
func (w *itemPlan) orderNothing(ctx context.Context, d *decision) (err error) {
	d.policy = result.Policy{Name: "order-up-to"}
	d.policy.Params.Add(sdk.ReviewPeriodName, w.reviewSteps())
	d.policy.Params.Add("order_up_to", 0)
	d.fitted, err = d.future.Fit(ctx, experiment.ChoiceOf(d.policy))
	return err
}

func (w *itemPlan) search(ctx context.Context, d *decision, fitted []*host.Policy) error {
	search := &d.future.Scenario.Search
	search.Policies = w.policies
	search.Budget = cmp.Or(search.Budget, budgetPerPolicy*len(w.policies))
	if _, fixed := w.reviewPeriod(w.item); fixed && slices.ContainsFunc(fitted, isPeriodic) {
		review := w.reviewSteps()
		search.Bounds = maps.Clone(search.Bounds)
		search.Bounds[sdk.ReviewPeriodName] = scenario.Bound{Min: &review, Max: &review}
	}
	found, err := d.future.Optimize(ctx)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	d.policy = found.Best.Policy
	d.feasible = found.Feasible
	d.fitted, err = d.future.Fit(ctx, experiment.ChoiceOf(d.policy))
	return err
}

// reviewPeriod returns the item's own, or the scenario's, or else 1: levels are mostly typed into a
// system that looks at them in every period. It is searched only within a range that the user gives.
func (p *Planner) reviewPeriod(it *Item) (period float64, fixed bool) {
	bound, bounded := p.defaults.Search.Bounds[sdk.ReviewPeriodName]
	switch own := p.defaults.Policy; {
	case it.ReviewPeriod > 0:
		return it.ReviewPeriod, true
	case bound.Fixed() && *bound.Min > 0:
		return *bound.Min, true
	case own != nil && own.Params[sdk.ReviewPeriodName] > 0 && !bounded:
		return own.Params[sdk.ReviewPeriodName], true
	}
	return 1, !bounded
}
