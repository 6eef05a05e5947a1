package plan

import (
	"cmp"
	"context"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/experiment"
	"github.com/restock-sim/restock/internal/scenario"
)

// runIn is the first periods of a replay, which only start the forecast and the pipeline.
func (it *Item) runIn() int { return min(len(it.Training)/4, 90) }

// replay returns the bench that runs through some demand once. Only a random lead time takes replications.
func (p *Planner) replay(it *Item, demand []float64, warmup int) *experiment.Bench {
	model := it.Model
	model.Demand, model.Warmup, model.Periods = inventory.Demand{Sequence: demand}, warmup, len(demand)-warmup
	return p.bench(it, model, min(20, 1+2000/len(demand)))
}

func (it *Item) wholeUnits() bool { return inventory.Demand{Sequence: it.Training}.Marginal().Whole() }

func (p *Planner) bench(it *Item, model inventory.Model, replications int) *experiment.Bench {
	model.Terms = p.defaults.Model.Terms
	s := p.defaults.For(model, replications)
	s.Constraints = p.constraints(it)
	return &experiment.Bench{Host: p.host, Scenario: s}
}

func (p *Planner) evaluate(ctx context.Context, bench *experiment.Bench, policy scenario.Policy, level *float64) (experiment.Means, error) {
	if level == nil {
		level = new(scenario.DefaultStock(cmp.Or(bench.Known, &bench.Scenario.Model).Item()))
	}
	means, err := bench.Evaluate(ctx, policy, experiment.Setting{Params: policy.Params, InitialStock: max(0, *level)})
	if err != nil {
		return experiment.Means{}, err
	}
	return means[0], nil
}
