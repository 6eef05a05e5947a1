package dsl

import (
	"fmt"
	"slices"

	"github.com/expr-lang/expr/ast"
)

// An Objective is what a search makes least: a measure, over the replications, of an expression.
type Objective struct {
	*Expression         // its value in one replication
	Measure     Measure // how the replications are summed up
	Level       float64 // of a quantile or CVaR
}

// CompileObjective is Compile for an expression that may be wrapped in quantile(…) or cvar(…), or mix Statistics.
func CompileObjective(field, source string, scope Scope) (*Objective, error) {
	c, tree, err := parse(field, source, scope)
	if err != nil {
		return nil, err
	}
	whole := Statistic{Measure: Mean}
	if name, arguments := callOf(tree.Node); len(arguments) == 2 && (name == string(Quantile) || name == string(CVaR)) {
		whole, err = c.statistic(Measure(name), arguments, nil)
	} else {
		whole.Of, err = c.goal(tree.Node, c.mixes(tree.Node))
	}
	if err != nil {
		return nil, err
	}
	return &Objective{whole.Of, whole.Measure, whole.Level}, c.checkTypes(false)
}

// A Constraint says that the expected value of Left is at least, or at most, that of Right.
// If only one side is a constant, it is Right.
type Constraint struct {
	Left, Right *Expression
	AtLeast     bool
}

// CompileConstraint checks a comparison such as `fill_rate >= 0.98`.
func CompileConstraint(field, source string, scope Scope) (*Constraint, error) {
	c, tree, err := parse(field, source, scope)
	if err != nil {
		return nil, err
	}
	comparison, ok := tree.Node.(*ast.BinaryNode)
	if !ok || !slices.Contains([]string{"<", "<=", ">", ">="}, comparison.Operator) {
		return nil, c.errorAt(tree.Node.Location().From,
			"a constraint is one comparison with >= or <=, such as `fill_rate >= 0.98`")
	}
	constraint := &Constraint{AtLeast: comparison.Operator[0] == '>'}
	isMix := c.mixes(comparison)
	constraint.Left, err = c.goal(comparison.Left, isMix)
	if err != nil {
		return nil, err
	}
	constraint.Right, err = c.goal(comparison.Right, isMix)
	if err != nil {
		return nil, err
	}
	if constraint.Left.root.constant && !constraint.Right.root.constant {
		constraint = &Constraint{constraint.Right, constraint.Left, !constraint.AtLeast}
	}
	return constraint, c.checkTypes(true)
}

// AtLeast returns the constraint that a name of the scope is at least a limit, as if `name >= limit` had been compiled.
func AtLeast(field, name string, limit float64, scope Scope) (*Constraint, error) {
	c := &compiler{sourceText: sourceText{field, fmt.Sprint(name, " >= ", limit)}, scope: scope}
	left, err := c.expression(&ast.IdentifierNode{Value: name})
	if err != nil {
		return nil, err
	}
	right := &Expression{sourceText: c.sourceText, root: constant(limit, 0)}
	return &Constraint{Left: left, Right: right, AtLeast: true}, nil
}

// Floor returns the variable and the limit of a constraint such as `fill_rate >= 0.98`, or "" if it has another form.
func (c *Constraint) Floor() (variable string, limit float64) {
	limit, constant := c.Right.Constant()
	if !constant || !c.AtLeast || c.Left.root.slot == 0 {
		return "", 0
	}
	return c.Left.root.name, limit
}
