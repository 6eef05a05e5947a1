package experiment

import (
	"context"
	"fmt"
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// relativeRounding is the share of a figure below which a difference from it is only rounding.
const relativeRounding = 1e-12

// estimate runs the first replications, which no search uses, and sums them up. If they show an order
// cycle whose phase can bias the result, it runs them again with warm-ups that differ.
func (p *boundPolicy) estimate(ctx context.Context, params sdk.Params, replications int) (*result.Simulation, error) {
	simulation, err := p.estimateStaggered(ctx, params, replications, 0)
	if err != nil {
		return nil, err
	}
	cycle := p.biasingCycle(simulation)
	switch {
	case cycle == 0 || simulation.Diverging:
		return simulation, nil
	case !p.runner.Scenario.DefaultWarmup:
		simulation.Warnings = append(simulation.Warnings, phaseWarnings(cycle, simulation)...)
		return simulation, nil
	}
	return p.estimateStaggered(ctx, params, replications, cycle)
}

// estimateStaggered is one pass of estimate, with the warm-ups spread over a span.
func (p *boundPolicy) estimateStaggered(
	ctx context.Context, params sdk.Params, replications, span int,
) (*result.Simulation, error) {
	s := p.runner.Scenario
	job, err := p.job(params, 0, replications)
	if err != nil {
		return nil, err
	}
	r := &result.Simulation{
		Label: p.choice.Label, Policy: p.describe(params), Formula: s.Objective,
		Run: result.Run{
			Periods: s.Model.Periods, Warmup: s.Model.Warmup, ExtraWarmup: 2 * max(0, span-1),
			Replications: replications, Seed: s.Model.Seed, Deterministic: s.Model.Deterministic(),
		},
	}
	columns := make([]pooledMean, len(p.columns))
	sides := make([]constraintSides, len(p.constraints))
	take := func(_ int, o *observation) {
		r.Observations = append(r.Observations, o.objective)
		for i := range columns {
			columns[i].add(o.variables[i], o.weight(p.denominator(i)))
		}
		for i, constraint := range p.constraints {
			weight := o.weight(constraint.denominator)
			sides[i].left.add(o.left[i], weight)
			sides[i].right.add(o.right[i], weight)
			sides[i].slack.add(slack(constraint, o.left[i], o.right[i]), weight)
		}
	}
	if span > 0 && r.Run.Deterministic {
		r.Run.ExtraWarmup = span - 1
		err = p.observeAllPhases(ctx, []host.Job{job}, estimatePhases, false, take)
	} else {
		err = p.observeStaggered(ctx, []host.Job{job}, span, false, take)
	}
	if err != nil {
		return nil, err
	}

	r.Objective = p.measure(r.Observations)
	p.fillFigures(r, job, columns)
	for i, side := range sides {
		r.Constraints = append(r.Constraints, result.Constraint{
			Constraint: p.constraints[i].text, Estimate: side.left.estimate(), Limit: side.right.summary().Mean,
			Status: side.status(),
		})
	}
	p.warnOfDivergence(r, columns, job)
	r.Warnings = append(r.Warnings, p.tailWarnings(replications)...)
	r.Warnings = append(r.Warnings, p.ratioWarnings(columns)...)
	return r, nil
}

// constraintSides sums up the two sides of a constraint, and the slack between them.
type constraintSides struct{ left, right, slack pooledMean }

func (c *constraintSides) status() result.Status {
	slack := c.slack.summary()
	interval := slack.Interval(0.95)
	rounding := relativeRounding * math.Abs(c.right.summary().Mean)
	switch {
	case slack.Count == 1 && c.slack.plain.Count > 1: // only one replication had demand, which gives no interval
		return result.Borderline
	case interval[0] >= -rounding:
		return result.Met
	case interval[1] < -rounding:
		return result.Violated
	}
	return result.Borderline
}

// fillFigures gives the simulation, and each point of a network, its cost, its terms and its metrics.
func (p *boundPolicy) fillFigures(r *result.Simulation, job host.Job, columns []pooledMean) {
	whole := &result.StockPoint{}
	owners := map[string]*result.StockPoint{"": whole}
	for i, buyer := range p.buyers {
		point := p.points[buyer.Point]
		if owners[point.Name] == nil {
			owners[point.Name] = &result.StockPoint{
				Supplier: point.Supplier, SameAs: p.runner.Scenario.Points[buyer.Point].SameAs,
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
	for i, column := range p.columns {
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
	for i := len(p.columns) - len(p.runTerms); i < len(p.columns); i++ {
		if column := p.columns[i]; column.Point != "" && column.InCost {
			r.Terms.Add(column.Path(), figures[i]) // the engine has summed the points' other terms
		}
	}
}

func (p *boundPolicy) measure(observations []float64) stats.Estimate {
	switch p.objective.Measure {
	case dsl.Quantile:
		return stats.Quantile(observations, p.objective.Level)
	case dsl.CVaR:
		return stats.CVaR(observations, p.objective.Level)
	}
	return stats.Summarize(observations).Estimate()
}

// tailWarnings warns if a risk measure rests on too few replications.
func (p *boundPolicy) tailWarnings(replications int) []string {
	const leastBatches = 4 // they put 20 replications in the tail
	wanted := leastBatches * p.batchSize()
	if p.batchSize() == 1 || replications >= wanted {
		return nil
	}
	return []string{fmt.Sprintf(
		"few of the %d replications lie in the tail that is measured, so its interval is rough; "+
			"raise run.replications to %d or more", replications, wanted)}
}
