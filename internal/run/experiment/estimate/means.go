package estimate

import (
	"context"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/goals"
	"github.com/restock-sim/restock/internal/run/host"
)

// Means are a policy's means over the scenario's replications.
type Means struct{ Cost, Demand, Unmet, OnHand, Wasted float64 }

// add counts in one of the scenario's replications.
func (m *Means) add(s *scenario.Scenario, g *goals.Set, o *goals.Observation) {
	replications := float64(s.Replications)
	if s.Model.Rules.ShelfLife > 0 {
		m.Wasted += o.Variables[slices.Index(g.Names(), "wasted")] / replications
	}
	m.Cost += o.Variables[inventory.Cost] / replications
	m.Demand += o.Variables[inventory.MeanDemand] / replications
	m.Unmet += o.Variables[inventory.MeanUnmet] / replications
	m.OnHand += o.Variables[inventory.MeanOnHand] / replications
}

// MeansOf runs a single item's setting, and keeps only its means.
func MeansOf(ctx context.Context, p *binding.Policy, setting host.Setting) (means Means, _ error) {
	jobs := []host.Job{{Settings: []host.Setting{setting}, Count: p.Scenario.Replications}}
	err := briefly(p).observe(ctx, jobs, func(_ int, o *goals.Observation) { means.add(p.Scenario, p.Goals, o) })
	return means, err
}

// MeansHere does the same for rules that are no plugin's, in this process.
func MeansHere(ctx context.Context, s *scenario.Scenario, candidates []*inventory.Candidate) ([]Means, error) {
	g, err := goals.Compile(s, nil)
	if err != nil {
		return nil, err
	}
	simulator, err := inventory.NewSimulator(s.Model)
	if err != nil {
		return nil, err
	}
	simulator.Workers = 1 // a plan's items already keep the cores busy
	simulator.Brief = g.Brief
	var jobs []inventory.Job
	for _, candidate := range candidates {
		jobs = append(jobs, inventory.Job{Candidate: candidate, Count: s.Replications})
	}
	rows, err := simulator.Run(ctx, jobs...)
	if err != nil {
		return nil, err
	}
	means := make([]Means, len(candidates))
	o := g.NewObservation(nil)
	for i, row := range rows {
		if err := g.Evaluate(row, o); err != nil {
			return nil, err
		}
		means[i/s.Replications].add(s, g, o)
	}
	return means, nil
}
