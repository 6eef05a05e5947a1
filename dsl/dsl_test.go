package dsl

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/expr-lang/expr"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
)

func testScope() Scope {
	return Scope{Variables: []string{"stock", "zero"}, Constants: map[string]float64{"capacity": 5}, OpenOrders: true}
}

// stock is 7 and zero is 0; orders of 10 and 4 units are open, aged 3 and 1.
func value(source string) (float64, error) {
	expression, err := Compile("objective", source, testScope())
	if err != nil {
		return 0, err
	}
	return expression.Value([]float64{7, 0, 0, 0, 10, 3, 4, 1})
}

func TestValuesByHand(t *testing.T) {
	for source, want := range map[string]float64{
		"7 / 2":                                3.5,
		"stock % 2.5":                          2,
		"-stock ^ 2":                           -49,
		"9223372036854775807 + 1":              1 << 63,
		"2 * max(0, stock - capacity)":         4,
		"min(9, stock, 8) + abs(-1)":           8,
		"sqrt(stock + 9) + log(exp(2))":        6,
		"ceil(stock / 2) * floor(2.9)":         8,
		"zero > 0 ? stock / zero : 3":          3,
		"zero > 0 and 1 / zero > 1 ? 1 : 2":    2,
		"5 < stock <= 7 ? 1 : 0":               1,
		"if not (stock == 7) { 1 } else { 2 }": 2,

		"tier(stock, [0, capacity, 7, 8], [1, 2, stock * 3, 4])":  21,
		"tier(6.9, [0, capacity, 7], [1, 2, 3])":                  2,
		"sum(open_orders, .age > 2 ? .quantity / 2 : .quantity)":  9,
		"count(open_orders, .quantity < stock) % 2 + stock / 14 ": 1.5,
	} {
		if got, err := value(source); err != nil || got != want {
			t.Errorf("%s = %v, %v; want %v", source, got, err, want)
		}
	}
}

func TestFaultsPointAtTheirColumn(t *testing.T) {
	doubling := "stock"
	for range 40 {
		doubling = "(0 < " + doubling + " < 9 ? 1 : 2)"
	}
	for source, want := range map[string]string{
		"7 // 2":                           "column 3: // is not an operator",
		"1 + stok":                         `column 5: "stok" is unknown here; did you mean "stock"?`,
		"sqr(2)":                           `did you mean "sqrt"?`,
		"stock / zero":                     "column 7: division by zero",
		"max(0, zero / zero)":              "column 13: division by zero",
		"min(1, 1 / 0)":                    "column 10: division by zero",
		"1 / zero > 0 ? 1 : 0":             "column 3: division by zero",
		"stock > 0 ? 1 % zero : log(zero)": "column 15: division by zero",
		"(zero / zero) ^ 0":                "division by zero",
		"sum(open_orders, 1 / (.age - 1))": "column 20: division by zero",
		"min(5, exp(1000 * stock))":        "column 8: exp(7000) is not a finite number",
		"min(5, 1e308 + 1e308 * (1+zero))": "is not a finite number",
		"sqrt(-stock)":                     "sqrt(-7) is not",
		"log(zero)":                        "log(0) is not",
		"tier(stock, [8], [1])":            "7 lies below the first tier",
		"tier(stock, [2, 1], [1, 2])":      "tier is written",
		"now()":                            "differ from run to run",
		"len(1..1000000000)":               `"len" is unknown`,
		"stock in 1..9 ? 1 : 0":            "not available",
		"let x = 1; x":                     "let is not available",
		"'text'":                           "only numbers",
		"stock > 1":                        "a number is needed",
		"1 + (stock > 1)":                  "column 3: invalid operation",
		"stock ? 1 : 2":                    "non-true/false",
		"1 if stock < 3 else 0":            "write `condition ? a : b`",
		"sum(o for o in open_orders)":      "sum(open_orders, .quantity)",
		"(stock < 3) * 2":                  "condition ? 1 : 0",
		"stock * 98%":                      "write a share as 0.98",
		"1 +":                              "unexpected end of the expression",
		"cvar(stock, 0.9) + 1":             "only in the objective or a constraint",
		"":                                 "is empty",
		doubling:                           "more than 2000 operations",
		strings.Repeat("1+", 6000) + "1":   "the limit is 10000",

		"sum(open_orders, count(open_orders, true))": "inside another",
	} {
		_, err := value(source)
		if !fault.IsInput(err) || !strings.Contains(err.Error(), want) ||
			!strings.HasPrefix(err.Error(), "objective ") {
			t.Errorf("%.40s: got %v, want %s", source, err, want)
		}
	}
}

