package plan

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/tables"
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
	scenario                                   string
	holdout                                    int
	options                                    reading.Options
}

const costs = "lead_time: 2\ncosts: {holding: 1, backorder: 9}\n"

type silent struct{}

func (silent) Begin(string, int) {}
func (silent) Advance(int)       {}

func read[Table any](t *testing.T, text string, f files,
	read func(context.Context, string, reading.Options) (*Table, error),
) *Table {
	t.Helper()
	if text == "" {
		return nil
	}
	path := filepath.Join(t.TempDir(), "table.csv")
	check(t, os.WriteFile(path, []byte(text), 0o644))
	table, err := read(t.Context(), path, f.options)
	check(t, err)
	return table
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (f files) catalogue(t *testing.T) (*catalogue.Catalogue, error) {
	t.Helper()
	given := &tables.Tables{
		Demand: read(t, f.demand, f, history.ReadDemand), Forecast: read(t, f.forecast, f, history.ReadForecast),
		Items: read(t, f.items, f, itemlist.Read), Stock: read(t, f.stock, f, itemlist.ReadStock),
		OpenOrders: read(t, f.openOrders, f, purchases.ReadOpenOrders),
	}
	defaults, err := scenario.ParseDefaults("test", cmp.Or(f.scenario, costs), given.Demand.Period)
	check(t, err)
	return catalogue.New(given, catalogue.Terms{Defaults: defaults, Holdout: f.holdout})
}

func (f files) inspect(t *testing.T) (*result.Plan, *Inspector) {
	t.Helper()
	executable, err := os.Executable()
	check(t, err)
	file := filepath.Join(t.TempDir(), host.Prefix+"stock")
	check(t, os.Symlink(executable, file))
	plugins := host.Open(host.Config{Files: []string{file}})
	t.Cleanup(plugins.Close)
	items, err := f.catalogue(t)
	check(t, err)
	request := &Request{Catalogue: items}
	output, inspector, err := request.Run(t.Context(), Means{Plugins: plugins, Runner: Local{}, Progress: silent{}})
	check(t, err)
	return output.Plan, inspector
}

func (f files) plan(t *testing.T) *result.Plan {
	t.Helper()
	plan, _ := f.inspect(t)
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
