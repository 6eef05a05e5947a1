package dsl

import (
	"math"
	"reflect"
	"strings"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/ast"
)

// checkTypes has expr's checker tell numbers from conditions. It runs after the compiler, which has
// bounded the tree and explained unknown names.
func (c *compiler) checkTypes(condition bool) error {
	environment := exprEnvironment(c.scope)
	for _, name := range c.used {
		if strings.Contains(name, ".") {
			environment[name] = 0.0
			environment[strings.TrimPrefix(name, c.scope.Within)] = 0.0
		}
	}
	options := append(exprOptions(), expr.Env(environment))
	program, err := expr.Compile(c.source, options...)
	if err != nil {
		return c.fromExpr(err)
	}
	if !condition && program.Node().Type().Kind() == reflect.Bool {
		return c.errorAt(program.Node().Location().From,
			"this is a condition, but a number is needed; write `condition ? 1 : 0`")
	}
	return nil
}

func exprOptions() []expr.Option {
	return []expr.Option{expr.Patch(allReal{}), expr.Optimize(false)}
}

// exprOrder is an open order as expr's checker sees it.
type exprOrder struct {
	Quantity float64 `expr:"quantity"`
	Age      float64 `expr:"age"`
}

// exprEnvironment declares the scope's names and the functions that expr lacks. It leaves out the paths, of which a
// network has thousands.
func exprEnvironment(scope Scope) map[string]any {
	var risk func(x, level float64) float64
	var tier func(x float64, from, values []any) float64
	environment := map[string]any{
		"sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "sin": math.Sin, "cos": math.Cos, "%": math.Mod,
		peak: math.Abs, "sd": math.Abs,
		"tier": tier, "quantile": risk, "cvar": risk, openOrders: []exprOrder{},
	}
	for name := range scope.Calls {
		environment[name] = math.Abs // any function of one number will do
	}
	for name, value := range scope.Constants {
		environment[name] = value
	}
	for _, name := range scope.Variables {
		if !strings.Contains(name, ".") {
			environment[name] = 0.0
		}
	}
	return environment
}

// allReal makes every number a float64, since expr's integers wrap and its % takes nothing else. It also makes
// one name of a path.
type allReal struct{}

func (allReal) Visit(tree *ast.Node) {
	switch n := (*tree).(type) {
	case *ast.IntegerNode:
		ast.Patch(tree, &ast.FloatNode{Value: float64(n.Value)})
	case *ast.MemberNode:
		if path := pathOf(n); path != "" {
			ast.Patch(tree, &ast.IdentifierNode{Value: path})
		}
	case *ast.BinaryNode:
		if n.Operator == "%" {
			ast.Patch(tree, &ast.CallNode{
				Callee: &ast.IdentifierNode{Value: "%"}, Arguments: []ast.Node{n.Left, n.Right},
			})
		}
	}
}
