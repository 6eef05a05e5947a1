// Package goals owns the expressions that see a whole replication: a scenario's run terms, objective and constraints.
// It compiles them, gives their values in a replication, and measures the objective over many. It runs nothing.
package goals

import (
	"cmp"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/input/scenario"
)

// A Set is a scenario's goals. They read one list of variables: the engine's row, then the run terms, then the
// policy's parameters.
type Set struct {
	Columns     []inventory.Column // the row's and the run terms'
	RunTerms    []*dsl.Expression
	Objective   *dsl.Objective
	Constraints []Constraint

	BatchSize int  // the replications that make one observation of the objective for a search
	Brief     bool // no expression reads a column that a brief run leaves out
	HasMixes  bool

	scope  dsl.Scope
	points []inventory.Point
	firsts map[string]int // the first column of each point
}

// Compile compiles a scenario's goals, which may name some parameters.
func Compile(s *scenario.Scenario, parameters []string) (g *Set, err error) {
	g = &Set{Columns: s.Model.Layout(), points: s.Model.StockPoints(), firsts: map[string]int{}}
	var names []string
	for _, column := range g.Columns {
		g.firsts[column.Point] = column.First
		names = append(names, inventory.Identifier(column.Path()))
	}
	// A run term sees only those before it, so the later ones have no name yet.
	names = slices.Concat(names, make([]string, len(s.RunTerms)), parameters)
	g.scope = dsl.Scope{Variables: names, Constants: s.Constants}
	// A point's own terms come before those of the whole network, which has no name, and may read them.
	owners := g.points
	if s.Points != nil {
		owners = append(slices.Clone(owners), inventory.Point{})
	}
	for _, point := range owners {
		if err := g.addRunTerms(s.RunTerms, point); err != nil {
			return nil, err
		}
	}
	if g.Objective, err = dsl.CompileObjective("objective", cmp.Or(s.Objective, "cost"), g.scope); err != nil {
		return nil, err
	}
	if err := g.addConstraints(s); err != nil {
		return nil, err
	}
	g.BatchSize = g.batchSize()
	g.Brief = !g.needsDetails()
	g.HasMixes = slices.ContainsFunc(g.expressions(), isMix)
	return g, nil
}

// First returns the first column of a stock point.
func (g *Set) First(point string) int { return g.firsts[point] }

// Names returns the name of each column in an expression.
func (g *Set) Names() []string { return g.scope.Variables[:len(g.Columns)] }

// scopeOf returns one in which a point's own variables need no path.
func (g *Set) scopeOf(point inventory.Point) dsl.Scope {
	scope := g.scope
	if point.Name != "" {
		scope.Within = inventory.Identifier(point.Name + ".")
	}
	return scope
}

func (g *Set) addRunTerms(terms []scenario.RunTerm, point inventory.Point) error {
	for _, term := range terms {
		if term.Point != point.Name {
			continue
		}
		field := scenario.FieldOf(point, "terms."+term.Name+".per_run")
		expression, err := dsl.Compile(field, term.Formula, g.scopeOf(point))
		if err != nil {
			return err
		}
		column := inventory.Column{Point: point.Name, InCost: !term.NotCost, First: g.First(point.Name)}
		column.Name = term.Name
		g.scope.Variables[len(g.Columns)] = inventory.Identifier(column.Path())
		g.Columns = append(g.Columns, column)
		g.RunTerms = append(g.RunTerms, expression)
	}
	return nil
}

// needsDetails reports whether an expression reads a column that a brief run leaves out.
func (g *Set) needsDetails() bool {
	expressions := slices.Concat(g.RunTerms, g.expressions())
	for column, name := range g.Names() {
		reads := func(e *dsl.Expression) bool { return e.Uses(name) }
		if inventory.Detailed(column) && slices.ContainsFunc(expressions, reads) {
			return true
		}
	}
	return false
}

// expressions returns the objective, and then the two sides of each constraint.
func (g *Set) expressions() []*dsl.Expression {
	expressions := []*dsl.Expression{g.Objective.Expression}
	for _, constraint := range g.Constraints {
		expressions = append(expressions, constraint.Left, constraint.Right)
	}
	return expressions
}
