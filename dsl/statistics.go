package dsl

import (
	"slices"

	"github.com/expr-lang/expr/ast"
)

// A Measure sums up the replications.
type Measure string

// The measures.
const (
	Mean     Measure = "mean"
	SD       Measure = "sd"
	Quantile Measure = "quantile"
	CVaR     Measure = "cvar"
)

func isMeasure(name string) bool {
	return slices.Contains([]Measure{Mean, SD, Quantile, CVaR}, Measure(name))
}

// A level below the median measures no risk, and one above the highest would rest on too few replications.
const (
	lowestLevel  = 0.5
	highestLevel = 0.999
)

// A Statistic is a measure, over the replications, of an expression.
type Statistic struct {
	Of      *Expression
	Measure Measure
	Level   float64 // of a quantile or CVaR
}

// Statistics returns those that the expression mixes, as `mean(cost) + 2 * sd(cost)` does. If there are any, Eval
// takes their values in this order, instead of the scope's variables.
func (e *Expression) Statistics() []Statistic { return e.statistics }

// callOf returns the name and the arguments of a call. The name is "" for anything else.
func callOf(tree ast.Node) (name string, arguments []ast.Node) {
	switch n := tree.(type) {
	case *ast.BuiltinNode:
		return n.Name, n.Arguments
	case *ast.CallNode:
		return n.Callee.String(), n.Arguments
	}
	return "", nil
}

// goal compiles an objective or the side of a constraint. In a mix, a variable by itself stands for its mean.
func (c *compiler) goal(tree ast.Node, isMix bool) (*Expression, error) {
	c.inMix = isMix
	c.statistics = nil
	expression, err := c.expression(tree)
	if err != nil {
		return nil, err
	}
	expression.statistics = c.statistics
	return expression, nil
}

// mixes reports whether a tree calls a measure. It finds out by compiling, which is bounded however the tree is shared.
func (c *compiler) mixes(tree ast.Node) bool {
	trial := *c
	_, _ = trial.compile(tree) // it stops at the first measure, since none can stand outside a mix
	return trial.metMeasure
}

func (c *compiler) statistic(measure Measure, arguments []ast.Node, misuse error) (s Statistic, err error) {
	s.Measure = measure
	hasLevel := measure == Quantile || measure == CVaR
	if hasLevel && len(arguments) != 2 || !hasLevel && len(arguments) != 1 {
		return s, misuse
	}
	defer func(inMix bool) { c.inMix = inMix }(c.inMix)
	c.inMix = false
	if hasLevel {
		level, err := c.compile(arguments[1])
		if err != nil {
			return s, err
		}
		if !level.constant || level.eval(nil) < lowestLevel || level.eval(nil) > highestLevel {
			return s, c.errorAt(level.offset, "the level must be a constant from %v to %v, such as 0.95",
				lowestLevel, highestLevel)
		}
		s.Level = level.eval(nil)
	}
	s.Of, err = c.expression(arguments[0])
	return s, err
}

// measureCall compiles a call of a measure to a variable of the mix.
func (c *compiler) measureCall(measure Measure, offset int, arguments []ast.Node, misuse error) (*node, error) {
	c.metMeasure = true
	if !c.inMix {
		return nil, c.errorAt(offset, "%s is taken over the replications, so it can stand only in the objective or "+
			"a constraint, and not inside another measure", measure)
	}
	s, err := c.statistic(measure, arguments, misuse)
	if err != nil {
		return nil, err
	}
	c.statistics = append(c.statistics, s)
	return variable(string(measure), len(c.statistics)-1, offset), nil
}
