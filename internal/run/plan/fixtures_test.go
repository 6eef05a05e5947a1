package plan

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan/settings"
	"github.com/restock-sim/restock/plugins/optimizers/responsesurface"
	"github.com/restock-sim/restock/plugins/policies/adaptive"
	"github.com/restock-sim/restock/plugins/policies/constantorder"
	"github.com/restock-sim/restock/plugins/policies/expression"
	"github.com/restock-sim/restock/plugins/policies/forecast"
	"github.com/restock-sim/restock/plugins/policies/minmax"
	"github.com/restock-sim/restock/plugins/policies/orderupto"
	"github.com/restock-sim/restock/plugins/policies/reorderpoint"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/selectors/kimnelson"
)

// Under a plugin's name, the test binary serves the stock components.
func TestMain(m *testing.M) {
	if strings.HasPrefix(filepath.Base(os.Args[0]), host.Prefix) {
		sdk.Serve(forecast.Policy(), minmax.Policy(), orderupto.Policy(), reorderpoint.Policy(), adaptive.Policy(),
			expression.Policy(), constantorder.Policy(), responsesurface.Optimizer(), kimnelson.Selector())
		return
	}
	os.Exit(m.Run())
}

// files are the text of a plan's tables and of its scenario.
type files struct {
	demand, items, stock, openOrders, forecast string
	customerOrders, kits, orders, events       string
	suppliers, locations                       string
	scenario                                   string
	holdout                                    int
	flags                                      map[string]string
}

const costs = "lead_time: 2\ncosts: {holding: 1, backorder: 9}\n"

type silent struct{}

func (silent) Begin(string, int) {}
func (silent) Advance(int)       {}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (f files) prepare(t *testing.T) (*Request, error) {
	t.Helper()
	given := map[string]string{"holdout": fmt.Sprint(f.holdout)}
	maps.Copy(given, f.flags)
	for name, text := range map[string]string{
		"demand": f.demand, "items": f.items, "stock": f.stock, "open-orders": f.openOrders, "forecast": f.forecast,
		"customer-orders": f.customerOrders, "kits": f.kits, "orders": f.orders, "scenario": cmp.Or(f.scenario, costs),
		"events": f.events, "suppliers": f.suppliers, "locations": f.locations,
	} {
		if text != "" {
			given[name] = filepath.Join(t.TempDir(), name+".txt")
			check(t, os.WriteFile(given[name], []byte(text), 0o644))
		}
	}
	s := &settings.Settings{}
	for _, setting := range s.All() {
		if text, ok := given[setting.Name]; ok {
			check(t, setting.Set(text))
		}
	}
	return Prepare(t.Context(), s, zerolog.Nop())
}

func (f files) inspect(t *testing.T) (*result.Plan, *Inspector) {
	t.Helper()
	return f.run(t, false)
}

func (f files) run(t *testing.T, isLast bool) (*result.Plan, *Inspector) {
	t.Helper()
	executable, err := os.Executable()
	check(t, err)
	file := filepath.Join(t.TempDir(), host.Prefix+"stock")
	check(t, os.Symlink(executable, file))
	plugins := host.Open(host.Config{Files: []string{file}})
	t.Cleanup(plugins.Close)
	request, err := f.prepare(t)
	check(t, err)
	means := Means{Plugins: plugins, Runner: Local{}, Progress: silent{}, IsLast: isLast}
	output, inspector, err := request.Run(t.Context(), means)
	check(t, err)
	return output.Plan, inspector
}

func (f files) plan(t *testing.T) *result.Plan {
	t.Helper()
	plan, _ := f.run(t, true)
	return plan
}

func week(number int) string {
	return time.Date(2024, 1, 1+7*number, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
}

func month(number int) string { return fmt.Sprintf("%d-%02d", 2021+number/12, number%12+1) }

// sales returns a table with a row for each item, named 0, 1 and so on with an "i" before.
func sales(label func(int) string, items, periods int, demand func(item, t int) float64) string {
	var text strings.Builder
	text.WriteString("item")
	for t := range periods {
		text.WriteString("," + label(t))
	}
	for item := range items {
		fmt.Fprintf(&text, "\ni%d", item)
		for t := range periods {
			fmt.Fprintf(&text, ",%v", demand(item, t))
		}
	}
	return text.String()
}

func always(quantity float64) func(int, int) float64 {
	return func(int, int) float64 { return quantity }
}

func notesOf(item result.PlannedItem) string {
	return strings.Join(append(item.Exceptions, item.Notes...), "; ")
}
