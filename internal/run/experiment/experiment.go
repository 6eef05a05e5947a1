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
}

// Progress is told of the work, in replications.
type Progress interface {
	Begin(task string, total int)
	Advance(done int)
}

func (b *Runner) begin(task string, total int) {
	if b.Progress != nil {
		b.Progress.Begin(task, total)
	}
}

func (b *Runner) advance(done int) {
	if b.Progress != nil {
		b.Progress.Advance(done)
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
func (b *Runner) Simulate(ctx context.Context) (*result.Simulation, error) {
	if b.Scenario.Policy == nil {
		return nil, fault.Field("policy", "is missing; add one, as in `policy: {name: order-up-to, params: {order_up_to: 1500}}`, or let `restock optimize` find one")
	}
	policy, params, err := b.bindWhole(ctx, *b.Scenario.Policy)
	if err != nil {
		return nil, err
	}
	b.begin("simulating", b.Scenario.Replications)
	r, err := policy.estimate(ctx, params, b.Scenario.Replications)
	if err != nil {
		return nil, err
	}
	if period := params[sdk.ReviewPeriodName]; period > 0 && period < 1 && !b.Scenario.Model.Demand.Continuous() {
		r.Warnings = append(r.Warnings, "under per-period demand there is at most one review a period, so a review_period below 1 acts as 1")
	}
	for _, parameter := range policy.Parameters {
		if _, given := b.Scenario.Policy.Params[parameter.Name]; !given && b.Scenario.Search.Bounds[parameter.Name].Fixed() {
			if fixed := *b.Scenario.Search.Bounds[parameter.Name].Min; fixed != params[parameter.Name] {
				r.Warnings = append(r.Warnings, fmt.Sprintf("search.bounds fixes %s at %v, but `simulate` reads only policy.params; add it there if it should hold", parameter.Name, fixed))
			}
		}
	}
	return r, nil
}

// bindWhole binds a policy whose parameters must all be given.
func (b *Runner) bindWhole(ctx context.Context, choice scenario.Policy) (*boundPolicy, sdk.Params, error) {
	policy, err := b.bind(ctx, choice)
	if err != nil {
		return nil, nil, err
	}
	params, err := sdk.ResolveParams(policy.Parameters, choice.Params)
	return policy, params, fault.Under(choice.Field+".params", err)
}

// Trace passes on the events of a result's first replication, until the function returns false.
func (b *Runner) Trace(ctx context.Context, of *result.Simulation, observe func(inventory.Event) bool) error {
	policy, err := b.bind(ctx, ChoiceOf(of.Policy))
	if err != nil {
		return err
	}
	return policy.Trace(ctx, host.Job{Params: of.Policy.Params.Map(), InitialStock: of.InitialStock}, observe)
}

// ChoiceOf returns a result's policy as a scenario would choose it, to run it again.
func ChoiceOf(policy result.Policy) scenario.Policy {
	return scenario.Policy{Choice: scenario.Choice{Name: policy.Name, Options: policy.Options, Field: "policy"}, Params: policy.Params.Map()}
}
