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

// Setting runs the first replications, which no search uses, and sums them up. If they show a stock that is slow to
// settle, or an order cycle whose phase can bias the result, it runs them again with other warm-ups.
func Setting(ctx context.Context, p *binding.Policy, params sdk.Params, replications int) (*result.Simulation, error) {
	job, err := p.Job(params, 0, replications)
	if err != nil {
		return nil, err
	}
	simulation, found, err := staggered(ctx, p, params, job, 0)
	if err != nil {
		return nil, err
	}
	var warnings []string
	if len(found) > 0 {
		probed, err := probeDrifts(ctx, p, job, found)
		if err != nil {
			return nil, err
		}
		if len(probed.unbounded) > 0 {
			simulation.Diverging = true
			simulation.Warnings = append(probed.divergenceWarnings(), simulation.Warnings...)
			return simulation, nil
		}
		job.ExtraWarmup, warnings = probed.remedy(p, found[0], replications)
	}
	cycle := biasingCycle(p, simulation)
	if cycle > 0 && !p.Scenario.DefaultWarmup {
		warnings = append(warnings, phaseWarnings(cycle, simulation)...)
		cycle = 0
	}
	if cycle > 0 || job.ExtraWarmup > 0 {
		if simulation, _, err = staggered(ctx, p, params, job, cycle); err != nil {
			return nil, err
		}
	}
	simulation.Warnings = append(simulation.Warnings, warnings...)
	return simulation, nil
}

// staggered is one pass of Setting, with the warm-ups spread over a span. It also returns the levels that drift.
func staggered(
	ctx context.Context, p *binding.Policy, params sdk.Params, job host.Job, span int,
) (*result.Simulation, []drift, error) {
	s := p.Scenario
	r := &result.Simulation{
		Label: p.Choice.Label, Policy: p.Describe(params), Formula: s.Objective,
		Run: result.Run{
			Periods: s.Model.Periods, Warmup: s.Model.Warmup + job.ExtraWarmup, ExtraWarmup: 2 * max(0, span-1),
			Replications: job.Count, Seed: s.Model.Seed, Deterministic: s.Model.Deterministic(),
		},
	}
	if span > 0 && r.Run.Deterministic {
		r.Run.ExtraWarmup = span - 1
	}
	sums := newTally(p.Goals)
	take := func(_ int, o *goals.Observation) { sums.add(o) }
	if err := (observer{Policy: p}).observeStaggered(ctx, []host.Job{job}, span, estimatePhases, take); err != nil {
		return nil, nil, err
	}
	r.Observations = sums.objectives
	r.Objective = p.Goals.Measure(r.Observations)
	r.Constraints = sums.constraints()
	fillFigures(p, r, job, sums.columns)
	r.Warnings = slices.Concat(tailWarnings(p, job.Count), sums.ratioWarnings())
	return r, drifts(p, params, sums.columns), nil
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
