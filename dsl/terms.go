package dsl

import "github.com/restock-sim/restock/core/inventory"

// CompileTerm returns a per-period or per-order term with its formula, which reads the variables of its kind.
func CompileTerm(term inventory.Term, source string, constants map[string]float64) (inventory.Term, error) {
	field := "terms." + term.Name + ".per_period"
	variables := inventory.PeriodVariables()
	if term.PerOrder {
		field = "terms." + term.Name + ".per_order"
		variables = inventory.OrderVariables()
	}
	expression, err := Compile(field, source, Scope{Variables: inventory.Names(variables), Constants: constants})
	term.Formula = termFormula{expression}
	return term, err
}

// A termFormula is an expression whose scope is a term's. No other can stand for an inventory.Formula.
type termFormula struct{ *Expression }

func (f termFormula) EvalBlock(values *inventory.Block, variables []inventory.Block) {
	f.root.evalBlock(values, variables)
}
