// Package experiment carries out what a scenario asks for with the plugins at hand. It is the front of its stages, each
// of which imports only those before it: goals, binding, estimate, searchspace, optimize, heuristics, compare, study.
package experiment

import (
	"context"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/compare"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
	"github.com/restock-sim/restock/internal/run/experiment/heuristics"
	"github.com/restock-sim/restock/internal/run/experiment/optimize"
	"github.com/restock-sim/restock/internal/run/experiment/study"
	"github.com/restock-sim/restock/internal/run/host"
)

// A Runner is a scenario and the plugins to run it with. Its input errors name a field; the scenario's
// Locate adds the line.
type Runner binding.Setup

type (
	// Progress is told of the work, in replications.
	Progress = binding.Progress
	// Means are a policy's means over the scenario's replications.
	Means = estimate.Means
)

func (r *Runner) setup() *binding.Setup { return (*binding.Setup)(r) }

// ChoiceOf returns a result's policy as a scenario would choose it, to run it again.
func ChoiceOf(policy result.Policy) scenario.Policy { return binding.ChoiceOf(policy) }

// Optimize searches for the best policy. If the context ends first, it returns the best so far.
func (r *Runner) Optimize(ctx context.Context) (*result.Optimization, error) {
	return optimize.Run(ctx, r.setup())
}

// Heuristics simulates the settings that the formulas give.
func (r *Runner) Heuristics(ctx context.Context) (*result.Heuristics, error) {
	return heuristics.Run(ctx, r.setup())
}

// Compare compares the scenario's policies, and if asked, the heuristics with them.
func (r *Runner) Compare(ctx context.Context, withHeuristics bool) (*result.Comparison, error) {
	return compare.Run(ctx, r.setup(), withHeuristics)
}

// Study runs the whole experiment of a paper. Its searches are done by the given runner, or with nil, here.
func (r *Runner) Study(ctx context.Context, searches study.Runner) (*result.Study, error) {
	return study.Run(ctx, r.setup(), searches)
}

// Evaluate runs a single item's policy whose parameters are all given, from some stock, and keeps only its means.
func (r *Runner) Evaluate(ctx context.Context, choice scenario.Policy, initialStock float64) (Means, error) {
	policy, params, err := r.setup().BindSetting(ctx, choice)
	if err != nil {
		return Means{}, err
	}
	return estimate.MeansOf(ctx, policy, host.Setting{Params: params, InitialStock: initialStock})
}

// EvaluateHere does the same for rules that are no plugin's, such as a backtest's formulas, in this process.
// The scenario's expressions may name no parameter.
func (r *Runner) EvaluateHere(ctx context.Context, candidates []*inventory.Candidate) ([]Means, error) {
	return estimate.MeansHere(ctx, r.Scenario, candidates)
}

// Fit returns a policy as it is fitted to the scenario, to ask it for orders outside a simulation.
func (r *Runner) Fit(ctx context.Context, choice scenario.Policy) (*host.Policy, error) {
	return r.setup().Fit(ctx, choice, r.Scenario.Model.Item())
}
