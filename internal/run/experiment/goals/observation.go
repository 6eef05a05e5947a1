package goals

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
)

// An Observation is one replication. Its slices are valid until the next.
type Observation struct {
	Variables   []float64
	Objective   float64
	Left, Right []float64 // of each constraint
}

// NewObservation returns room for the replications of a setting, whose parameters have some values.
func (g *Set) NewObservation(parameters []float64) *Observation {
	return &Observation{
		Variables: append(make([]float64, len(g.Columns)), parameters...),
		Left:      make([]float64, len(g.Constraints)),
		Right:     make([]float64, len(g.Constraints)),
	}
}

// Clone returns an observation that outlasts the next replication.
func (o *Observation) Clone() *Observation {
	return &Observation{slices.Clone(o.Variables), o.Objective, slices.Clone(o.Left), slices.Clone(o.Right)}
}

// Evaluate fills an observation from the engine's row, but for its mixes.
func (g *Set) Evaluate(row inventory.Row, o *Observation) (err error) {
	copy(o.Variables, row)
	for i, term := range g.RunTerms {
		if o.Variables[len(row)+i], err = bounded(term, o.Variables); err != nil {
			return err
		}
		column := g.Columns[len(row)+i]
		if column.InCost {
			o.Variables[inventory.Cost] += o.Variables[len(row)+i]
		}
		if column.InCost && column.Point != "" {
			o.Variables[column.First+inventory.Cost] += o.Variables[len(row)+i]
		}
	}
	for i, constraint := range g.Constraints {
		if o.Left[i], err = ownValue(constraint.Left, o.Variables); err != nil {
			return err
		}
		if o.Right[i], err = ownValue(constraint.Right, o.Variables); err != nil {
			return err
		}
	}
	o.Objective, err = ownValue(g.Objective.Expression, o.Variables)
	return err
}

// ownValue returns a goal's value in one replication, or 0 for a mix, which has none.
func ownValue(goal *dsl.Expression, variables []float64) (float64, error) {
	if isMix(goal) {
		return 0, nil
	}
	return bounded(goal, variables)
}

// maxValue keeps the square of an expression's value, as in a variance, from overflowing.
const maxValue = 1e100

// bounded evaluates an expression, and refuses a value beyond maxValue.
func bounded(expression *dsl.Expression, variables []float64) (float64, error) {
	value, err := expression.Value(variables)
	if math.Abs(value) > maxValue {
		return 0, fault.Field(expression.Field(), "comes to %g; the limit is 1e100", value)
	}
	return value, err
}

// Slack returns how far a constraint's left side is on the allowed side of its right.
func (g *Set) Slack(o *Observation, constraint int) float64 {
	if g.Constraints[constraint].AtLeast {
		return o.Left[constraint] - o.Right[constraint]
	}
	return o.Right[constraint] - o.Left[constraint]
}