func TestObjectivesAndConstraints(t *testing.T) {
	objective, err := CompileObjective("objective", "cvar(stock + 1, 0.9)", testScope())
	if err != nil || objective.Measure != CVaR || objective.Level != 0.9 || objective.Eval([]float64{7, 0}) != 8 {
		t.Errorf("got %+v, %v", objective, err)
	}
	constraint, err := CompileConstraint("constraints", "capacity <= 2 * stock", testScope())
	if err != nil || !constraint.AtLeast || constraint.Left.Eval([]float64{7, 0}) != 14 ||
		!constraint.Left.Uses("stock") {
		t.Errorf("got %+v, %v", constraint, err)
	}
	for source, want := range map[string]string{
		"capacity <= stock": "stock 5", "stock > 1 / 2": "stock 0.5", "stock <= 5": " 0", "2 * stock >= 5": " 0",
		"stock >= zero": " 0",
	} {
		constraint, _ := CompileConstraint("constraints", source, testScope())
		if name, limit := constraint.Floor(); fmt.Sprint(name, " ", limit) != want {
			t.Errorf("the floor of %s is %q, %v", source, name, limit)
		}
	}
	if _, err := CompileObjective("objective", "quantile(stock, 95)", testScope()); err == nil {
		t.Error("a level of 95 passes")
	}
	for _, source := range []string{"stock", "stock == 1", "stock > 1 and stock < 2"} {
		if _, err := CompileConstraint("constraints", source, testScope()); err == nil {
			t.Errorf("%s passes as a constraint", source)
		}
	}
	names, err := FreeNames("order", "b * max(a, stock - capacity)", testScope())
	if err != nil || !slices.Equal(names, []string{"a", "b"}) {
		t.Errorf("the free names are %v, %v", names, err)
	}
}

func randomSource(rng *rand.Rand, depth int) string {
	pick := func(options string) string {
		fields := strings.Fields(options)
		return fields[rng.IntN(len(fields))]
	}
	part := func() string { return randomSource(rng, depth-1) }
	condition := func() string { return part() + pick("< <= > >= == !=") + part() }
	if depth == 0 {
		return pick("stock zero capacity stock zero 0 1 2 3 0.1 7")
	}
	switch rng.IntN(8) {
	case 0:
		return fmt.Sprintf("%s(%s)", pick("- abs floor ceil round sqrt exp log"), part())
	case 1:
		return fmt.Sprintf("%s(%s, %s)", pick("min max"), part(), part())
	case 2:
		return fmt.Sprintf("(%s %s not (%s) ? %s : %s)", condition(), pick("and or"), condition(), part(), part())
	case 3:
		return randomSource(rng, 0)
	}
	return fmt.Sprintf("(%s %s %s)", part(), pick("+ - * / % ^ + - *"), part())
}

func TestClosuresAgreeWithExprsEvaluator(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	compared := 0
	for range 3000 {
		source := randomSource(rng, 3)
		variables := []float64{10 * rng.NormFloat64(), float64(rng.IntN(3))}
		ours, err := Compile("objective", source, testScope())
		if err != nil {
			t.Fatal(err)
		}
		got, err := ours.Value(variables)
		if err != nil {
			continue // where we refuse, expr goes on with NaN or an infinity
		}
		environment := exprEnvironment(testScope())
		environment["stock"] = variables[0]
		environment["zero"] = variables[1]
		program, err := expr.Compile(source, append(exprOptions(), expr.Env(environment))...)
		if err != nil {
			t.Fatal(err)
		}
		if want, err := expr.Run(program, environment); err != nil || want != got {
			t.Fatalf("%s at %v is %v; expr gives %v, %v", source, variables, got, want, err)
		}
		compared++
	}
	if compared < 2000 {
		t.Errorf("only %d expressions had a value", compared)
	}
}

func TestBlocksAgreeWithClosures(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	faults := 0
	variables := make([]inventory.Block, 2)
	for i := range variables[0] {
		variables[0][i] = 10 * rng.NormFloat64()
		variables[1][i] = float64(rng.IntN(3))
	}
	variables[0][0], variables[0][1] = 1e300, 0
	for round := range 3000 {
		source := randomSource(rng, 3)
		if round%5 == 0 {
			source = fmt.Sprintf("tier(%s, [-3, 1, capacity], [%s, 2, stock])", source, randomSource(rng, 1))
		}
		expression, err := Compile("term", source, testScope())
		if err != nil {
			t.Fatal(err)
		}
		var values inventory.Block
		expression.root.evalBlock(&values, variables)
		for i, got := range values {
			want := expression.Eval([]float64{variables[0][i], variables[1][i]})
			if !finite(want) && !finite(got) {
				faults++
			} else if got != want {
				t.Fatalf("%s at %v, %v is %v in a block, and %v alone", source, variables[0][i], variables[1][i],
					got, want)
			}
		}
	}
	if faults == 0 {
		t.Error("no expression had a fault to pass on")
	}
}

func FuzzCompile(f *testing.F) {
	for _, seed := range []string{
		"max(0, stock - 1)^2", "tier(stock, [0], [1])", "sum(open_orders, .age)", "stock ?: 1", "é + (",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		if got, err := value(source); err != nil && !fault.IsInput(err) || math.IsNaN(got) {
			t.Errorf("%q gives %v, %v", source, got, err)
		}
	})
}
