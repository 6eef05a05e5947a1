//go:build unix

package acceptance

import (
	"os/exec"
	"reflect"
	"strings"
	"testing"
)

func needPython(t *testing.T) {
	t.Helper()
	need(t, "Debian's python3-grpcio, python3-protobuf and python3-pandas",
		"/usr/bin/python3", "-c", "import grpc, google.protobuf, pandas")
}

func TestThePythonPolicy(t *testing.T) {
	t.Parallel()
	needPython(t)
	const folder = "../../examples/python"
	restock(t, "plugin", "check", folder+"/restock-plugin-python.py")
	best := answer[optimization](t, "optimize", folder+"/item.yaml", "--plugin-dir", folder).Best
	if best.Cost.Mean > 35.022*1.005 {
		t.Errorf("the optimum costs 35.022, but it found %+v", best)
	}
	params := "policy.params={reorder_point: 9, order_up_to: 33}"
	python := answer[simulation](t, "simulate", folder+"/item.yaml", "--plugin-dir", folder, params)
	own := answer[simulation](t, "simulate", folder+"/item.yaml", "policy=min-max", params)
	if python.Cost != own.Cost || !reflect.DeepEqual(python.Metrics, own.Metrics) {
		t.Errorf("Python gives %v, and Go %v", python.Cost, own.Cost)
	}
}

func TestTheJointPythonPolicy(t *testing.T) {
	t.Parallel()
	needPython(t)
	const folder = "../../examples/python"
	restock(t, "plugin", "check", folder+"/restock-plugin-python-joint.py")
	python := answer[simulation](t, "simulate", folder+"/joint.yaml", "--plugin-dir", folder)
	own := answer[simulation](t, "simulate", folder+"/joint.yaml",
		"stock_points.oil.policy.name=can-order", "stock_points.flour.policy.name=can-order")
	if python.Cost != own.Cost || !reflect.DeepEqual(python.Metrics, own.Metrics) {
		t.Errorf("Python gives %v, and Go %v", python.Cost, own.Cost)
	}
}

func TestTheThirdPartyGoPlugin(t *testing.T) {
	t.Parallel()
	const source = "../../examples/go-plugin"
	folder := t.TempDir()
	for _, args := range [][]string{{"test"}, {"build", "-o", folder}} {
		if output, err := exec.Command("go", append([]string{"-C", source}, args...)...).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
	}
	restock(t, "plugin", "check", folder+"/restock-plugin-overdue")
	r := answer[optimization](t, "optimize", source+"/item.yaml", "--plugin-dir", folder, "--policy",
		"overdue,order-up-to", "--budget", "4000")
	if len(r.Ranking) != 2 || r.Ranking[1].Difference.Mean < -4*r.Ranking[1].Difference.StdErr {
		t.Errorf("got %+v", r)
	}
}

func TestAnExpressionEqualsTheStockPolicy(t *testing.T) {
	formula := answer[simulation](t, "simulate", paperItem,
		`policy={name: expression, options: {order: "level <= s ? S - level : 0"}, params: {s: 1300, S: 1800}}`)
	stock := answer[simulation](t, "simulate", paperItem,
		"policy={name: min-max, params: {reorder_point: 1300, order_up_to: 1800}}")
	if formula.Cost != stock.Cost {
		t.Errorf("%v and %v", formula.Cost, stock.Cost)
	}
}

func TestImportsPointOneWay(t *testing.T) {
	const module = "github.com/restock-sim/restock/"
	for from, forbidden := range map[string][]string{
		"cmd/restock": {module + "plugins/policies", module + "plugins/optimizers", module + "plugins/selectors"},
		"internal/...": {
			module + "cmd", module + "plugins/policies", module + "plugins/optimizers", module + "plugins/selectors",
		},
		"plugins/...":     {module + "cmd", module + "internal"},
		"plugins/sdk/...": {module + "plugins/policies", module + "plugins/optimizers", module + "plugins/selectors"},
		"dsl/...":         {module + "cmd", module + "internal", module + "plugins"},
		"core/...": {
			module + "cmd", module + "internal", module + "plugins", module + "dsl", "google.golang.org/",
			"github.com/rs/zerolog", "flag",
		},
		"internal/output/...": {
			module + "internal/run", module + "internal/input/fit", module + "internal/input/history",
		},
		"core/des":    {module + "core/inventory"},
		"core/search": {module + "core/inventory"},
	} {
		output, err := exec.Command("go", "list", "-deps", module+from).Output()
		if err != nil {
			t.Fatal(err)
		}
		for _, prefix := range forbidden {
			if strings.Contains("\n"+string(output), "\n"+prefix) {
				t.Errorf("%s imports %s", from, prefix)
			}
		}
	}
}
