// Package study owns the whole experiment of a paper: its published settings, the heuristics, repeated searches of
// each policy with a selection among their results, and the comparisons of all these.
package study

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/compare"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
	"github.com/restock-sim/restock/internal/run/experiment/heuristics"
	"github.com/restock-sim/restock/internal/run/experiment/optimize"
	"github.com/restock-sim/restock/internal/run/experiment/searchspace"
)

// Run runs the heuristics, searches each policy again and again, selects among the results, and compares.
func Run(ctx context.Context, r *binding.Setup) (*result.Study, error) {
	s := r.Scenario
	if s.Composite() {
		key := "expedite"
		if s.Points != nil {
			key = "stock_points"
		}
		return nil, fault.Field(key, "is not supported by a study, which is of one item with one supplier; "+
			"use `restock optimize`, and `restock compare --heuristics`")
	}
	if len(s.Search.Policies) == 0 {
		for _, name := range []string{"reorder-point", "order-up-to", "min-max"} {
			choice := scenario.Choice{Name: name, Field: "policy"}
			s.Search.Policies = append(s.Search.Policies, scenario.Policy{Choice: choice})
		}
	}
	spaces, _, err := searchspace.Candidates(ctx, r)
	if err != nil {
		return nil, err
	}
	plans := make([]search.Plan, len(spaces))
	for i, space := range spaces {
		if plans[i], _, err = optimize.Plan(ctx, space); err != nil {
			return nil, err
		}
		if work := float64(plans[i].Budget*s.Study.Repeats) * s.Model.Steps(0); work > scenario.MaxSearchWork {
			return nil, fault.Field("study.repeats",
				"makes %.3g periods and customers for one policy; the limit is %.0e, so lower it or search.budget",
				work, scenario.MaxSearchWork)
		}
	}
	found := &result.Study{Note: s.Study.Note}
	if err := addPublished(ctx, r, found); err != nil {
		return nil, err
	}
	recipes, err := heuristics.Run(ctx, r)
	if err != nil {
		return nil, err
	}
	found.Heuristics = recipes.Heuristics
	found.Notes = recipes.Notes
	found.Warnings = append(optimize.OneSidedCostWarnings(spaces[0].Policy), recipes.Warnings...)

	var winners []*result.Simulation
	for i, space := range spaces {
		searches, err := searchRepeatedly(ctx, space, plans[i], found)
		if err != nil {
			return nil, err
		}
		found.Searches = append(found.Searches, *searches)
		winners = append(winners, searches.Winner)
	}
	if found.Winners, err = compare.Simulations(ctx, r, winners, 0); err != nil {
		return nil, err
	}
	formulas := result.Solved(found.Heuristics)
	if len(formulas) > 1 {
		if found.AmongHeuristics, err = compare.Simulations(ctx, r, formulas, s.Compare.Clusters); err != nil {
			return nil, err
		}
	}
	found.Warnings = append(found.Warnings, found.Winners.Warnings...)
	found.Best = result.Cheapest(slices.Concat(winners, formulas))
	return found, nil
}

// replicationsPerResult is the least budget of the selection among repeats, for each of them. It covers
// the rounds of the paper's knockout.
const replicationsPerResult = 200

// repeatStride separates the replications of the repeats, beyond the ranges that one search uses.
const repeatStride int64 = 1 << 43

// searchRepeatedly searches one policy on new random numbers each time, without a selector, which then chooses
// among the results.
func searchRepeatedly(
	ctx context.Context, space *searchspace.Space, plan search.Plan, study *result.Study,
) (*result.Searches, error) {
	policy := space.Policy
	s := policy.Scenario
	found := &result.Searches{Policy: policy.Choice.Name}
	selector := plan.Selector
	var objectives []float64
	params, figures := map[string][]float64{}, map[string][]float64{}
	plan.Selector = nil
	subject := space.Subject()
	if !policy.HasOwnCosts() {
		subject.Scans = nil // the spread of the repeats is to show what the optimizer finds by itself
	}
	var distinct []search.Settings
	for repeat := range s.Study.Repeats {
		policy.Begin(fmt.Sprintf("searching %s, %d of %d", policy.Choice.Name, repeat+1, s.Study.Repeats),
			plan.Budget*policy.Goals.BatchSize)
		own := *subject
		own.Simulate = func(ctx context.Context, trials []search.Trial) ([]search.Sample, error) {
			trials = slices.Clone(trials)
			for i := range trials {
				trials[i].First += int64(repeat+1) * repeatStride
			}
			return subject.Simulate(ctx, trials)
		}
		plan.Seed = s.Model.Seed*1000 + int64(repeat)
		outcome, err := search.Run(ctx, plan, &own)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		winner := outcome.Winners[0]
		simulation, err := estimate.Setting(ctx, policy, winner.Settings, s.Replications)
		if err != nil {
			return nil, err
		}
		study.ReplicationsUsed += outcome.Used * policy.Goals.BatchSize
		found.Results = append(found.Results, simulation)
		found.Progress = append(found.Progress, optimize.Progress(policy, winner))
		same := func(known search.Settings) bool { return maps.Equal(known, winner.Settings) }
		proven := len(policy.Goals.Constraints) == 0 || winner.Checks.ProvenOn > 0
		if proven && !slices.ContainsFunc(distinct, same) {
			distinct = append(distinct, winner.Settings)
		}
		objectives = append(objectives, simulation.Objective.Mean)
		for _, param := range simulation.Policy.Params {
			params[param.Name] = append(params[param.Name], param.Value)
		}
		for name, value := range winner.Proposal.Figures {
			figures[name] = append(figures[name], value)
		}
		if remark := winner.Proposal.Remark; remark != "" && repeat == 0 {
			study.Notes = append(study.Notes, policy.Choice.Name+": "+remark)
		}
	}

	found.Objective = spreadOf(objectives)
	for _, d := range space.Dimensions {
		found.Params.Add(d.Name, spreadOf(params[d.Name]))
	}
	for _, name := range slices.Sorted(maps.Keys(figures)) {
		found.Figures.Add(name, spreadOf(figures[name]))
	}
	if len(distinct) == 0 {
		distinct = append(distinct, result.Cheapest(found.Results).Policy.Params.Map())
	}
	budget := max(plan.Budget, replicationsPerResult*len(distinct))
	policy.Begin("selecting among the results", budget)
	verdict, err := search.Choose(ctx, selector, budget, subject, distinct)
	if err != nil {
		return nil, err
	}
	won := func(s *result.Simulation) bool { return maps.Equal(s.Policy.Params.Map(), distinct[verdict.Winner]) }
	chosen := *found.Results[slices.IndexFunc(found.Results, won)]
	chosen.Label = "searched " + policy.Choice.Name
	found.Winner = &chosen
	found.Selection = optimize.Selection(policy, search.Outcome{Verdict: verdict}, "different results")
	return found, nil
}

func spreadOf(values []float64) result.Spread {
	summary := stats.Summarize(values)
	sd := math.Sqrt(summary.Variance())
	return result.Spread{Mean: summary.Mean, SD: sd, Min: slices.Min(values), Max: slices.Max(values)}
}
