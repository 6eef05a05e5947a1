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

	apply  func(float64) float64 // of a function of one number
	starts []float64             // of the tiers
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
		return parts[0] // the loop stops on the order that fails, which stays the current one
	}
	for _, part := range parts {
		if !finite(part.eval(variables)) {
			return part
		}
	}
	return nil
}

// problem says why a node has no value, although its parts have one.
func (n *node) problem(variables []float64) string {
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

// unary builds the node of a function of one number.
func unary(name string, offset int, apply func(float64) float64, part *node) *node {
	inner := part.eval
	built := operation(name, offset, func(v []float64) float64 { return checked(apply(inner(v))) }, part)
	built.apply = apply
	return built
}

// choice builds the node of `condition ? then : otherwise`, which evaluates only the branch taken.
func choice(offset int, condition, then, otherwise *node) *node {
	return operation("?", offset, func(v []float64) float64 {
		switch condition.eval(v) {
		case 1:
			return then.eval(v)
		case 0:
			return otherwise.eval(v)
		}
		return math.NaN()
	}, condition, then, otherwise)
}

// binary builds the node of an operator, or returns nil if it is not one of ours.
func binary(operator string, offset int, left, right *node) *node {
	switch operator {
	case "and", "&&":
		return choice(offset, left, right, constant(0, offset))
	case "or", "||":
		return choice(offset, left, constant(1, offset), right)
	}
	apply := operatorFunction(operator)
	evalLeft := left.eval
	evalRight := right.eval
	if apply == nil {
		return nil
	}
	eval := func(v []float64) float64 { return apply(evalLeft(v), evalRight(v)) }
	if left.slot > 0 && right.slot > 0 { // two variables, as in `target - level`, are read without two more calls
		x := left.slot - 1
		y := right.slot - 1
		eval = func(v []float64) float64 { return apply(v[x], v[y]) }
	}
	return operation(operator, offset, eval, left, right)
}
