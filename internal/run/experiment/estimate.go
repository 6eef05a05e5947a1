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

// estimate runs the first replications, which no search uses, and sums them up.
func (p *boundPolicy) estimate(ctx context.Context, params sdk.Params, replications int) (*result.Simulation, error) {
	s := p.runner.Scenario
	job, err := p.job(params, 0, replications)
	if err != nil {
		return nil, err
	}
	r := &result.Simulation{
		Label: p.choice.Label, Policy: p.describe(params), Formula: s.Objective, InitialStock: job.InitialStock,
		Run: result.Run{
			Periods: s.Model.Periods, Warmup: s.Model.Warmup, Replications: replications, Seed: s.Model.Seed,
		},
	}
	columns := make([]stats.Summary, len(p.columns))
	sides := make([]struct{ left, right, slack stats.Summary }, len(p.constraints))
	err = p.observe(ctx, []host.Job{job}, false, func(_ int, o *observation) {
		r.Observations = append(r.Observations, o.objective)
		for i := range columns {
			columns[i].Add(o.variables[i])
		}
		for i, constraint := range p.constraints {
			sides[i].left.Add(o.left[i])
			sides[i].right.Add(o.right[i])
			sides[i].slack.Add(slack(constraint, o.left[i], o.right[i]))
		}
	})
	if err != nil {
		return nil, err
	}

	r.Cost = columns[inventory.Cost].Estimate()
	r.Objective = p.measure(r.Observations)
	for i, name := range p.columns {
		if p.isTerm(i) {
			r.Terms.Add(name, columns[i].Estimate())
		} else if i != inventory.Cost {
			r.Metrics.Add(name, columns[i].Estimate())
		}
	}
	for i, side := range sides {
		status := result.Borderline
		interval := side.slack.Interval(0.95)
		rounding := relativeRounding * math.Abs(side.right.Mean)
		if interval[0] >= -rounding {
			status = result.Met
		} else if interval[1] < -rounding {
			status = result.Violated
		}
		r.Constraints = append(r.Constraints, result.Constraint{
			Constraint: s.Constraints[i], Estimate: side.left.Estimate(), Limit: side.right.Mean, Status: status,
		})
	}
	p.warn(r, columns, params[sdk.ReviewPeriodName])
	return r, nil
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

func (p *boundPolicy) warn(r *result.Simulation, columns []stats.Summary, reviewPeriod float64) {
	model := &p.runner.Scenario.Model
	item := model.Item()
	half := float64(model.Periods) / 2
	// A run of a few cycles has a start and an end that differ by themselves, as does one from a large stock.
	cycle := max(1, item.LeadMean+reviewPeriod)
	if orders := columns[inventory.OrdersPerPeriod].Mean; orders > 0 {
		cycle = max(cycle, 1/orders)
	}
	grows := func(growth, level stats.Summary) bool {
		rise := growth.Mean * half
		significant := half >= 5*cycle && growth.Mean > 4*growth.StdErr()
		large := rise > 2*item.DemandMean && rise > level.Mean/10 && rise > 0
		return significant && large
	}
	for _, side := range []struct {
		what          string
		growth, level int
	}{
		{"backlog", inventory.BacklogGrowth, inventory.MeanBacklog},
		{"stock", inventory.StockGrowth, inventory.MeanOnHand},
	} {
		if growth := columns[side.growth]; grows(growth, columns[side.level]) {
			r.Diverging = true
			r.Warnings = append(r.Warnings, fmt.Sprintf(
				"the %s grows without bound, by about %.3g units a period, "+
					"so the mean cost only reflects the length of the run", side.what, growth.Mean))
		}
	}
	if wanted := 4 * p.batchSize(); p.objective.Measure != dsl.Mean && len(r.Observations) < wanted {
		r.Warnings = append(r.Warnings, fmt.Sprintf(
			"few of the %d replications lie in the tail that the objective measures, so its interval is rough; raise "+
				"run.replications to %d or more",
			len(r.Observations), wanted))
	}
}
