package dsl

import (
	"maps"
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
)

const peak = "peak"

// CompileTerm returns a per-period or per-order term with its formula, which reads the variables of its kind.
func CompileTerm(term inventory.Term, source string, constants map[string]float64) (inventory.Term, error) {
	return CompileTermWith(term, source, constants, nil)
}

// CompileTermWith is CompileTerm for a formula that may also read some of the policy's parameters.
func CompileTermWith(
	term inventory.Term, source string, constants map[string]float64, parameters []string,
) (inventory.Term, error) {
	c, body, isPeak, err := parseTerm(term, source, constants, parameters)
	if err != nil {
		return term, err
	}
	expression, err := c.expression(body)
	if err != nil {
		return term, err
	}
	if len(parameters) > inventory.MaxTermParameters && !slices.ContainsFunc(parameters, isPath) {
		return term, fault.Field(c.field, "names %d parameters; the limit is %d, so split it into terms",
			len(parameters), inventory.MaxTermParameters)
	}
	term.Peak = isPeak
	term.Formula = &termFormula{expression, parameters}
	return term, c.checkTypes(false)
}

// CompileOpenTerm takes every name that a term does not otherwise know for a parameter.
func CompileOpenTerm(term inventory.Term, source string, constants map[string]float64) (inventory.Term, error) {
	return compileOpenTerm(term, source, constants, false)
}

// CompileNetworkTerm is CompileOpenTerm for a term of a whole network. Its parameters are paths, such as north.on_hand,
// and may be many.
func CompileNetworkTerm(term inventory.Term, source string, constants map[string]float64) (inventory.Term, error) {
	return compileOpenTerm(term, source, constants, true)
}

func compileOpenTerm(
	term inventory.Term, source string, constants map[string]float64, paths bool,
) (inventory.Term, error) {
	c, body, _, err := parseTerm(term, source, constants, nil)
	if err != nil {
		return term, err
	}
	c.free = map[string]bool{}
	c.scope.Paths = paths
	if _, err := c.compile(body); err != nil {
		return term, err
	}
	return CompileTermWith(term, source, constants, slices.Sorted(maps.Keys(c.free)))
}

// parseTerm returns a term's tree, without the peak(…) that may be around it.
func parseTerm(
	term inventory.Term, source string, constants map[string]float64, parameters []string,
) (c *compiler, body ast.Node, isPeak bool, err error) {
	field := "terms." + term.Name + ".per_period"
	variables := inventory.Names(inventory.PeriodVariables())
	if term.PerOrder {
		field = "terms." + term.Name + ".per_order"
		variables = inventory.Names(inventory.OrderVariables())
	}
	for i, name := range variables {
		if _, isConstant := constants[name]; isConstant && slices.Contains(inventory.TrafficVariables(), name) {
			variables[i] = ""
		}
	}
	c, tree, err := parse(field, source, Scope{Variables: append(variables, parameters...), Constants: constants})
	if err != nil {
		return nil, nil, false, err
	}
	if name, arguments := callOf(tree.Node); name == peak && len(arguments) == 1 {
		return c, arguments[0], true, nil
	}
	return c, tree.Node, false, nil
}

// A termFormula is an expression whose scope is a term's. No other can stand for an inventory.Formula.
type termFormula struct {
	*Expression
	parameters []string
}

func (f *termFormula) Parameters() []string { return f.parameters }

func (f *termFormula) EvalBlock(values *inventory.Block, variables []inventory.Block) {
	f.root.evalBlock(values, variables)
}
