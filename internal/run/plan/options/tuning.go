package options

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// This file tunes an item's policy, which gives a Decision.

// budgetPerPolicy is the replications of a search. It takes some hundredths of a second, and ends within about a
// percent of what a search ten times as long finds.
const budgetPerPolicy = 600

// Decide tunes the item's policy at the start of a period. Every policy is tuned in one way: the scenario's optimizer
// searches its parameters on the simulated future. There is nothing to search only if the policy tunes itself to all
// that is asked.
func (s *Study) Decide(ctx context.Context, period int) (*Decision, error) {
	if period == len(s.Item.Demand) {
		return s.decideToday(ctx)
	}
	d := s.undecided(period)
	return d, s.tune(ctx, d)
}

func (s *Study) undecided(period int) *Decision {
	outlook := s.forecast(period)
	return &Decision{
		Outlook: outlook, Forecast: &s.Steps.Forecasts(outlook.Forecasts[:1])[0], feasible: true,
		Covers: Window{s.Item.LeadTime(), s.Item.Cover()},
	}
}

func (s *Study) tune(ctx context.Context, d *Decision) error {
	d.Future = s.comingPeriods(d.Forecast)
	fitted, err := s.fit(ctx, d.Future)
	if err != nil {
		return err
	}
	d.Follows = slices.ContainsFunc(fitted, followsByItself)
	if !d.Follows {
		d.Future = s.comingYear(d.Forecast, d.Outlook.Findings.Year) // its setting has to last
		fitted, err = s.fit(ctx, d.Future)
		if err != nil {
			return err
		}
	}
	switch {
	case len(fitted) == 1 && fitted[0].SelfTuning && !s.needsSearch(fitted[0]):
		err = s.letTuneItself(ctx, d, fitted[0])
	case d.Future.Scenario.Model.Item().DemandMean == 0:
		err = s.orderUpTo(ctx, d, 0) // every setting would look as good as any other
	default:
		err = s.search(ctx, d, fitted)
	}
	if err != nil {
		return err
	}
	d.Levels, err = d.askForLevels(ctx)
	if err != nil {
		return err
	}
	d.Follows, err = d.askIfFollows(ctx)
	if err != nil {
		return err
	}
	return s.keepToCeiling(ctx, d)
}

// letTuneItself takes the policy's own setting, and searches all the same if stock then passes its shelf life.
func (s *Study) letTuneItself(ctx context.Context, d *Decision, fitted *host.Policy) (err error) {
	d.fitted = fitted
	d.Policy, err = s.ownSetting(ctx, fitted)
	d.params = d.Policy.Params.Map()
	if err != nil {
		return err
	}
	spoils, err := s.spoils(ctx, d)
	if err != nil || !spoils {
		return err
	}
	return s.search(ctx, d, []*host.Policy{fitted})
}

func (s *Study) fit(ctx context.Context, future *experiment.Runner) (fitted []*host.Policy, _ error) {
	for _, choice := range s.policies {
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
func (t *Tuner) needsSearch(policy *host.Policy) bool {
	for name, bound := range t.defaults.Search.Bounds {
		if !bound.Fixed() || name != sdk.ReviewPeriodName && !followsByItself(policy) {
			return true
		}
	}
	return t.hasOwnGoals()
}

// ownSetting returns the setting of a policy that tunes itself: what the user has given, its first start if it needs
// one, and the defaults of the rest.
func (s *Study) ownSetting(ctx context.Context, fitted *host.Policy) (result.Policy, error) {
	choice := s.policies[0]
	params := sdk.Params{}
	for _, parameter := range fitted.Parameters {
		if given, ok := choice.Params[parameter.Name]; ok && !parameter.Required() {
			params[parameter.Name] = given
		}
		if bound, ok := s.defaults.Search.Bounds[parameter.Name]; ok {
			params[parameter.Name] = *bound.Min
		}
	}
	if isPeriodic(fitted) {
		params[sdk.ReviewPeriodName] = s.ReviewSteps()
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
				params[name] = result.Round(value)
			}
		}
	} else if err := sdk.CheckNames(fitted.Parameters, s.defaults.Search.Bounds); err != nil {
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

// ReviewSteps returns the review period in steps.
func (s *Study) ReviewSteps() float64 { return max(1, s.Item.ReviewPeriod*float64(s.Steps)) }

// orderUpTo decides on one fixed level.
func (s *Study) orderUpTo(ctx context.Context, d *Decision, level float64) (err error) {
	d.Policy = result.Policy{Name: "order-up-to"}
	d.Policy.Params.Add(sdk.ReviewPeriodName, s.ReviewSteps())
	d.Policy.Params.Add("order_up_to", level)
	d.params = d.Policy.Params.Map()
	d.fitted, err = d.Future.Fit(ctx, experiment.ChoiceOf(d.Policy))
	return err
}

func (s *Study) search(ctx context.Context, d *Decision, fitted []*host.Policy) error {
	search := &d.Future.Scenario.Search
	search.Policies = s.policies
	search.Budget = cmp.Or(search.Budget, budgetPerPolicy*len(s.policies))
	if !s.Item.SearchesReview && slices.ContainsFunc(fitted, isPeriodic) {
		review := s.ReviewSteps()
		search.Bounds = maps.Clone(search.Bounds)
		search.Bounds[sdk.ReviewPeriodName] = scenario.Bound{Min: &review, Max: &review}
	}
	if err := d.optimize(ctx); err != nil || d.feasible {
		return err
	}
	return s.lowerTarget(ctx, d)
}

func (d *Decision) optimize(ctx context.Context) error {
	found, err := d.Future.Optimize(ctx)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	d.Policy = found.Best.Policy
	d.params = d.Policy.Params.Map()
	d.Searched = true
	d.feasible = found.Feasible
	d.fitted, err = d.Future.Fit(ctx, experiment.ChoiceOf(d.Policy))
	return err
}

// keepToCeiling replaces a decision whose levels are above the ceiling that a long-silent item's forecast gives, by
// one that orders up to that.
func (s *Study) keepToCeiling(ctx context.Context, d *Decision) (err error) {
	ceiling := d.Outlook.Ceilings[0]
	if d.Levels == nil || d.Levels.OrderUpTo <= ceiling {
		return nil
	}
	d.replaced = new(d.Policy)
	if err := s.orderUpTo(ctx, d, ceiling); err != nil {
		return err
	}
	d.Levels, err = d.askForLevels(ctx)
	return err
}
