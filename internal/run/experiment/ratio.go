package experiment

import (
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/dsl"
)

// unweighted stands for the denominator of a figure that is a plain mean over the replications.
const unweighted = -1

// denominator returns the column that a metric is a ratio to, or unweighted. The engine does not report
// its cycles, so they are counted by the orders that close them.
func (p *boundPolicy) denominator(column int) int {
	first := p.columns[column].First
	switch column - first {
	case inventory.FillRate:
		return first + inventory.MeanDemand
	case inventory.CycleServiceLevel, inventory.OvertakenShare, inventory.MeanLeadTime:
		return first + inventory.OrdersPerPeriod
	}
	return unweighted
}

// weight returns how much the replication counts in a figure with the given denominator.
func (o *observation) weight(denominator int) float64 {
	if denominator == unweighted {
		return 1
	}
	return o.variables[denominator]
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

// constraintDenominator returns the denominator of the ratio that a constraint is about, or unweighted.
// A constraint is about a ratio if it reads no other result of the run and is linear in it, as
// `1 - fill_rate <= 0.02` is. Any other says something of single replications.
func (p *boundPolicy) constraintDenominator(constraint *dsl.Constraint) int {
	if isMix(constraint.Left) || isMix(constraint.Right) {
		return unweighted
	}
	var read []int
	for column, name := range p.names {
		if constraint.Left.Uses(name) || constraint.Right.Uses(name) {
			read = append(read, column)
		}
	}
	if len(read) != 1 || !p.isLinear(constraint.Left, read[0]) || !p.isLinear(constraint.Right, read[0]) {
		return unweighted
	}
	return p.denominator(read[0])
}

// isLinear reports whether an expression follows a straight line in one column, at values that span both
// shares and lead times.
func (p *boundPolicy) isLinear(expression *dsl.Expression, column int) bool {
	const tolerance = 1e-9 // of the size of the values, for rounding
	count := len(p.columns)
	for _, buyer := range p.buyers {
		count += len(buyer.policy.Parameters)
	}
	variables := slices.Repeat([]float64{1}, count)
	at := func(x float64) float64 {
		variables[column] = x
		return expression.Eval(variables)
	}
	intercept := at(0)
	slope := at(1) - intercept
	for _, x := range []float64{0.37, 0.93, 7.3, 1e6} {
		straight := math.Abs(at(x)-intercept-slope*x) <= tolerance*(math.Abs(intercept)+math.Abs(slope))*(1+x)
		if !straight {
			return false
		}
	}
	return true
}

// ratioWarnings names each ratio that an expression reads replication by replication, if the mean of
// what it sees there lies outside the interval of the true ratio.
func (p *boundPolicy) ratioWarnings(columns []pooledMean) (warnings []string) {
	perReplication := slices.Clone(p.runTerms)
	if p.objective.Measure == dsl.Mean &&
		!isMix(p.objective.Expression) { // a risk measure is about single replications
		perReplication = append(perReplication, p.objective.Expression)
	}
	for _, constraint := range p.constraints {
		if constraint.denominator == unweighted && !isMix(constraint.Left) {
			perReplication = append(perReplication, constraint.Left, constraint.Right)
		}
	}
	for column, name := range p.names {
		reader := slices.IndexFunc(perReplication, func(e *dsl.Expression) bool { return e.Uses(name) })
		if reader < 0 {
			continue
		}
		pooled := columns[column].estimate()
		seen := columns[column].plain.Mean
		if math.Abs(seen-pooled.Mean) > pooled.HalfWidth()+relativeRounding*math.Abs(seen) {
			warnings = append(warnings, fmt.Sprintf(
				"%s sees each replication's own %s, which is %.4g on average, but %.4g over all of them together; "+
					"longer runs bring the two closer", perReplication[reader].Field(), name, seen, pooled.Mean))
		}
	}
	return warnings
}
