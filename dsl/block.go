package dsl

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
)

// evalBlock is eval for many cases at once, at a fraction of the time a case. It evaluates every part,
// also the branches not taken, which is safe because a fault is only a value.
func (n *node) evalBlock(out *inventory.Block, variables []inventory.Block) {
	switch {
	case n.constant:
		fill(out, n.eval(nil))
		return
	case n.slot > 0:
		*out = variables[n.slot-1]
		return
	}
	first := n.parts[0]
	others := n.parts[1:]
	if len(others) == 1 && first.constant && commutes(n.name) {
		first = others[0]
		others = n.parts[:1]
	}
	first.evalBlock(out, variables)
	switch {
	case n.apply != nil:
		for i, x := range out {
			out[i] = checked(n.apply(x))
		}
	case n.name == "?" || n.name == "tier":
		n.chooseBlock(out, variables)
	default:
		if others[0].constant && combineWithConstant(n.name, out, others[0].eval(nil)) {
			return
		}
		var right inventory.Block
		others[0].evalBlock(&right, variables)
		combine(n.name, out, &right)
	}
}

func fill(out *inventory.Block, value float64) {
	for i := range out {
		out[i] = value
	}
}

// chooseBlock replaces each condition, or each subject of a tier, by the value that it selects.
func (n *node) chooseBlock(out *inventory.Block, variables []inventory.Block) {
	selector := *out
	fill(out, math.NaN())
	var values inventory.Block
	for p, part := range n.parts[1:] {
		part.evalBlock(&values, variables)
		from := float64(1 - p) // true selects the first branch, and false the second
		to := from
		if n.name == "tier" {
			from = n.starts[p]
			to = math.Inf(1)
		}
		for i, x := range &selector {
			if x >= from && x <= to {
				out[i] = values[i]
			}
		}
	}
}

// combineWithConstant does the commonest operations of a cost, and reports whether this was one.
func combineWithConstant(operator string, out *inventory.Block, c float64) bool {
	switch {
	case operator == "+" || operator == "-":
		if operator == "-" {
			c = -c
		}
		for i, x := range out {
			out[i] = checked(x + c)
		}
	case operator == "*":
		for i, x := range out {
			out[i] = checked(x * c)
		}
	case operator == "max":
		for i, x := range out {
			out[i] = max(x, c)
		}
	case (operator == "^" || operator == "**") && c == 2:
		for i, x := range out {
			out[i] = checked(x * x)
		}
	default:
		return false
	}
	return true
}

func combine(operator string, out, right *inventory.Block) {
	switch operator {
	case "+":
		for i, y := range right {
			out[i] = checked(out[i] + y)
		}
	case "-":
		for i, y := range right {
			out[i] = checked(out[i] - y)
		}
	case "*":
		for i, y := range right {
			out[i] = checked(out[i] * y)
		}
	default:
		apply := operatorFunction(operator)
		for i, y := range right {
			out[i] = apply(out[i], y)
		}
	}
}
