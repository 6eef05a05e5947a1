package inventory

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
	Formula Formula
}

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
type Block [blockSize]float64

const blockSize = 64

const (
	periodOnHand = iota
	periodBacklog
	periodNetStock
	periodOnOrder
	periodPosition
	periodDemand
	periodUnmet
	periodFillRate
	periodTime
	periodVariableCount
)

// PeriodVariables describes the variables of a per-period formula, in the order that it gets them.
func PeriodVariables() []Variable {
	return []Variable{
		periodOnHand:   {"on_hand", "the stock on hand"},
		periodBacklog:  {"backlog", "the demand that waits to be served"},
		periodNetStock: {"net_stock", "on hand minus backlog"},
		periodOnOrder:  {"on_order", "the total of the open orders"},
		periodPosition: {"position", "net stock plus on order"},
		periodDemand:   {"demand", "the period's demand"},
		periodUnmet:    {"unmet", "the part of it that was not served at once"},
		periodFillRate: {"fill_rate", "the share of it that was served at once; 1 without demand"},
		periodTime:     {"time", "the period's number, from 0 at the start of the warm-up"},
	}
}

const orderVariableCount = 3

// OrderVariables describes the variables of a per-order formula, in the order that it gets them.
func OrderVariables() []Variable {
	return []Variable{
		{"quantity", "the quantity ordered, after the minimum and the packs"},
		{"lead_time", "the time that the order takes to arrive"},
		{"time", "when it is placed, from 0 at the start of the warm-up"},
	}
}
