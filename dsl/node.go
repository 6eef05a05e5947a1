package dsl

import (
	"fmt"
	"math"
	"strings"
)

type evaluator = func(variables []float64) float64

// A node is one compiled operation. True and false are 1 and 0. NaN stands for a fault, and every
// operation passes it on, comparisons included, so that none can hide one.
type node struct {
	eval     evaluator
	name     string // the operator or function
	offset   int    // where it stands in the source
	parts    []*node
	constant bool
	slot     int // one more than the variable's position, if the node is just a variable
}

func constant(value float64, offset int) *node {
	return &node{eval: func([]float64) float64 { return value }, offset: offset, constant: true}
}

func variable(name string, position, offset int) *node {
	return &node{eval: func(v []float64) float64 { return v[position] }, name: name, offset: offset, slot: position + 1}
}

// operation builds a node, and folds it if its parts are constant and it has a value.
func operation(name string, offset int, eval evaluator, parts ...*node) *node {
	built := &node{eval: eval, name: name, offset: offset, parts: parts}
	for _, part := range parts {
		if !part.constant {
			return built
		}
	}
	if value := eval(nil); finite(value) {
		return constant(value, offset)
	}
	return built
}

// failingPart returns the part from which a node that has no value inherits that, or nil.
func (n *node) failingPart(variables []float64) *node {
	parts := n.parts
	switch n.name {
	case "?":
		if condition := parts[0].eval(variables); condition == 1 {
			parts = parts[1:2]
		} else if condition == 0 {
			parts = parts[2:]
		}
	case "sum", "count":
		return parts[0] // the loop stops on the order that fails, and leaves it in the scratch
	}
	for _, part := range parts {
		if !finite(part.eval(variables)) {
			return part
		}
	}
	return nil
}

func (n *node) trouble(variables []float64) string {
	if len(n.parts) == 0 {
		return fmt.Sprintf("%s is %v", n.name, n.eval(variables))
	}
	values := make([]string, len(n.parts))
	for i, part := range n.parts {
		values[i] = fmt.Sprintf("%.6g", part.eval(variables))
	}
	switch n.name {
	case "/", "%":
		if n.parts[1].eval(variables) == 0 {
			return "division by zero; guard it, as in `b > 0 ? a / b : 0`"
		}
		fallthrough
	case "+", "-", "*", "^", "**":
		return fmt.Sprintf("%s %s %s is not a finite number", values[0], n.name, values[1])
	case "tier":
		return values[0] + " lies below the first tier; start the tiers lower"
	}
	return fmt.Sprintf("%s(%s) is not a finite number", n.name, strings.Join(values, ", "))
}

func truth(condition bool, a, b float64) float64 {
	switch {
	case math.IsNaN(a) || math.IsNaN(b):
		return math.NaN()
	case condition:
		return 1
	}
	return 0
}

// checked turns an overflow into a fault, which a later min or division could otherwise swallow.
func checked(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.NaN()
	}
	return x
}

func choice(condition, then, otherwise evaluator) evaluator {
	return func(v []float64) float64 {
		switch condition(v) {
		case 1:
			return then(v)
		case 0:
			return otherwise(v)
		}
		return math.NaN()
	}
}

// binary returns the evaluator of an operator, or nil if it is not one of ours.
func binary(operator string, left, right *node) evaluator {
	if shortcut := withConstant(operator, left, right); shortcut != nil {
		return shortcut
	}
	a, b := left.eval, right.eval
	switch operator {
	case "+":
		return func(v []float64) float64 { return checked(a(v) + b(v)) }
	case "-":
		return func(v []float64) float64 { return checked(a(v) - b(v)) }
	case "*":
		return func(v []float64) float64 { return checked(a(v) * b(v)) }
	case "/":
		return func(v []float64) float64 { return checked(a(v) / b(v)) }
	case "%":
		return func(v []float64) float64 { return math.Mod(a(v), b(v)) }
	case "^", "**":
		return func(v []float64) float64 { return power(a(v), b(v)) }
	case "min":
		return func(v []float64) float64 { return min(a(v), b(v)) }
	case "max":
		return func(v []float64) float64 { return max(a(v), b(v)) }
	case "<":
		return func(v []float64) float64 { x, y := a(v), b(v); return truth(x < y, x, y) }
	case "<=":
		return func(v []float64) float64 { x, y := a(v), b(v); return truth(x <= y, x, y) }
	case ">":
		return binary("<", right, left)
	case ">=":
		return binary("<=", right, left)
	case "==":
		return func(v []float64) float64 { x, y := a(v), b(v); return truth(x == y, x, y) }
	case "!=":
		return func(v []float64) float64 { x, y := a(v), b(v); return truth(x != y, x, y) }
	case "and", "&&":
		return choice(a, b, constant(0, 0).eval)
	case "or", "||":
		return choice(a, constant(1, 0).eval, b)
	}
	return nil
}

// withConstant saves a call or two in the commonest shapes of a cost, which have a constant operand.
func withConstant(operator string, left, right *node) evaluator {
	if left.constant && (operator == "+" || operator == "*" || operator == "min" || operator == "max") {
		left, right = right, left
	}
	if !right.constant {
		return nil
	}
	a, c, position := left.eval, right.eval(nil), left.slot-1
	if math.Abs(c) > 1e290 {
		return nil // adding anything less cannot overflow, and needs no check
	}
	switch operator {
	case "-":
		c = -c
		fallthrough
	case "+":
		if position >= 0 {
			return func(v []float64) float64 { return v[position] + c }
		}
		return func(v []float64) float64 { return a(v) + c }
	case "*":
		return func(v []float64) float64 { return checked(a(v) * c) }
	case "min":
		return func(v []float64) float64 { return min(a(v), c) }
	case "max":
		return func(v []float64) float64 { return max(a(v), c) }
	case "^", "**":
		if c == 2 {
			return func(v []float64) float64 { x := a(v); return checked(x * x) }
		}
	}
	return nil
}

func power(base, exponent float64) float64 {
	if math.IsNaN(base) || math.IsNaN(exponent) {
		return math.NaN() // Pow gives 1 for NaN⁰ and for 1^NaN
	}
	return checked(math.Pow(base, exponent))
}
