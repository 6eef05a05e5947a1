package dsl

import (
	"maps"
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
)

const peak = "peak"

// CompileTerm returns a per-period or per-order term with its formula, which reads the variables of its kind and the
// term's Parameters.
func CompileTerm(term inventory.Term, source string, constants map[string]float64) (inventory.Term, error) {
	c, body, isPeak, err := parseTerm(term, source, constants)
	if err != nil {
		return term, err
	}
	expression, err := c.expression(body)
	if err != nil {
		return term, err
	}
	if len(term.Parameters) > inventory.MaxTermParameters {
		return term, fault.Field(c.field, "names %d parameters; the limit is %d, so split it into terms",
			len(term.Parameters), inventory.MaxTermParameters)
	}
	term.Peak = isPeak
	term.Formula = termFormula{expression}
	return term, c.checkTypes(false)
}

// CompileOpenTerm is CompileTerm for a term whose Parameters are all the names that it does not otherwise know.
func CompileOpenTerm(term inventory.Term, source string, constants map[string]float64) (inventory.Term, error) {
	term.Parameters = nil
	c, body, _, err := parseTerm(term, source, constants)
	if err != nil {
		return term, err
	}
	c.free = map[string]bool{}
	if _, err := c.compile(body); err != nil {
		return term, err
	}
	term.Parameters = slices.Sorted(maps.Keys(c.free))
	return CompileTerm(term, source, constants)
}

// parseTerm returns a term's tree, without the peak(…) that may be around it.
func parseTerm(
	term inventory.Term, source string, constants map[string]float64,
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
	c, tree, err := parse(field, source, Scope{Variables: append(variables, term.Parameters...), Constants: constants})
	if err != nil {
		return nil, nil, false, err
	}
	if name, arguments := callOf(tree.Node); name == peak && len(arguments) == 1 {
		return c, arguments[0], true, nil
	}
	return c, tree.Node, false, nil
}

// A termFormula is an expression whose scope is a term's. No other can stand for an inventory.Formula.
type termFormula struct{ *Expression }

func (f termFormula) EvalBlock(values *inventory.Block, variables []inventory.Block) {
	f.root.evalBlock(values, variables)
}
