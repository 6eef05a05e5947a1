package experiment

import (
	"context"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Simulate estimates the scenario's policy.
func (r *Runner) Simulate(ctx context.Context) (*result.Simulation, error) {
	if r.Scenario.Policy == nil {
		return nil, binding.MissingPolicy("policy")
	}
	policy, params, err := r.setup().BindSetting(ctx, *r.Scenario.Policy)
	if err != nil {
		return nil, err
	}
	r.setup().Begin("simulating", r.Scenario.Replications)
	found, err := estimate.Setting(ctx, policy, params, r.Scenario.Replications)
	if err != nil {
		return nil, err
	}
	found.Warnings = append(found.Warnings, settingWarnings(policy, params)...)
	return found, nil
}

// settingWarnings says where the parameters that are simulated may not be those that the user means.
func settingWarnings(p *binding.Policy, params sdk.Params) (warnings []string) {
	tooOften := func(b *binding.Buyer) bool { return p.ReviewsTooOften(b.Own(params)[sdk.ReviewPeriodName]) }
	if slices.ContainsFunc(p.Buyers, tooOften) {
		warnings = append(warnings,
			"under per-period demand there is at most one review a period, so a review_period below 1 acts as 1")
	}
	firsts := map[[2]string]binding.Point{} // by supplier and policy
	for _, point := range p.Points {
		group := [2]string{point.Supplier, point.Main.Policy.Name}
		switch first, isKnown := firsts[group]; {
		case !isKnown:
			firsts[group] = point
		case point.Supplier != "" && first.Main.Policy.DiffersInOptions(point.Main.Policy):
			warnings = append(warnings, fmt.Sprintf("%s and %s give %s different options, so it does not decide for "+
				"them together", first.Name, point.Name, point.Main.Policy.Name))
		}
	}
	for _, name := range sdk.ParameterNames(p.Parameters) {
		_, given := p.Choice.Params[name]
		if bound := p.Scenario.Search.Bounds[name]; !given && bound.Fixed() && *bound.Min != params[name] {
			warnings = append(warnings, fmt.Sprintf(
				"search.bounds fixes %s at %v, but `simulate` reads only policy.params; add it there if it should hold",
				name, *bound.Min))
		}
	}
	return warnings
}

// SimulateEach is Simulate for a scenario that may list its policies instead of naming one.
func (r *Runner) SimulateEach(ctx context.Context) ([]*result.Simulation, error) {
	if s := r.Scenario; !s.NamesPolicy() && len(s.Policies) > 0 {
		return estimate.Choices(ctx, r.setup(), s.Policies)
	}
	simulation, err := r.Simulate(ctx)
	return []*result.Simulation{simulation}, err
}

// Trace passes on the events of a result's first replication, until the function returns false.
func (r *Runner) Trace(ctx context.Context, of *result.Simulation, observe func(inventory.Event) bool) error {
	policy, err := r.setup().Bind(ctx, binding.ChoiceOf(of.Policy))
	if err != nil {
		return err
	}
	return policy.TraceOf(ctx, of, observe)
}
