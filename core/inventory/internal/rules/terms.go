package rules

// A Term is a cost, or another measure, that a formula gives for each period or each order.
//
// Under per-period demand, a period's formula sees the closing stock. Under continuous demand it is a
// rate, integrated over time as the stock moves, while demand, unmet and fill_rate stand at their
// totals for the period. So the formula `on_hand` always comes to the mean stock on hand.
type Term struct {
	Name     string
	PerOrder bool // the formula reads OrderVariables, and otherwise PeriodVariables
	// Every, if above 1, evaluates the formula once in that many periods, on the closing stock and
	// the totals of those periods. An unfinished span at the end of the run is left out.
	Every   int
	NotCost bool // the term is reported, but is no part of the cost
	Peak    bool // the term is the formula's highest value in the run, instead of its total a period
	Formula Formula
}

// Parameters names those of the candidate that the term reads, after the variables of its kind. A formula that has
// any says so with a method of this name.
func (t Term) Parameters() []string {
	if formula, ok := t.Formula.(interface{ Parameters() []string }); ok {
		return formula.Parameters()
	}
	return nil
}

// MaxTermParameters is the most Parameters of one term.
const MaxTermParameters = 8

// A Formula computes a number from variables. Several goroutines call it at once.
type Formula interface {
	// Uses reports whether the formula reads a variable. The others may hold anything.
	Uses(variable string) bool
	// EvalBlock sets each of the values from the variables' values at the same place.
	EvalBlock(values *Block, variables []Block)
	// Explain says why one set of variables gives NaN or an infinity.
	Explain(variables []float64) error
}

// A Block holds one quantity in many cases, so that a formula pays for one call instead of many.
type Block [64]float64
