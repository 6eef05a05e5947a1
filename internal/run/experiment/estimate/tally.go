package estimate

import (
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/stats"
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

// A pooledMean estimates a ratio of totals, R = Σwᵢxᵢ / Σwᵢ, from each replication's own ratio xᵢ and its
// denominator wᵢ. The mean of the xᵢ would give a run with one customer as much say as one with a hundred.
// With equal weights it is the plain mean.
type pooledMean struct {
	plain   stats.Summary // of all the xᵢ
	count   int           // of the replications whose weight is above 0
	unequal bool          // two weights have differed
	linear  weightedMoments
	squared weightedMoments // with the weights wᵢ², which the variance needs
	last    float64         // the latest weight
}

// weightedMoments are a running weighted mean and the weighted sum of squared deviations from it.
type weightedMoments struct{ weight, mean, squares float64 }

func (m *weightedMoments) add(x, weight float64) {
	m.weight += weight
	step := x - m.mean
	m.mean += step * (weight / m.weight)
	m.squares += weight * step * (x - m.mean)
}

func (p *pooledMean) add(x, weight float64) {
	p.unequal = p.unequal || p.plain.Count > 0 && weight != p.last
	p.last = weight
	p.plain.Add(x)
	if weight > 0 {
		p.count++
		p.linear.add(x, weight)
		p.squared.add(x, weight*weight)
	}
}

// summary returns a summary whose mean is R, and whose standard error is that of the delta method,
// √(n/(n−1) · Σwᵢ²(xᵢ − R)²) / Σwᵢ, over the n replications that have a weight.
func (p *pooledMean) summary() stats.Summary {
	if !p.unequal {
		return p.plain
	}
	ratio := p.linear.mean
	meanWeight := p.linear.weight / float64(p.count)
	residuals := p.squared.squares + p.squared.weight*math.Pow(p.squared.mean-ratio, 2)
	return stats.Summary{Count: p.count, Mean: ratio, Squares: residuals / (meanWeight * meanWeight)}
}

func (p *pooledMean) estimate() stats.Estimate { return p.summary().Estimate() }

// estimates returns the estimate of each column. A quantile of Student's t is slow, and a large network has tens of
// thousands of columns, so those with the same number of observations share one.
func estimates(columns []pooledMean) []stats.Estimate {
	const upperTail = 0.975 // of a 95% interval
	quantiles := map[int]float64{}
	all := make([]stats.Estimate, len(columns))
	for i := range columns {
		s := columns[i].summary()
		if s.StdErr() > 0 && quantiles[s.Count] == 0 {
			quantiles[s.Count] = stats.StudentQuantile(upperTail, s.Count-1)
		}
		half := s.StdErr() * quantiles[s.Count]
		all[i] = stats.Estimate{Mean: s.Mean, StdErr: s.StdErr(), CI95: [2]float64{s.Mean - half, s.Mean + half}}
	}
	return all
}
