// Package study owns the whole experiment of a paper: its published settings, the heuristics, repeated searches of
// each policy with a selection among their results, and the comparisons of all these.
package study

import (
	"context"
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
	"github.com/restock-sim/restock/internal/run/experiment/heuristics"
	"github.com/restock-sim/restock/internal/run/experiment/optimize"
)

// Run runs the heuristics, searches each policy again and again, selects among the results, and compares. Without a
// runner, it does the searches itself.
func Run(ctx context.Context, r *binding.Setup, runner Runner) (*result.Study, error) {
	s := r.Scenario
	if s.Composite() {
		key := "expedite"
		if s.Points != nil {
			key = "stock_points"
		}
		return nil, fault.Field(key, "is not supported by a study, which is of one item with one supplier; "+
			"use `restock optimize`, and `restock compare --heuristics`")
	}
	subjects, err := subjectsOf(ctx, r)
	if err != nil {
		return nil, err
	}
	for _, subject := range subjects {
		if work := float64(subject.plan.Budget*s.Study.Repeats) * s.Model.Steps(0); work > scenario.MaxSearchWork {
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
	found.Warnings = append(optimize.OneSidedCostWarnings(subjects[0].Policy), recipes.Warnings...)

	repeats, err := searchRepeatedly(ctx, r, subjects, runner)
	if err != nil {
		return nil, err
	}
	var winners []*result.Simulation
	for i, subject := range subjects {
		own := repeats[i*s.Study.Repeats:][:s.Study.Repeats]
		for _, repeat := range own {
			found.ReplicationsUsed += repeat.Replications
		}
		if remark := own[0].Remark; remark != "" {
			found.Notes = append(found.Notes, subject.Policy.Choice.Name+": "+remark)
		}
		searches := subject.sumUp(own)
		err := subject.selectAmong(ctx, own, searches)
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

// sumUp returns the repeats of one policy, and how they spread.
func (p subject) sumUp(repeats []*Found) *result.Searches {
	searches := &result.Searches{Policy: p.Policy.Choice.Name}
	var objectives []float64
	params := map[string][]float64{}
	figures := map[string][]float64{}
	for _, repeat := range repeats {
		searches.Results = append(searches.Results, repeat.Simulation)
		searches.Progress = append(searches.Progress, repeat.Progress)
		objectives = append(objectives, repeat.Simulation.Objective.Mean)
		for _, param := range repeat.Simulation.Policy.Params {
			params[param.Name] = append(params[param.Name], param.Value)
		}
		for name, value := range repeat.Figures {
			figures[name] = append(figures[name], value)
		}
	}
	searches.Objective = spreadOf(objectives)
	for _, d := range p.Dimensions {
		searches.Params.Add(d.Name, spreadOf(params[d.Name]))
	}
	for _, name := range slices.Sorted(maps.Keys(figures)) {
		searches.Figures.Add(name, spreadOf(figures[name]))
	}
	return searches
}

// replicationsPerResult is the least budget of the selection among repeats, for each of them. It covers
// the rounds of the paper's knockout.
const replicationsPerResult = 200

// selectAmong has the selector choose the winner of one policy's repeats.
func (p subject) selectAmong(ctx context.Context, repeats []*Found, searches *result.Searches) error {
	var distinct []search.Settings
	for _, repeat := range repeats {
		same := func(known search.Settings) bool { return maps.Equal(known, repeat.Settings) }
		if repeat.IsProven && !slices.ContainsFunc(distinct, same) {
			distinct = append(distinct, repeat.Settings)
		}
	}
	if len(distinct) == 0 {
		distinct = append(distinct, result.Cheapest(searches.Results).Policy.Params.Map())
	}
	budget := max(p.plan.Budget, replicationsPerResult*len(distinct))
	p.Policy.Begin("selecting among the results", budget)
	verdict, err := search.Choose(ctx, p.plan.Selector, budget, p.Subject(), distinct)
	if err != nil {
		return err
	}
	won := func(s *result.Simulation) bool { return maps.Equal(s.Policy.Params.Map(), distinct[verdict.Winner]) }
	searches.Winner = new(*searches.Results[slices.IndexFunc(searches.Results, won)])
	searches.Winner.Label = "searched " + p.Policy.Choice.Name
	searches.Selection = optimize.Selection(p.Policy, search.Outcome{Verdict: verdict}, "different results")
	return nil
}

func spreadOf(values []float64) result.Spread {
	summary := stats.Summarize(values)
	sd := math.Sqrt(summary.Variance())
	return result.Spread{Mean: summary.Mean, SD: sd, Min: slices.Min(values), Max: slices.Max(values)}
}
