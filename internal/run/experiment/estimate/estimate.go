// Package estimate owns the running of a bound policy's replications, and what is made of them: a simulation with its
// intervals and warnings, the samples of a search's trials, or bare means. It chooses the warm-ups, and tells a
// setting that diverges.
package estimate

import (
	"context"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/internal/run/experiment/goals"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// RelativeRounding is the share of a figure below which a difference from it is only rounding.
const RelativeRounding = 1e-12

// Choices estimates policies whose parameters are all given.
func Choices(
	ctx context.Context, r *binding.Setup, choices []scenario.Policy,
) (simulations []*result.Simulation, _ error) {
	r.Begin("simulating", len(choices)*r.Scenario.Replications)
	for _, choice := range choices {
		policy, params, err := r.BindSetting(ctx, choice)
		if err != nil {
			return nil, err
		}
		simulation, err := Setting(ctx, policy, params, r.Scenario.Replications)
		if err != nil {
			return nil, err
		}
		simulations = append(simulations, simulation)
	}
	return simulations, nil
}

// Setting runs the first replications, which no search uses, and sums them up. If they show an order
// cycle whose phase can bias the result, it runs them again with warm-ups that differ.
func Setting(ctx context.Context, p *binding.Policy, params sdk.Params, replications int) (*result.Simulation, error) {
	simulation, err := staggered(ctx, p, params, replications, 0)
	if err != nil {
		return nil, err
	}
	cycle := biasingCycle(p, simulation)
	switch {
	case cycle == 0 || simulation.Diverging:
		return simulation, nil
	case !p.Scenario.DefaultWarmup:
		simulation.Warnings = append(simulation.Warnings, phaseWarnings(cycle, simulation)...)
		return simulation, nil
	}
	return staggered(ctx, p, params, replications, cycle)
}

// staggered is one pass of Setting, with the warm-ups spread over a span.
func staggered(
	ctx context.Context, p *binding.Policy, params sdk.Params, replications, span int,
) (*result.Simulation, error) {
	s := p.Scenario
	job, err := p.Job(params, 0, replications)
	if err != nil {
		return nil, err
	}
	r := &result.Simulation{
		Label: p.Choice.Label, Policy: p.Describe(params), Formula: s.Objective,
		Run: result.Run{
			Periods: s.Model.Periods, Warmup: s.Model.Warmup, ExtraWarmup: 2 * max(0, span-1),
			Replications: replications, Seed: s.Model.Seed, Deterministic: s.Model.Deterministic(),
		},
	}
	if span > 0 && r.Run.Deterministic {
		r.Run.ExtraWarmup = span - 1
	}
	sums := newTally(p.Goals)
	take := func(_ int, o *goals.Observation) { sums.add(o) }
	if err := (observer{Policy: p}).observeStaggered(ctx, []host.Job{job}, span, estimatePhases, take); err != nil {
		return nil, err
	}
	r.Observations = sums.objectives
	r.Objective = p.Goals.Measure(r.Observations)
	r.Constraints = sums.constraints()
	fillFigures(p, r, job, sums.columns)
	diverging := divergenceWarnings(p, params, sums.columns)
	r.Diverging = len(diverging) > 0
	r.Warnings = slices.Concat(diverging, tailWarnings(p, replications), sums.ratioWarnings())
	return r, nil
}

// fillFigures gives the simulation, and each point of a network, its cost, its terms and its metrics.
func fillFigures(p *binding.Policy, r *result.Simulation, job host.Job, columns []pooledMean) {
	whole := &result.StockPoint{}
	owners := map[string]*result.StockPoint{"": whole}
	for i, buyer := range p.Buyers {
		point := p.Points[buyer.Point]
		if owners[point.Name] == nil {
			owners[point.Name] = &result.StockPoint{
				Supplier: point.Supplier, Components: point.Components, SameAs: p.Scenario.Points[buyer.Point].SameAs,
				Policy: r.Policy.Parts[i], HasCustomers: point.HasCustomers(),
			}
			r.StockPoints.Add(point.Name, owners[point.Name])
		}
		if buyer.Expedite {
			owners[point.Name].Expedite = &result.Expedite{Policy: r.Policy.Parts[i]}
		} else {
			owners[point.Name].InitialStock = job.Settings[i].InitialStock
			r.InitialStock += job.Settings[i].InitialStock
		}
	}
	figures := estimates(columns)
	for i, column := range p.Goals.Columns {
		switch owner := owners[column.Point]; {
		case i == column.First+inventory.Cost:
			owner.Cost = figures[i]
		case column.InCost:
			owner.Terms.Add(column.Name, figures[i])
		default:
			owner.Metrics.Add(column.Name, figures[i])
		}
	}
	r.Expedite = whole.Expedite
	r.Cost = whole.Cost
	r.Terms = whole.Terms
	r.Metrics = whole.Metrics
	for i := len(p.Goals.Columns) - len(p.Goals.RunTerms); i < len(p.Goals.Columns); i++ {
		if column := p.Goals.Columns[i]; column.Point != "" && column.InCost {
			r.Terms.Add(column.Path(), figures[i]) // the engine has summed the points' other terms
		}
	}
}

// tailWarnings warns if a risk measure rests on too few replications.
func tailWarnings(p *binding.Policy, replications int) []string {
	const leastBatches = 4 // they put 20 replications in the tail
	wanted := leastBatches * p.Goals.BatchSize
	if p.Goals.BatchSize == 1 || replications >= wanted {
		return nil
	}
	return []string{fmt.Sprintf(
		"few of the %d replications lie in the tail that is measured, so its interval is rough; "+
			"raise run.replications to %d or more", replications, wanted)}
}

// CurvePoints runs jobs that differ in one parameter, and returns the point of each, but for its Value.
func CurvePoints(ctx context.Context, p *binding.Policy, jobs []host.Job) (points []result.CurvePoint, _ error) {
	sums := make([]*tally, len(jobs))
	for i := range sums {
		sums[i] = newTally(p.Goals)
	}
	if err := briefly(p).observe(ctx, jobs, func(job int, o *goals.Observation) { sums[job].add(o) }); err != nil {
		return nil, err
	}
	misses := func(sides constraintSides) bool { return sides.slack.summary().Mean < 0 }
	for _, sum := range sums {
		points = append(points, result.CurvePoint{
			Objective: p.Goals.Measure(sum.objectives), Cost: sum.columns[inventory.Cost].estimate(),
			FillRate: sum.columns[inventory.FillRate].summary().Mean, Misses: slices.ContainsFunc(sum.sides, misses),
		})
	}
	return points, nil
}
