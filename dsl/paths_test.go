package dsl_test

import (
	"strings"
	"testing"

	"github.com/restock-sim/restock/dsl"
)

func TestAVariableMayBeAPath(t *testing.T) {
	scope := dsl.Scope{Variables: []string{"cost", "north.cost", "north.expedite.cap", "order.cost"}}
	values := []float64{1, 20, 300, 4000}
	for _, c := range []struct {
		within, source string
		want           float64
	}{
		{"", "cost + north.cost + north.expedite.cap % 1000 + order.cost", 4321},
		{"north.", "cost + expedite.cap + order.cost", 4320},
	} {
		scope.Within = c.within
		expression, err := dsl.Compile("objective", c.source, scope)
		if err != nil {
			t.Fatal(err)
		}
		if got := expression.Eval(values); got != c.want || !expression.Uses("north.cost") {
			t.Errorf("%s is %v", c.source, got)
		}
	}
	mix, err := dsl.CompileObjective("objective", "north.cost + sd(order.cost)", scope)
	if err != nil || len(mix.Statistics()) != 2 {
		t.Errorf("the mix is %v, with %v", mix, err)
	}
	_, err = dsl.Compile("objective", "2 * nort.cost", scope)
	const want = `column 5: "nort.cost" is unknown here; did you mean "north.cost"?`
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}
