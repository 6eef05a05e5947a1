package dsl

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/expr-lang/expr/ast"

	"github.com/restock-sim/restock/core/fault"
)

const openOrders = "open_orders"

// A Function is one that expressions may call.
type Function struct {
	Usage, Meaning string
	apply          func(float64) float64 // for those of one number
}

func (f Function) name() string { return f.Usage[:strings.IndexByte(f.Usage, '(')] }

// Functions lists the functions.
func Functions() []Function {
	return []Function{
		{"min(a, b, …)", "the least", nil},
		{"max(a, b, …)", "the greatest", nil},
		{"abs(x)", "the size, without sign", math.Abs},
		{"floor(x)", "x rounded down", math.Floor},
		{"ceil(x)", "x rounded up", math.Ceil},
		{"round(x)", "the nearest whole number, halves away from zero", math.Round},
		{"sqrt(x)", "the square root", math.Sqrt},
		{"exp(x)", "e to the power x", math.Exp},
		{"log(x)", "the natural logarithm", math.Log},
		{"sin(x)", "the sine of x radians", math.Sin},
		{"cos(x)", "the cosine", math.Cos},
		{
			"tier(x, [from, …], [value, …])",
			"the value of the last tier that starts at or below x; the starts are rising constants", nil,
		},
		{
			"sum(open_orders, x)",
			"in a policy: the sum over the open orders, of which x may read `.quantity` and `.age`", nil,
		},
		{"count(open_orders, condition)", "in a policy: the number of open orders that meet the condition", nil},
		{"peak(x)", "as a whole `per_period` or `per_order` formula: the highest value of x in the run", nil},
		{"mean(x)", "in the objective or a constraint: the mean of x over the replications", nil},
		{"sd(x)", "likewise, its standard deviation", nil},
		{"quantile(x, level)", "likewise, the value that x stays within in that share of the replications", nil},
		{"cvar(x, level)", "likewise, the mean of x beyond that quantile", nil},
	}
}

func functionNames() (names []string) {
	for _, function := range Functions() {
		names = append(names, function.name())
	}
	return names
}

// CheckName returns an input error unless the name can stand for a value in an expression.
func CheckName(field, name string) error {
	keywords := strings.Fields(
		"and or not in if else let true false nil matches contains startsWith endsWith " + openOrders)
	first, _ := utf8.DecodeRuneInString(name)
	isForeign := func(r rune) bool { return !unicode.IsLetter(r) && r != '_' && (r < '0' || r > '9') }
	if !unicode.IsLetter(first) || strings.ContainsFunc(name, isForeign) {
		return fault.Field(field, "cannot be used in expressions; a name is a letter, then letters, digits and _")
	}
	// Scenarios have always been free to use these names. Such a value hides the function.
	unreserved := []string{"sin", "cos", peak, string(Mean), string(SD)}
	isReserved := slices.Contains(functionNames(), name) && !slices.Contains(unreserved, name)
	if slices.Contains(keywords, name) || isReserved {
		return fault.Field(field, "is a word of the expression language; choose another name")
	}
	return nil
}

func (c *compiler) call(name string, offset int, arguments []ast.Node) (*node, error) {
	if call, ok := c.scope.Calls[name]; ok {
		return c.scopeCall(name, offset, arguments, call)
	}
	index := slices.Index(functionNames(), name)
	if index < 0 {
		if slices.Contains([]string{"now", "date", "duration", "timezone", "keys", "values"}, name) {
			return nil, c.errorAt(offset,
				"%s is not available, because it would make results differ from run to run", name)
		}
		return nil, c.errorAt(offset, "the function %q is unknown; %s", name, fault.Suggest(name, functionNames()))
	}
	function := Functions()[index]
	misuse := c.errorAt(offset, "%s is written %s: %s", name, function.Usage, function.Meaning)
	switch {
	case isMeasure(name):
		return c.measureCall(Measure(name), offset, arguments, misuse)
	case name == "tier" && len(arguments) == 3:
		return c.tier(offset, arguments, misuse)
	case (name == "sum" || name == "count") && len(arguments) == 2:
		return c.overOpenOrders(name, offset, arguments, misuse)
	case (name == "min" || name == "max") && len(arguments) >= 2:
		parts, err := c.compileAll(arguments...)
		if err != nil {
			return nil, err
		}
		result := parts[0]
		for _, part := range parts[1:] {
			result = binary(name, offset, result, part)
		}
		return result, nil
	case function.apply != nil && len(arguments) == 1:
		part, err := c.compile(arguments[0])
		if err != nil {
			return nil, err
		}
		return unary(name, offset, function.apply, part), nil
	}
	return nil, misuse
}

