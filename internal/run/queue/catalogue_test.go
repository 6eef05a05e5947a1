//go:build unix

package queue

// This file holds all that the tests know of how a plan is put together.

import (
	"context"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
	"github.com/restock-sim/restock/internal/run/plan/options"
	"github.com/restock-sim/restock/plugins/optimizers/grid"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Under a plugin's name, the test binary is that plugin.
func TestMain(m *testing.M) {
	if strings.HasPrefix(filepath.Base(os.Args[0]), host.Prefix) {
		sdk.Serve(steadyPolicy(), grid.Optimizer())
		return
	}
	os.Exit(m.Run())
}

const (
	// fragileDemand is the demand of the item on which a plugin can be made to fail.
	fragileDemand = 666
	// A plugin fails on that item while a file of one of these names lies beside it.
	hangs   = "hangs"
	crashes = "crashes"
)

// steadyPolicy orders the mean demand. It can be made to fail on the fragile item.
func steadyPolicy() sdk.Policy {
	return sdk.Policy{
		Name: "steady", Summary: "orders the mean demand", Parameters: []sdk.Parameter{sdk.ReviewPeriod()},
		New: func(_ sdk.Params, item inventory.Item) inventory.Policy {
			if item.DemandMean > fragileDemand/2 {
				failIfMarked()
			}
			return inventory.PolicyFunc(func(*inventory.State) float64 { return item.DemandMean })
		},
	}
}

func failIfMarked() {
	folder := filepath.Dir(os.Args[0])
	if _, err := os.Stat(filepath.Join(folder, hangs)); err == nil {
		time.Sleep(time.Hour)
	}
	if _, err := os.Stat(filepath.Join(folder, crashes)); err == nil {
		os.Exit(1)
	}
}

// testPlugins is a host with the steady policy.
type testPlugins struct {
	*host.Host
	folder string
}

func startPlugins(t *testing.T, timeout time.Duration) testPlugins {
	t.Helper()
	folder := t.TempDir()
	file := filepath.Join(folder, host.Prefix+"steady")
	check(t, os.Symlink(must(os.Executable()), file))
	plugins := host.Open(host.Config{Files: []string{file}, Timeout: timeout})
	t.Cleanup(plugins.Close)
	for _, err := range plugins.Broken() {
		t.Fatal(err)
	}
	return testPlugins{plugins, folder}
}

// failOnFragileItem makes the plugin hang or crash on the fragile item, until the returned function is called.
func (p testPlugins) failOnFragileItem(t *testing.T, how string) (mend func()) {
	t.Helper()
	marker := filepath.Join(p.folder, how)
	check(t, os.WriteFile(marker, nil, 0o644))
	return func() { check(t, os.Remove(marker)) }
}

func testPlanner(plugins testPlugins) *plan.Planner {
	const defaults = "costs: {holding: 1, backorder: 9}\n" +
		"search: {policies: [steady], optimizer: grid, selector: none}\n"
	return must(plan.NewPlanner(plugins.Host, options.Basis{Defaults: defaults, Pool: testPool()}, 1))
}

// testItems returns an item for each name. That named "fragile" is the fragile one.
func testItems(names ...string) (groups []catalogue.Group) {
	for i, name := range names {
		demand := float64(i + 1)
		if name == "fragile" {
			demand = fragileDemand
		}
		item := &catalogue.Item{Name: name, Demand: []float64{demand, demand}, ReviewPeriod: 1, Model: &catalogue.Model{
			LeadTime: random.Distribution{Family: random.Constant, Value: 1},
			Costs:    inventory.Costs{Holding: 1, Backorder: 9},
		}}
		groups = append(groups, catalogue.Group{Items: []*catalogue.Item{item}})
	}
	return groups
}

// submit plans some items through a store, and returns the outcome of each.
func submit(ctx context.Context, store *Store, plugins testPlugins, file string, names ...string) ([]string, error) {
	submitter := must(store.Submitter(plugins.Host, file, 1))
	answers, err := submitter.Plan(ctx, testPlanner(plugins), testItems(names...), func(int) {})
	return outcomes(answers), err
}

// outcomes returns the name of each item that was planned, and the reason for each that was not.
func outcomes(answers []plan.Answer) (texts []string) {
	for _, answer := range answers {
		switch {
		case answer.Planned != nil:
			texts = append(texts, answer.Planned.Item)
		case answer.Refusal != nil:
			texts = append(texts, answer.Refusal.Error())
		default:
			texts = append(texts, answer.PluginFailure)
		}
	}
	return texts
}

// learnsPool asks a store for the pool of some items, and reports whether it had to be learnt.
func learnsPool(t *testing.T, store *Store, plugins testPlugins, names ...string) (learnt bool) {
	t.Helper()
	submitter := must(store.Submitter(plugins.Host, "sales.csv", 1))
	learn := func() (*forecasts.Pool, error) {
		learnt = true
		return testPool(), nil
	}
	var sample plan.Sample
	for _, name := range names {
		sample.Items = append(sample.Items, forecasts.Series{Group: name})
	}
	pool, err := submitter.Remember(t.Context(), testPlanner(plugins), sample, learn)
	check(t, err)
	stored := func(p *forecasts.Pool) []any { return []any{p.Calendar, p.Items, p.Indices, p.Effects, p.Periods} }
	if !reflect.DeepEqual(stored(pool), stored(testPool())) {
		t.Errorf("the pool came back as %+v", pool)
	}
	return learnt
}

func testPool() *forecasts.Pool {
	sample := []forecasts.Series{{Demand: []float64{1, 1}, Cover: 2}}
	return must(forecasts.Learn(context.Background(), forecasts.Calendar{}, sample, 1, func(int) {}))
}
