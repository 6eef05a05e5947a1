package experiment

import (
	"context"
	"math"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/run/host"
)

// An observation is one replication. Its slices are valid until the next.
type observation struct {
	variables   []float64
	objective   float64
	left, right []float64 // of each constraint
}

// observe runs the jobs, and passes on each replication with the position of its job.
func (p *boundPolicy) observe(
	ctx context.Context, jobs []host.Job, brief bool, take func(job int, o *observation),
) error {
	if p.hasMixes() {
		return p.observeMixes(ctx, jobs, 0, brief, take)
	}
	return p.observeEach(ctx, jobs, brief, take)
}

// observeEach is observe without the values of the mixes.
func (p *boundPolicy) observeEach(
	ctx context.Context, jobs []host.Job, brief bool, take func(job int, o *observation),
) error {
	var o *observation
	job := -1
	left := 0
	err := p.Run(ctx, jobs, brief, func(rows []inventory.Row) error {
		for _, row := range rows {
			if left == 0 {
				job++
				left = jobs[job].Count
				o = p.newObservation(jobs[job])
			}
			left--
			if err := p.evaluate(row, o); err != nil {
				return err
			}
			take(job, o)
		}
		p.runner.advance(len(rows))
		return nil
	})
	return within(p.choice.Choice, err)
}

func (p *boundPolicy) newObservation(job host.Job) *observation {
	return &observation{
		variables: append(make([]float64, len(p.columns)), p.parameterValues(job)...),
		left:      make([]float64, len(p.constraints)),
		right:     make([]float64, len(p.constraints)),
	}
}

func (p *boundPolicy) evaluate(row inventory.Row, o *observation) (err error) {
	copy(o.variables, row)
	for i, term := range p.runTerms {
		if o.variables[len(row)+i], err = bounded(term, o.variables); err != nil {
			return err
		}
		column := p.columns[len(row)+i]
		if column.InCost {
			o.variables[inventory.Cost] += o.variables[len(row)+i]
		}
		if column.InCost && column.Point != "" {
			o.variables[column.First+inventory.Cost] += o.variables[len(row)+i]
		}
	}
	for i, constraint := range p.constraints {
		if o.left[i], err = ownValue(constraint.Left, o.variables); err != nil {
			return err
		}
		if o.right[i], err = ownValue(constraint.Right, o.variables); err != nil {
			return err
		}
	}
	o.objective, err = ownValue(p.objective.Expression, o.variables)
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

// slack is how far a constraint's left side is on the allowed side of its right.
func slack(constraint boundConstraint, left, right float64) float64 {
	if constraint.AtLeast {
		return left - right
	}
	return right - left
}
