// Package dsl owns the expressions that users write: objectives, constraints, cost terms and policies.
//
// The syntax and the type checker are those of expr-lang/expr. Only its arithmetic is accepted, every
// number is a float64, and nothing loops, so an expression is repeatable and ends in bounded time.
// The checked tree is compiled to closures, which are many times faster than expr's virtual machine;
// a cost term's tree is walked once for a whole block of periods.
package dsl

import (
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/expr-lang/expr/parser"

	"github.com/restock-sim/restock/core/fault"
)

// Limits of one expression.
const (
	maxLength = 10_000 // characters
	maxNodes  = 2_000
)

// A Scope is the names that an expression may use.
type Scope struct {
	Variables []string // Eval takes their values in this order; "" skips a value. One may be a path, as a.b
	Constants map[string]float64
	// Within is the start of a path, such as "a.", that may be left out. The variable b is then a.b if there is one.
	Within string
	// Paths allows them although none of the Variables is one, so that FreeNames can find some.
	Paths bool
	// OpenOrders allows sum and count over open_orders. Eval's values then go on with two places of
	// scratch, and after them the quantity and the age of each order.
	OpenOrders bool
	// Calls are further functions of one number. Each is also given all of Eval's values. EvalBlock cannot make them.
	Calls map[string]func(values []float64, argument float64) float64
}

// An Expression is a compiled formula. Goroutines may share it.
type Expression struct {
	sourceText
	root       *node
	used       []string
	statistics []Statistic
}

// A sourceText is an expression's source, and the scenario field that its errors name.
type sourceText struct{ field, source string }

// Compile checks a formula whose value is a number. Its errors, now and later, name the given field.
func Compile(field, source string, scope Scope) (*Expression, error) {
	c, tree, err := parse(field, source, scope)
	if err != nil {
		return nil, err
	}
	expression, err := c.expression(tree.Node)
	if err != nil {
		return nil, err
	}
	return expression, c.checkTypes(false)
}

func parse(field, source string, scope Scope) (*compiler, *parser.Tree, error) {
	c := &compiler{sourceText: sourceText{field, source}, scope: scope}
	if length := utf8.RuneCountInString(source); length > maxLength {
		return nil, nil, fault.Field(field, "has %d characters; the limit is %d, so split it into terms", length,
			maxLength)
	}
	if strings.TrimSpace(source) == "" {
		return nil, nil, fault.Field(field, "is empty; write an expression, or remove the key")
	}
	// expr reads both as the start of a comment, so that 7 // 2 would silently be 7.
	for _, mark := range []string{"//", "/*"} {
		if before, _, found := strings.Cut(source, mark); found {
			return nil, nil, c.errorAt(utf8.RuneCountInString(before),
				"%s is not an operator; for whole division write floor(a / b)", mark)
		}
	}
	tree, err := parser.Parse(source)
	return c, tree, c.fromExpr(err)
}

// Eval returns the value for the variables of the scope. Where there is none, as after a division by
// zero in any part that is evaluated, it returns NaN or an infinity, and Explain says why.
func (e *Expression) Eval(variables []float64) float64 { return e.root.eval(variables) }

// Value is Eval with the explanation as an error.
func (e *Expression) Value(variables []float64) (float64, error) {
	value := e.root.eval(variables)
	if finite(value) {
		return value, nil
	}
	return 0, e.Explain(variables)
}

// Explain returns an input error that points at the part that has no value, or nil if all is well.
func (e *Expression) Explain(variables []float64) error {
	failing := e.root
	if finite(failing.eval(variables)) {
		return nil
	}
	for next := failing; next != nil; next = failing.failingPart(variables) {
		failing = next
	}
	return e.errorAt(failing.offset, "%s", failing.problem(variables))
}

// Uses reports whether the expression reads a variable.
func (e *Expression) Uses(variable string) bool { return slices.Contains(e.used, variable) }

// Field returns the field that the expression's errors name.
func (e *Expression) Field() string { return e.field }

// String returns the source.
func (e *Expression) String() string { return e.source }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Constant returns the expression's value, if it is the same for all variables.
func (e *Expression) Constant() (value float64, ok bool) {
	if !e.root.constant {
		return 0, false
	}
	return e.root.eval(nil), true
}

// FreeNames returns the names in an expression that the scope lacks, in alphabetical order.
func FreeNames(field, source string, scope Scope) ([]string, error) {
	c, tree, err := parse(field, source, scope)
	if err != nil {
		return nil, err
	}
	c.free = map[string]bool{}
	_, err = c.compile(tree.Node)
	return slices.Sorted(maps.Keys(c.free)), err
}
