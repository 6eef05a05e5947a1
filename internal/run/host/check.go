package host

import (
	"context"
	"errors"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/sdk/conformance"
)

// Check runs the conformance kit on every component, across the process boundary.
func (h *Host) Check(ctx context.Context) (findings []result.Finding) {
	if len(h.components) == 0 {
		return []result.Finding{{Check: "description", Problem: "the plugin serves no component"}}
	}
	for _, c := range h.components {
		for _, check := range h.checks(ctx, c) {
			finding := result.Finding{Component: c.Name, Check: check.Name, Passed: check.Err == nil}
			if check.Err != nil {
				finding.Problem = check.Err.Error()
			}
			findings = append(findings, finding)
			// A plugin that has died or hangs would only fail every other check in the same way, slowly.
			if c.process.lost.Load() && check.Err != nil {
				findings[len(findings)-1].Problem += "\nThe plugin has ended, so nothing further was checked."
				return findings
			}
		}
	}
	return findings
}

func (h *Host) checks(ctx context.Context, c Component) []conformance.Check {
	described := conformance.Description(c.Description)
	options := conformance.ExampleOptions(c.Description)
	_, _, err := h.lookUp(c.Kind, c.Name, options)
	described.Err = errors.Join(described.Err, err)
	if described.Err != nil {
		return []conformance.Check{described}
	}
	checks := []conformance.Check{described}
	switch c.Kind {
	case sdk.OptimizerKind:
		optimizer, _ := h.Optimizer(ctx, c.Name, options)
		return append(checks, conformance.Optimizer(optimizer)...)
	case sdk.SelectorKind:
		selector, _ := h.Selector(ctx, c.Name, options)
		return append(checks, conformance.Selector(selector)...)
	}
	return append(checks, conformance.Policy(func(model inventory.Model) (conformance.Fitted, error) {
		return h.fitPolicy(ctx, c.Name, options, model)
	})...)
}

// fitPolicy gives the conformance kit the entry points of a policy in one model.
func (h *Host) fitPolicy(
	ctx context.Context, name string, options sdk.Options, model inventory.Model,
) (conformance.Fitted, error) {
	var policies []*Policy
	for _, item := range model.Items() {
		policy, err := h.Policy(ctx, name, options, item, nil)
		if _, refused := errors.AsType[Refusal](err); refused {
			return conformance.Fitted{Refused: true}, nil
		}
		if err != nil {
			return conformance.Fitted{}, err
		}
		policies = append(policies, policy)
	}
	first := policies[0]
	fitted := conformance.Fitted{
		Parameters: first.Parameters, Ranges: first.Ranges, Joint: first.Joint, Reads: first.reads,
	}
	system, err := h.System(model, policies...)
	if err != nil {
		return fitted, err
	}
	jobs := func(params sdk.Params, count int) []Job {
		return []Job{{Settings: slices.Repeat([]Setting{{params, 0}}, len(policies)), Count: count}}
	}
	fitted.Decide = func(params sdk.Params, count int) ([]inventory.Row, error) {
		return system.decide(ctx, jobs(params, count))
	}
	if system.CanSimulate() {
		fitted.Simulate = func(params sdk.Params, count int) ([]inventory.Row, error) {
			return system.simulate(ctx, jobs(params, count), false, system.workers)
		}
		fitted.Brief = func(params sdk.Params, count int) ([]inventory.Row, error) {
			return system.simulate(ctx, jobs(params, count), true, system.workers)
		}
	}
	return fitted, nil
}
