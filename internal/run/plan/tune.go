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
	searched bool
	feasible bool // it is expected to meet the constraints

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
	fitted, err := w.fit(ctx, d.future)
	if err != nil {
		return nil, err
	}
	d.follows = slices.ContainsFunc(fitted, followsByItself)
	if !d.follows {
		d.future = w.comingYear(d.forecast, outlook.Findings.Year) // its setting has to last
		fitted, err = w.fit(ctx, d.future)
		if err != nil {
			return nil, err
		}
	}
	switch {
	case len(fitted) == 1 && fitted[0].SelfTuning && !w.needsSearch(fitted[0]):
		err = w.letTuneItself(ctx, d, fitted[0])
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

// letTuneItself takes the policy's own setting, and searches all the same if stock then passes its shelf life.
func (w *itemPlan) letTuneItself(ctx context.Context, d *decision, fitted *host.Policy) (err error) {
	d.fitted = fitted
	d.policy, err = w.ownSetting(ctx, fitted)
	if err != nil {
		return err
	}
	spoils, err := w.spoils(ctx, d)
	if err != nil || !spoils {
		return err
	}
	return w.search(ctx, d, []*host.Policy{fitted})
}

func (w *itemPlan) fit(ctx context.Context, future *experiment.Runner) (fitted []*host.Policy, _ error) {
	for _, choice := range w.policies {
		policy, err := future.Fit(ctx, choice)
		if err != nil {
			return nil, err
		}
		fitted = append(fitted, policy)
	}
	return fitted, nil
}

// followsByItself reports whether a policy needs no setting at all, and so takes its levels from each period's
// forecast.
func followsByItself(policy *host.Policy) bool {
	return policy.SelfTuning && !slices.ContainsFunc(policy.Parameters, sdk.Parameter.Required)
}

// needsSearch reports whether the user asks for more than the linear costs and a fill rate, gives a range, or fixes
// one of several parameters that the policy would work out together.
func (p *Planner) needsSearch(policy *host.Policy) bool {
	for name, bound := range p.defaults.Search.Bounds {
		if !bound.Fixed() || name != sdk.ReviewPeriodName && !followsByItself(policy) {
			return true
		}
	}
	return p.hasOwnGoals()
}

// ownSetting returns the setting of a policy that tunes itself: what the user has given, its first start if it needs
// one, and the defaults of the rest.
func (w *itemPlan) ownSetting(ctx context.Context, fitted *host.Policy) (result.Policy, error) {
	choice := w.policies[0]
	params := sdk.Params{}
	for _, parameter := range fitted.Parameters {
		if given, ok := choice.Params[parameter.Name]; ok && !parameter.Required() {
			params[parameter.Name] = given
		}
		if bound, ok := w.defaults.Search.Bounds[parameter.Name]; ok {
			params[parameter.Name] = *bound.Min
		}
	}
	if isPeriodic(fitted) {
		params[sdk.ReviewPeriodName] = w.reviewSteps()
	}
	if err := sdk.CheckNames(fitted.Parameters, choice.Params); err != nil {
		return result.Policy{}, fault.Under(choice.Field+".params", err)
	}
	if !followsByItself(fitted) {
		starts, err := fitted.Starts(ctx, params)
		if err != nil {
			return result.Policy{}, err
		}
		for _, start := range starts[:min(1, len(starts))] {
			for name, value := range start {
				params[name] = sixDigits(value)
			}
		}
	} else if err := sdk.CheckNames(fitted.Parameters, w.defaults.Search.Bounds); err != nil {
		return result.Policy{}, fault.Under("search.bounds", err)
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
	d.searched = true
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
