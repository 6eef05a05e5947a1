package dsl

import "github.com/restock-sim/restock/core/inventory"

// CompileTerm checks the formula of a per-period or per-order term, over the variables of its kind.
func CompileTerm(term inventory.Term, source string, constants map[string]float64) (*Expression, error) {
	field, variables := "terms."+term.Name+".per_period", inventory.PeriodVariables()
	if term.PerOrder {
		field, variables = "terms."+term.Name+".per_order", inventory.OrderVariables()
	}
	return Compile(field, source, Scope{Variables: inventory.Names(variables), Constants: constants})
}
