package goals

import (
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
