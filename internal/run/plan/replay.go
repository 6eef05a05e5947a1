package plan

import (
	"cmp"
	"context"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/experiment"
)

// runIn is the first periods of a replay, which only start the forecast and the pipeline.
func (it *Item) runIn() int { return min(len(it.Training)/4, 90) }

// replay returns the runner that runs through some demand once. Only a random lead time takes replications.
func (p *Planner) replay(it *Item, demand []float64, warmup int) *experiment.Runner {
	model := it.Model
	model.Demand, model.Warmup, model.Periods = inventory.Demand{Sequence: demand}, warmup, len(demand)-warmup
	return p.runner(it, model, min(20, 1+2000/len(demand)))
}

func (it *Item) wholeUnits() bool { return inventory.Demand{Sequence: it.Training}.Marginal().Whole() }

func (p *Planner) runner(it *Item, model inventory.Model, replications int) *experiment.Runner {
	model.Terms = p.defaults.Model.Terms
	s := p.defaults.For(model, replications)
	s.Constraints = p.constraints(it)
	return &experiment.Runner{Host: p.host, Scenario: s}
}

func (p *Planner) evaluate(ctx context.Context, runner *experiment.Runner, policy scenario.Policy, level *float64) (experiment.Means, error) {
	if level == nil {
		level = new(scenario.DefaultStock(cmp.Or(runner.Known, &runner.Scenario.Model).Item()))
	}
	means, err := runner.Evaluate(ctx, policy, experiment.Setting{Params: policy.Params, InitialStock: max(0, *level)})
	if err != nil {
		return experiment.Means{}, err
	}
	return means[0], nil
}
