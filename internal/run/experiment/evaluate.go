package experiment

import (
	"context"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Setting is a policy's parameters, and the stock that it starts from.
type Setting struct {
	Params       sdk.Params
	InitialStock float64
}

// Means are a setting's means over the scenario's replications.
type Means struct {
	Objective, Cost, Demand, Unmet, OnHand float64
	Slack                                  []float64 // of each constraint, as a share of its limit
}

// Evaluate runs many settings of one policy on the same replications, and keeps only their means.
func (b *Runner) Evaluate(ctx context.Context, choice scenario.Policy, settings ...Setting) ([]Means, error) {
	policy, err := b.bind(ctx, choice)
	if err != nil {
		return nil, err
	}
	count := b.Scenario.Replications
	jobs, means := make([]host.Job, len(settings)), make([]Means, len(settings))
	for i, setting := range settings {
		params, err := sdk.ResolveParams(policy.Parameters, setting.Params)
		if err != nil {
			return nil, fault.Under(choice.Field+".params", err)
		}
		jobs[i], means[i].Slack = host.Job{Params: params, InitialStock: setting.InitialStock, Count: count}, make([]float64, len(policy.constraints))
	}
	return means, policy.observe(ctx, jobs, !policy.needsDetails(), func(job int, o *observation) {
		m, n := &means[job], float64(count)
		m.Objective += o.objective / n
		m.Cost += o.variables[inventory.Cost] / n
		m.Demand += o.variables[inventory.MeanDemand] / n
		m.Unmet += o.variables[inventory.MeanUnmet] / n
		m.OnHand += o.variables[inventory.MeanOnHand] / n
		for c, constraint := range policy.constraints {
			m.Slack[c] += slack(constraint, o.left[c], o.right[c]) / scale(constraint) / n
		}
	})
}
