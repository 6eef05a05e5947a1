package estimate

import (
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/goals"
)

// A tally sums up the replications of one setting.
type tally struct {
	goals      *goals.Set
	objectives []float64
	columns    []pooledMean
	sides      []constraintSides
}

func newTally(g *goals.Set) *tally {
	columns := make([]pooledMean, len(g.Columns))
	return &tally{goals: g, columns: columns, sides: make([]constraintSides, len(g.Constraints))}
}

func (t *tally) add(o *goals.Observation) {
	t.objectives = append(t.objectives, o.Objective)
	for i := range t.columns {
		t.columns[i].add(o.Variables[i], o.Weight(t.goals.Denominator(i)))
	}
	for i, constraint := range t.goals.Constraints {
		weight := o.Weight(constraint.Denominator)
		t.sides[i].left.add(o.Left[i], weight)
		t.sides[i].right.add(o.Right[i], weight)
		t.sides[i].slack.add(t.goals.Slack(o, i), weight)
	}
}

func (t *tally) constraints() (constraints []result.Constraint) {
	for i, side := range t.sides {
		constraints = append(constraints, result.Constraint{
			Constraint: t.goals.Constraints[i].Text, Estimate: side.left.estimate(), Limit: side.right.summary().Mean,
			Status: side.status(),
		})
	}
	return constraints
}

// constraintSides sums up the two sides of a constraint, and the slack between them.
type constraintSides struct{ left, right, slack pooledMean }

func (c *constraintSides) status() result.Status {
	slack := c.slack.summary()
	interval := slack.Interval(0.95)
	rounding := RelativeRounding * math.Abs(c.right.summary().Mean)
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

// ratioWarnings names each ratio that an expression reads replication by replication, if the mean of
// what it sees there lies outside the interval of the true ratio.
func (t *tally) ratioWarnings() (warnings []string) {
	perReplication := t.goals.ReadPerReplication()
	for column, name := range t.goals.Names() {
		reader := slices.IndexFunc(perReplication, func(e *dsl.Expression) bool { return e.Uses(name) })
		if reader < 0 {
			continue
		}
		pooled := t.columns[column].estimate()
		seen := t.columns[column].plain.Mean
		if math.Abs(seen-pooled.Mean) > pooled.HalfWidth()+RelativeRounding*math.Abs(seen) {
			warnings = append(warnings, fmt.Sprintf(
				"%s sees each replication's own %s, which is %.4g on average, but %.4g over all of them together; "+
					"longer runs bring the two closer", perReplication[reader].Field(), name, seen, pooled.Mean))
		}
	}
	return warnings
}
