package goals

import (
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/input/scenario"
)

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

// A Constraint is a constraint of the scenario, or of one of its points.
type Constraint struct {
	*dsl.Constraint
	Text        string
	Column      int // the one whose mean or ratio it is about, or NoColumn
	Denominator int // the column that weighs the replications, or NoColumn
}

func (g *Set) addConstraints(s *scenario.Scenario) error {
	if s.FillRate > 0 {
		floor, err := dsl.AtLeast("constraints.1", "fill_rate", s.FillRate, g.scope)
		if err != nil {
			return err
		}
		if err := g.addConstraint(floor, ""); err != nil {
			return err
		}
	}
	err := g.compileConstraints(s.Constraints, inventory.Point{})
	for i := 0; i < len(s.Points) && err == nil; i++ {
		err = g.compileConstraints(s.Points[i].Constraints, g.points[i])
	}
	return err
}

func (g *Set) compileConstraints(sources []string, point inventory.Point) error {
	for i, source := range sources {
		field := scenario.FieldOf(point, fmt.Sprint("constraints.", i+1))
		constraint, err := dsl.CompileConstraint(field, source, g.scopeOf(point))
		if err != nil {
			return err
		}
		if err := g.addConstraint(constraint, point.Name); err != nil {
			return err
		}
	}
	return nil
}

func (g *Set) addConstraint(constraint *dsl.Constraint, point string) error {
	text := constraint.Left.String()
	if point != "" {
		text = point + ": " + text
	}
	column := g.constrainedColumn(constraint)
	g.Constraints = append(g.Constraints, Constraint{constraint, text, column, g.Denominator(column)})
	return g.checkFloor(constraint)
}

// checkFloor refuses a least share that says nothing, because it can never hold or always does.
func (g *Set) checkFloor(constraint *dsl.Constraint) error {
	name, limit := constraint.Floor()
	at := slices.Index(g.Names(), name)
	if at < 0 {
		return nil
	}
	column := g.Columns[at]
	isService := slices.Contains([]string{"fill_rate", "cycle_service_level", "no_backlog_share"}, column.Name)
	onlySupplies := func(point inventory.Point) bool { return point.Name == column.Point && !point.HasCustomers() }
	switch {
	case limit > 1 && (isService || column.Point != "" && column.Name == "supply_fill_rate"):
		return fault.Field(constraint.Left.Field(),
			"can never hold, because a share is at most 1; did you mean %v?", limit/100)
	case isService && slices.ContainsFunc(g.points, onlySupplies):
		return fault.Field(constraint.Left.Field(), "always holds, because %s has no customers; "+
			"its service to the points that it supplies is supply_fill_rate", column.Point)
	}
	return nil
}
