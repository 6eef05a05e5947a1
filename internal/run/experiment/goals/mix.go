package goals

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/dsl"
)

// A mix, such as `mean(cost) + 2 * sd(cost)`, has no value in a single replication. This file gives each replication
// of a group a pseudo-value: the group's value plus the replication's influence on it. Their mean is then the
// mix, and their standard error the delta method's, so they can be treated like any other observations.

func isMix(e *dsl.Expression) bool { return len(e.Statistics()) > 0 }

// goalValues returns the places of the goals' values, in the order of expressions.
func (o *Observation) goalValues() []*float64 {
	values := []*float64{&o.Objective}
	for i := range o.Left {
		values = append(values, &o.Left[i], &o.Right[i])
	}
	return values
}

// FillMixes gives each replication of a group its pseudo-values.
func (g *Set) FillMixes(group []*Observation) error {
	for place, goal := range g.expressions() {
		if !isMix(goal) {
			continue
		}
		pseudoValues, err := pseudoValuesOf(goal, group)
		if err != nil {
			return err
		}
		for i, o := range group {
			*o.goalValues()[place] = pseudoValues[i]
		}
	}
	return nil
}

func pseudoValuesOf(mix *dsl.Expression, group []*Observation) ([]float64, error) {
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
	pseudoValues := slices.Repeat([]float64{value}, len(group))
	for i, part := range parts {
		step := stats.Summarize(part.Influences).StdErr()
		floats.AddScaled(pseudoValues, slope(mix, values, i, step), part.Influences)
	}
	return pseudoValues, nil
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

func linearize(statistic dsl.Statistic, group []*Observation) (_ stats.Linearized, err error) {
	sample := make([]float64, len(group))
	for i, o := range group {
		sample[i], err = bounded(statistic.Of, o.Variables)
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