// scopeCall compiles a call of one of the scope's own functions. It is never a constant, since it reads the values.
func (c *compiler) scopeCall(
	name string, offset int, arguments []ast.Node, call func([]float64, float64) float64,
) (*node, error) {
	if len(arguments) != 1 {
		return nil, c.errorAt(offset, "%s takes one number, as in %[1]s(3)", name)
	}
	part, err := c.compile(arguments[0])
	if err != nil {
		return nil, err
	}
	return &node{name: name, offset: offset, parts: []*node{part}, eval: func(v []float64) float64 {
		argument := part.eval(v)
		if !finite(argument) {
			return math.NaN()
		}
		return checked(call(v, argument))
	}}, nil
}

func (c *compiler) tier(offset int, arguments []ast.Node, misuse error) (*node, error) {
	from, fromIsList := arguments[1].(*ast.ArrayNode)
	to, toIsList := arguments[2].(*ast.ArrayNode)
	if !fromIsList || !toIsList || len(from.Nodes) == 0 || len(from.Nodes) != len(to.Nodes) {
		return nil, misuse
	}
	parts, err := c.compileAll(slices.Concat(arguments[:1], to.Nodes, from.Nodes)...)
	if err != nil {
		return nil, err
	}
	count := len(from.Nodes)
	subject := parts[0].eval
	values := parts[1 : 1+count]
	starts := make([]float64, count)
	for i, start := range parts[1+count:] {
		if !start.constant {
			return nil, misuse
		}
		starts[i] = start.eval(nil)
		if i > 0 && starts[i] <= starts[i-1] {
			return nil, misuse
		}
	}
	built := operation("tier", offset, func(v []float64) float64 {
		x := subject(v)
		for i := count - 1; i >= 0; i-- {
			if x >= starts[i] {
				return values[i].eval(v)
			}
		}
		return math.NaN()
	}, parts[:1+count]...)
	built.starts = starts
	return built, nil
}

// overOpenOrders compiles sum and count. They do not nest, which bounds the time by the number of open orders.
func (c *compiler) overOpenOrders(name string, offset int, arguments []ast.Node, misuse error) (*node, error) {
	list, named := arguments[0].(*ast.IdentifierNode)
	body, isPredicate := arguments[1].(*ast.PredicateNode)
	if !c.scope.OpenOrders || !named || list.Value != openOrders || !isPredicate {
		return nil, misuse
	}
	if c.inLoop {
		return nil, c.errorAt(offset, "a sum or count cannot stand inside another")
	}
	c.inLoop = true
	c.used = append(c.used, openOrders)
	part, err := c.compile(body.Node)
	c.inLoop = false
	if err != nil {
		return nil, err
	}
	// After the scope's variables come the quantity and the age of the current order, and then those of every order.
	const valuesPerOrder = 2
	evalBody := part.eval
	current := len(c.scope.Variables)
	return &node{name: name, offset: offset, parts: []*node{part}, eval: func(v []float64) float64 {
		total := 0.0
		for i := current + valuesPerOrder; i+1 < len(v) && finite(total); i += valuesPerOrder {
			v[current] = v[i]
			v[current+1] = v[i+1]
			total += evalBody(v)
		}
		return total
	}}, nil
}
