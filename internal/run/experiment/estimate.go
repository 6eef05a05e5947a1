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
		Label: p.choice.Label, Policy: p.describe(params), Formula: s.Objective, InitialStock: job.InitialStock,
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
			columns[i].add(o.variables[i], o.weight(denominator(i)))
		}
		for i, constraint := range p.constraints {
			weight := o.weight(p.denominators[i])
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

	r.Cost = columns[inventory.Cost].estimate()
	r.Objective = p.measure(r.Observations)
	for i, name := range p.columns {
		if p.isTerm(i) {
			r.Terms.Add(name, columns[i].estimate())
		} else if i != inventory.Cost {
			r.Metrics.Add(name, columns[i].estimate())
		}
	}
	for i, side := range sides {
		r.Constraints = append(r.Constraints, result.Constraint{
			Constraint: s.Constraints[i], Estimate: side.left.estimate(), Limit: side.right.summary().Mean,
			Status: side.status(),
		})
	}
	p.warnOfDivergence(r, columns, params[sdk.ReviewPeriodName])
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

func (p *boundPolicy) describe(params sdk.Params) result.Policy {
	policy := result.Policy{Name: p.Name, Options: p.choice.Options}
	for _, parameter := range p.Parameters {
		if value, ok := params[parameter.Name]; ok {
			policy.Params.Add(parameter.Name, value)
		}
	}
	return policy
}

// isTerm reports whether a column is part of the cost.
func (p *boundPolicy) isTerm(column int) bool {
	s := p.runner.Scenario
	firstRunTerm := len(p.columns) - len(s.RunTerms)
	if firstTerm := firstRunTerm - len(s.Model.Terms); column < firstTerm {
		return column >= inventory.OrderCost && column <= inventory.ShortageCost
	} else if column < firstRunTerm {
		return !s.Model.Terms[column-firstTerm].NotCost
	}
	return !s.RunTerms[column-firstRunTerm].NotCost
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

// A stock or a backlog counts as growing without bound only if all of this holds. A run of a few cycles has
// a start and an end that differ by themselves, as does one that starts from a large stock.
const (
	growthCycles   = 5   // each half of the run holds this many order cycles
	growthStdErrs  = 4   // the growth is this many standard errors
	growthDemands  = 2   // the rise from one half to the next is the demand of this many periods
	growthOfItself = 0.1 // and this share of the mean level
)

func (p *boundPolicy) warnOfDivergence(r *result.Simulation, columns []pooledMean, reviewPeriod float64) {
	model := &p.runner.Scenario.Model
	if model.Demand.Motion.Trends() { // the stock then ought to grow
		return
	}
	item := model.Item()
	half := float64(model.Periods) / 2
	cycle := max(1, item.LeadMean+reviewPeriod)
	if orders := columns[inventory.OrdersPerPeriod].plain.Mean; orders > 0 {
		cycle = max(cycle, 1/orders)
	}
	grows := func(growth, level stats.Summary) bool {
		rise := growth.Mean * half
		significant := half >= growthCycles*cycle && growth.Mean > growthStdErrs*growth.StdErr()
		large := rise > growthDemands*item.DemandMean && rise > growthOfItself*level.Mean && rise > 0
		return significant && large
	}
	for _, side := range []struct {
		what          string
		growth, level int
	}{
		{"backlog", inventory.BacklogGrowth, inventory.MeanBacklog},
		{"stock", inventory.StockGrowth, inventory.MeanOnHand},
	} {
		if growth := columns[side.growth].plain; grows(growth, columns[side.level].plain) {
			r.Diverging = true
			r.Warnings = append(r.Warnings, fmt.Sprintf(
				"the %s grows without bound, by about %.3g units a period, "+
					"so the mean cost only reflects the length of the run", side.what, growth.Mean))
		}
	}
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
