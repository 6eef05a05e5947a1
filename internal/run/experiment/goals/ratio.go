package goals

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
)

// NoColumn stands for none, as for the denominator of a figure that is a plain mean over the replications.
const NoColumn = -1

// Denominator returns the column that a metric is a ratio to, or NoColumn. The engine does not report
// its cycles, so they are counted by the orders that close them.
func (g *Set) Denominator(column int) int {
	if column == NoColumn {
		return NoColumn
	}
	first := g.Columns[column].First
	switch column - first {
	case inventory.FillRate:
		return first + inventory.MeanDemand
	case inventory.CycleServiceLevel, inventory.OvertakenShare, inventory.MeanLeadTime:
		return first + inventory.OrdersPerPeriod
	}
	return NoColumn
}

// Weight returns how much the replication counts in a figure with the given denominator.
func (o *Observation) Weight(denominator int) float64 {
	if denominator == NoColumn {
		return 1
	}
	return o.Variables[denominator]
}

// constrainedColumn returns the column whose mean or ratio a constraint is about, or NoColumn. It is about one if it
// reads no other result of the run and is linear in it, as `1 - fill_rate <= 0.02` is. Any other says something of
// single replications.
func (g *Set) constrainedColumn(constraint *dsl.Constraint) int {
	if isMix(constraint.Left) || isMix(constraint.Right) {
		return NoColumn
	}
	var read []int
	for column, name := range g.Names() {
		if constraint.Left.Uses(name) || constraint.Right.Uses(name) {
			read = append(read, column)
		}
	}
	if len(read) != 1 || !g.isLinear(constraint.Left, read[0]) || !g.isLinear(constraint.Right, read[0]) {
		return NoColumn
	}
	return read[0]
}

// isLinear reports whether an expression follows a straight line in one column, at values that span both
// shares and lead times.
func (g *Set) isLinear(expression *dsl.Expression, column int) bool {
	const tolerance = 1e-9 // of the size of the values, for rounding
	variables := slices.Repeat([]float64{1}, len(g.scope.Variables))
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

// ReadPerReplication returns the expressions that see each replication's own ratios, where those of all are meant.
func (g *Set) ReadPerReplication() []*dsl.Expression {
	readers := slices.Clone(g.RunTerms)
	// A risk measure is about single replications.
	if g.Objective.Measure == dsl.Mean && !isMix(g.Objective.Expression) {
		readers = append(readers, g.Objective.Expression)
	}
	for _, constraint := range g.Constraints {
		if constraint.Denominator == NoColumn && !isMix(constraint.Left) {
			readers = append(readers, constraint.Left, constraint.Right)
		}
	}
	return readers
}
