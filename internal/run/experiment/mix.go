package experiment

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/run/host"
)

// A mix, such as `mean(cost) + 2 * sd(cost)`, has no value in a single replication. This file gives each replication
// of a group a stand-in: the group's value plus the replication's influence on it. The stand-ins' mean is then the
// mix, and their standard error the delta method's, so they can be treated like any other observations.

func isMix(e *dsl.Expression) bool { return len(e.Statistics()) > 0 }

// goals returns the objective, and then the two sides of each constraint.
func (p *boundPolicy) goals() []*dsl.Expression {
	goals := []*dsl.Expression{p.objective.Expression}
	for _, constraint := range p.constraints {
		goals = append(goals, constraint.Left, constraint.Right)
	}
	return goals
}

// goalValues returns the places of the goals' values, in the same order.
func (o *observation) goalValues() []*float64 {
	values := []*float64{&o.objective}
	for i := range o.left {
		values = append(values, &o.left[i], &o.right[i])
	}
	return values
}

func (p *boundPolicy) hasMixes() bool { return slices.ContainsFunc(p.goals(), isMix) }

// riskLevel returns the highest level of any measure that takes more than one replication, or 0.
func (p *boundPolicy) riskLevel() float64 {
	const levelOfMoments = 0.8 // it makes batches of 25, on which an sd is 1% too low
	level := p.objective.Level
	for _, goal := range p.goals() {
		for _, statistic := range goal.Statistics() {
			level = max(level, statistic.Level, levelOfMoments)
		}
	}
	return level
}

// observeMixes is observe in groups of a size. With 0, each job is one group.
func (p *boundPolicy) observeMixes(
	ctx context.Context, jobs []host.Job, size int, brief bool, take func(job int, o *observation),
) error {
	var group []*observation
	var failure error
	err := p.observeEach(ctx, jobs, brief, func(job int, o *observation) {
		group = append(group, &observation{
			variables: slices.Clone(o.variables), objective: o.objective,
			left: slices.Clone(o.left), right: slices.Clone(o.right),
		})
		if len(group) < cmp.Or(size, jobs[job].Count) {
			return
		}
		failure = cmp.Or(failure, p.fillMixes(group))
		for _, member := range group {
			take(job, member)
		}
		group = nil
	})
	return cmp.Or(err, failure)
}

func (p *boundPolicy) fillMixes(group []*observation) error {
	for g, goal := range p.goals() {
		if !isMix(goal) {
			continue
		}
		standIns, err := standInsFor(goal, group)
		if err != nil {
			return err
		}
		for i, o := range group {
			*o.goalValues()[g] = standIns[i]
		}
	}
	return nil
}

func standInsFor(mix *dsl.Expression, group []*observation) ([]float64, error) {
	var parts []stats.Linearized
	var values []float64
	for _, statistic := range mix.Statistics() {
		part, err := linearize(statistic, group)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
		values = append(values, part.Value)
	}
	value, err := bounded(mix, values)
	if err != nil {
		return nil, err
	}
	standIns := slices.Repeat([]float64{value}, len(group))
	for i, part := range parts {
		floats.AddScaled(standIns, slope(mix, values, i, stats.Summarize(part.Influences).StdErr()), part.Influences)
	}
	return standIns, nil
}

// slope returns how a mix changes with one of its statistics, over a step to each side on which it has a value.
func slope(mix *dsl.Expression, values []float64, statistic int, step float64) float64 {
	moved := slices.Clone(values)
	var rise, run float64
	for _, side := range []float64{-1, 1} {
		moved[statistic] = values[statistic] + side*step
		if change := mix.Eval(moved) - mix.Eval(values); math.Abs(change) <= maxValue {
			rise += side * change
			run += step
		}
	}
	if run == 0 {
		return 0
	}
	return rise / run
}

func linearize(statistic dsl.Statistic, group []*observation) (_ stats.Linearized, err error) {
	sample := make([]float64, len(group))
	for i, o := range group {
		sample[i], err = bounded(statistic.Of, o.variables)
		if err != nil {
			return stats.Linearized{}, err
		}
	}
	switch statistic.Measure {
	case dsl.SD:
		return stats.LinearSD(sample), nil
	case dsl.Quantile:
		return stats.LinearQuantile(sample, statistic.Level), nil
	case dsl.CVaR:
		return stats.LinearCVaR(sample, statistic.Level), nil
	}
	return stats.LinearMean(sample), nil
}
