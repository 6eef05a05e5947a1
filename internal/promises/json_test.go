package promises

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// usePlugins builds the stock plugins, makes them the only ones that a command finds, and returns their folder.
func usePlugins(t *testing.T) string {
	t.Helper()
	if testing.Short() {
		t.Skip("this test builds and runs the plugins")
	}
	folder := t.TempDir()
	build := exec.Command("go", "build", "-o", folder, root+"/cmd/restock-plugin-...")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	t.Setenv("RESTOCK_PLUGIN_PATH", folder)
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	t.Setenv("RESTOCK_DATABASE", "")
	return folder
}

func TestWhatTheCommandsPrint(t *testing.T) {
	plugins := usePlugins(t)
	t.Run("components", testComponents)
	t.Run("JSON fields", func(t *testing.T) { testJSONFields(t, plugins) })
}

// testComponents checks the names that a scenario can give to components, and to their parameters and options.
func testComponents(t *testing.T) {
	type parameter struct {
		Name    string
		Choices []string
	}
	var listed struct {
		Components []struct {
			Kind, Name          string
			Parameters, Options []parameter
		}
	}
	check(t, json.Unmarshal(restock(t, "plugin", "list", "--format=json"), &listed))
	s := surface{}
	for _, component := range listed.Components {
		s.add(component.Kind, component.Name)
		roles := map[string][]parameter{"parameter": component.Parameters, "option": component.Options}
		for role, parameters := range roles {
			for _, p := range parameters {
				s.add(component.Kind, component.Name, role, p.Name)
				for _, choice := range p.Choices {
					s.add(component.Kind, component.Name, role, p.Name, "=", choice)
				}
			}
		}
	}
	checkKept(t, "components.txt", s)
}

// testJSONFields runs each command on inputs that bring out its optional fields too.
func testJSONFields(t *testing.T, plugins string) {
	const (
		item   = " testdata/item.yaml"
		sales  = " --demand testdata/sales.csv"
		orders = " --orders testdata/purchases.csv"
		items  = " --items testdata/items.csv"
	)
	s := surface{}
	run := func(command, flags string, more ...string) {
		args := slices.Concat(strings.Fields(command+flags), more, []string{"--format=json"})
		var printed any
		check(t, json.Unmarshal(restock(t, args...), &printed))
		s.addFields(command+": ", printed)
	}
	run("simulate", item)
	run("simulate", item, "--set=policy={name: expression, options: {order: 4}}")
	run("optimize", item)
	run("optimize", item+" --policy=order-up-to,min-max --optimizer=genetic --selector=rinott")
	run("heuristics", item)
	run("compare", item+" --heuristics")
	run("study", item)
	run("study", item, "--set=search.policies=[min-max]") // the policies are nearly tied, and each has its own fields
	run("fit", sales)
	run("fit", " --demand testdata/invoices.csv")
	run("fit", orders)
	run("fit", sales+orders)
	run("plan", sales+items+orders+" --holding-rate=25% --order-cost=10 --holdout=12")
	run("plan", sales+items+" --holding-rate=25% --policy=adaptive --stock testdata/stock.csv")
	const promotions = root + "/examples/promotions/"
	run("plan", " --demand "+promotions+"sales.csv --events "+promotions+"events.csv --drivers=price,display"+
		" --holidays=GB --lead-time=2 --holding=1 --backorder=9 --holdout=30")
	database := filepath.Join(t.TempDir(), "plans.db")
	run("plan", sales+" --policy=min-max --scenario"+item, "--database", database)
	run("plans list", "", "--database", database)
	var listed struct{ Plans []struct{ ID string } }
	check(t, json.Unmarshal(restock(t, "plans", "list", "--format=json", "--database", database), &listed))
	run("plans show", "", listed.Plans[0].ID, "--database", database)
	project := "--project=" + t.TempDir()
	run("plan", sales+items+" --holding-rate=25% --stock testdata/stock.csv", project)
	run("orders place", "", project)
	run("orders list", "", project)
	run("plugin list", "")
	run("plugin check", "", filepath.Join(plugins, "restock-plugin-policies"))
	checkKept(t, "json-fields.txt", s)
}

// addFields adds the path and the type of every plain value in some JSON. A null promises nothing.
func (s surface) addFields(path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for name, member := range value {
			s.addFields(path+"."+name, member)
		}
	case []any:
		for _, entry := range value {
			s.addFields(path+"[]", entry)
		}
	case string:
		s.add(path, "string")
	case float64:
		s.add(path, "number")
	case bool:
		s.add(path, "boolean")
	}
}
