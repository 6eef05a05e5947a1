// Package experiment carries out what a scenario asks for with the plugins at hand: it binds the
// scenario's expressions to a policy, runs replications, and turns them into results.
package experiment

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Runner is a scenario and the plugins to run it with. Its input errors name a field; the scenario's
// Locate adds the line.
type Runner struct {
	Host     *host.Host
	Scenario *scenario.Scenario
	Progress Progress         // may be nil
	Known    *inventory.Model // if set, policies are told of this model's item instead of the scenario's
	// SettingsOnly makes a search skip the runs that serve only its notes.
	SettingsOnly bool
}

// Progress is told of the work, in replications.
type Progress interface {
	Begin(task string, total int)
	Advance(done int)
}

func (r *Runner) begin(task string, total int) {
	if r.Progress != nil {
		r.Progress.Begin(task, total)
	}
}

func (r *Runner) advance(done int) {
	if r.Progress != nil {
		r.Progress.Advance(done)
	}
}

// within puts an error about a component's name or options under the field that chose it.
func within(choice scenario.Choice, err error) error {
	input, ok := errors.AsType[*fault.Input](err)
	if !ok {
		return err
	}
	field := strings.TrimPrefix(input.Field, "policy.")
	if slices.Contains([]string{"name", "options", "params"}, firstKey(field)) {
		return fault.Field(choice.Field+"."+field, "%s", input.Message)
	}
	return err
}

func firstKey(field string) string {
	key, _, _ := strings.Cut(field, ".")
	return key
}

// Simulate estimates the scenario's policy.
func (r *Runner) Simulate(ctx context.Context) (*result.Simulation, error) {
	if r.Scenario.Policy == nil {
		return nil, missingPolicy("policy")
	}
	policy, params, err := r.bindWithParams(ctx, *r.Scenario.Policy)
	if err != nil {
		return nil, err
	}
	r.begin("simulating", r.Scenario.Replications)
	found, err := policy.estimate(ctx, params, r.Scenario.Replications)
	if err != nil {
		return nil, err
	}
	found.Warnings = append(found.Warnings, policy.settingWarnings(params)...)
	return found, nil
}

// settingWarnings says where the parameters that are simulated may not be those that the user means.
func (p *boundPolicy) settingWarnings(params sdk.Params) (warnings []string) {
	s := p.runner.Scenario
	tooOften := func(buyer *boundBuyer) bool {
		period := params[buyer.choice.Prefix+sdk.ReviewPeriodName]
		return period > 0 && period < 1
	}
	if !s.Model.Demand.Continuous() && slices.ContainsFunc(p.buyers, tooOften) {
		warnings = append(warnings,
			"under per-period demand there is at most one review a period, so a review_period below 1 acts as 1")
	}
	for _, name := range sdk.ParameterNames(p.parameters) {
		_, given := p.choice.Params[name]
		if bound := s.Search.Bounds[name]; !given && bound.Fixed() && *bound.Min != params[name] {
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
		return r.simulateAll(ctx, s.Policies)
	}
	simulation, err := r.Simulate(ctx)
	return []*result.Simulation{simulation}, err
}

// bindWithParams binds a policy whose parameters must all be given.
func (r *Runner) bindWithParams(ctx context.Context, choice scenario.Policy) (*boundPolicy, sdk.Params, error) {
	policy, err := r.bind(ctx, choice)
	if err != nil {
		return nil, nil, err
	}
	params, err := policy.resolve(choice.Params)
	return policy, params, err
}

// Trace passes on the events of a result's first replication, until the function returns false.
func (r *Runner) Trace(ctx context.Context, of *result.Simulation, observe func(inventory.Event) bool) error {
	policy, err := r.bind(ctx, ChoiceOf(of.Policy))
	if err != nil {
		return err
	}
	return policy.trace(ctx, of, observe)
}

func (p *boundPolicy) trace(ctx context.Context, of *result.Simulation, observe func(inventory.Event) bool) error {
	job, err := p.job(of.Policy.Params.Map(), 0, 1)
	if err != nil {
		return err
	}
	return p.Trace(ctx, job, observe)
}
