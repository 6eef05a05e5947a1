package experiment

import (
	"context"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/host"
)

// Means are a policy's means over the scenario's replications.
type Means struct{ Cost, Demand, Unmet, OnHand, Wasted float64 }

// addTo counts in one of the scenario's replications.
func (p *boundPolicy) addTo(m *Means, o *observation) {
	replications := p.runner.Scenario.Replications
	if p.runner.Scenario.Model.Rules.ShelfLife > 0 {
		m.Wasted += o.variables[slices.Index(p.names, "wasted")] / float64(replications)
	}
	m.Cost += o.variables[inventory.Cost] / float64(replications)
	m.Demand += o.variables[inventory.MeanDemand] / float64(replications)
	m.Unmet += o.variables[inventory.MeanUnmet] / float64(replications)
	m.OnHand += o.variables[inventory.MeanOnHand] / float64(replications)
}

// Evaluate runs a single item's policy whose parameters are all given, from some stock, and keeps only its means.
func (r *Runner) Evaluate(ctx context.Context, choice scenario.Policy, initialStock float64) (means Means, _ error) {
	policy, err := r.bind(ctx, choice)
	if err != nil {
		return means, err
	}
	params, err := policy.resolve(choice.Params)
	if err != nil {
		return means, err
	}
	count := r.Scenario.Replications
	jobs := []host.Job{{Settings: []host.Setting{{Params: params, InitialStock: initialStock}}, Count: count}}
	err = policy.observe(ctx, jobs, !policy.needsDetails(), func(_ int, o *observation) { policy.addTo(&means, o) })
	return means, err
}

// EvaluateHere does the same for rules that are no plugin's, such as a backtest's formulas, in this process.
// The scenario's expressions may name no parameter.
func (r *Runner) EvaluateHere(ctx context.Context, candidates []*inventory.Candidate) ([]Means, error) {
	s := r.Scenario
	policy := r.unbound(scenario.Policy{})
	if err := policy.compile(s); err != nil {
		return nil, err
	}
	simulator, err := inventory.NewSimulator(s.Model)
	if err != nil {
		return nil, err
	}
	simulator.Workers = 1 // a plan's items already keep the cores busy
	simulator.Brief = !policy.needsDetails()
	var jobs []inventory.Job
	for _, candidate := range candidates {
		jobs = append(jobs, inventory.Job{Candidate: candidate, Count: s.Replications})
	}
	rows, err := simulator.Run(ctx, jobs...)
	if err != nil {
		return nil, err
	}
	means := make([]Means, len(candidates))
	o := &observation{left: make([]float64, len(policy.constraints)), right: make([]float64, len(policy.constraints))}
	o.variables = make([]float64, len(policy.columns))
	for i, row := range rows {
		if err := policy.evaluate(row, o); err != nil {
			return nil, err
		}
		policy.addTo(&means[i/s.Replications], o)
	}
	return means, nil
}

// Fit returns a policy as it is fitted to the scenario, to ask it for orders outside a simulation.
func (r *Runner) Fit(ctx context.Context, choice scenario.Policy) (*host.Policy, error) {
	s := r.Scenario
	policy, err := r.Host.Policy(ctx, choice.Name, choice.Options, s.Model.Item(), s.Constants)
	return policy, within(choice.Choice, err)
}
