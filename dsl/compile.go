package dsl

import (
	"maps"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/restock-sim/restock/core/fault"
)

// compiler turns expr's syntax tree into nodes, and refuses whatever is not arithmetic.
type compiler struct {
	sourceText
	scope  Scope
	nodes  int
	used   []string
	inLoop bool
	free   map[string]bool // if not nil, unknown names are collected here instead of refused

	inMix      bool // variables are read through statistics
	metMeasure bool
	statistics []Statistic
}

func (c *compiler) expression(tree ast.Node) (*Expression, error) {
	root, err := c.compile(tree)
	if err != nil {
		return nil, err
	}
	return &Expression{sourceText: c.sourceText, root: root, used: c.used}, nil
}

func (c *compiler) compile(tree ast.Node) (*node, error) {
	offset := tree.Location().From
	// The parser shares subtrees, so a short source can stand for a vast tree.
	c.nodes++
	if c.nodes > maxNodes {
		return nil, fault.Field(c.field, "has more than %d operations; split it into terms", maxNodes)
	}
	switch n := tree.(type) {
	case *ast.IntegerNode:
		return constant(float64(n.Value), offset), nil
	case *ast.FloatNode:
		return constant(n.Value, offset), nil
	case *ast.BoolNode:
		return constant(truth(n.Value, 0, 0), offset), nil
	case *ast.IdentifierNode:
		return c.identifier(n, n.Value)
	case *ast.UnaryNode:
		return c.unary(n)
	case *ast.BinaryNode:
		parts, err := c.compileAll(n.Left, n.Right)
		if err != nil {
			return nil, err
		}
		if built := binary(n.Operator, offset, parts[0], parts[1]); built != nil {
			return built, nil
		}
		return nil, c.errorAt(offset, "the operator %s is not available; use + - * / %% ^, comparisons, and, or, not",
			n.Operator)
	case *ast.ConditionalNode:
		parts, err := c.compileAll(n.Cond, n.Exp1, n.Exp2)
		if err != nil {
			return nil, err
		}
		return choice(offset, parts[0], parts[1], parts[2]), nil
	case *ast.BuiltinNode:
		return c.call(n.Name, offset, n.Arguments)
	case *ast.CallNode:
		if callee, ok := n.Callee.(*ast.IdentifierNode); ok {
			return c.call(callee.Value, callee.Location().From, n.Arguments)
		}
	case *ast.MemberNode:
		if path := pathOf(n); path != "" && c.hasPaths() {
			return c.identifier(n, path)
		}
		return c.member(n)
	case *ast.VariableDeclaratorNode:
		return nil, c.errorAt(offset, "let is not available; name the value under `constants`")
	}
	return nil, c.errorAt(offset, "only numbers, names, operators and functions can stand here")
}

func (c *compiler) compileAll(trees ...ast.Node) ([]*node, error) {
	parts := make([]*node, len(trees))
	for i, tree := range trees {
		var err error
		parts[i], err = c.compile(tree)
		if err != nil {
			return nil, err
		}
	}
	return parts, nil
}

// identifier compiles a name, which may be a path such as north.fill_rate.
func (c *compiler) identifier(tree ast.Node, name string) (*node, error) {
	start := tree
	for member, ok := start.(*ast.MemberNode); ok; member, ok = start.(*ast.MemberNode) {
		start = member.Node
	}
	if c.scope.Within != "" && slices.Contains(c.scope.Variables, c.scope.Within+name) {
		name = c.scope.Within + name
	}
	if c.inMix && slices.Contains(c.scope.Variables, name) {
		return c.measureCall(Mean, start.Location().From, []ast.Node{tree}, nil)
	}
	return c.name(name, start.Location().From)
}

// pathOf returns the text of a name, or of names with dots between them. It is "" for anything else.
func pathOf(tree ast.Node) string {
	switch n := tree.(type) {
	case *ast.IdentifierNode:
		return n.Value
	case *ast.MemberNode:
		owner := pathOf(n.Node)
		if property, named := n.Property.(*ast.StringNode); named && owner != "" {
			return owner + "." + property.Value
		}
	}
	return ""
}

func (c *compiler) hasPaths() bool {
	return c.scope.Paths || slices.ContainsFunc(c.scope.Variables, isPath)
}

func isPath(name string) bool { return strings.Contains(name, ".") }

func (c *compiler) name(name string, offset int) (*node, error) {
	if position := slices.Index(c.scope.Variables, name); position >= 0 {
		c.used = append(c.used, name)
		return variable(name, position, offset), nil
	}
	if value, ok := c.scope.Constants[name]; ok {
		return constant(value, offset), nil
	}
	if name == openOrders && c.scope.OpenOrders {
		return nil, c.errorAt(offset, "open_orders is a list; use it as in `sum(open_orders, .quantity)`")
	}
	if c.free != nil {
		c.free[name] = true
		return variable(name, 0, offset), nil
	}
	known := slices.Concat(c.scope.Variables, slices.Sorted(maps.Keys(c.scope.Constants)))
	known = slices.DeleteFunc(known, func(name string) bool { return name == "" })
	return nil, c.errorAt(offset, "%q is unknown here; %s", name, fault.Suggest(name, known))
}

func (c *compiler) unary(n *ast.UnaryNode) (*node, error) {
	part, err := c.compile(n.Node)
	if err != nil || n.Operator == "+" {
		return part, err
	}
	if n.Operator == "-" {
		return unary("minus", n.Location().From, func(x float64) float64 { return -x }, part), nil
	}
	return unary("not", n.Location().From, func(x float64) float64 { return 1 - x }, part), nil
}

// member compiles .quantity and .age, which read the two places into which the loop copies each order.
func (c *compiler) member(n *ast.MemberNode) (*node, error) {
	offset := n.Location().From
	fields := []string{"quantity", "age"}
	_, ofOrder := n.Node.(*ast.PointerNode)
	property, named := n.Property.(*ast.StringNode)
	if !c.inLoop || !ofOrder || !named {
		return nil, c.errorAt(offset, "names have no parts or indexes here; write the plain name")
	}
	if i := slices.Index(fields, property.Value); i >= 0 {
		return variable(property.Value, len(c.scope.Variables)+i, offset), nil
	}
	return nil, c.errorAt(offset, "an order has no %q; %s", property.Value, fault.Suggest(property.Value, fields))
}
