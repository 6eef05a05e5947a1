package scenario_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
)

const item = `# Preço
demand: {distribution: normal, mean: 220, sd: 28}
lead_time:
  distribution: normal
  mean: 5
  sd: 1
costs: {order: 3, holding: 0.062, backorder: 0.29}
`

func parse(t *testing.T, text string, sets ...string) *scenario.Scenario {
	t.Helper()
	s, err := scenario.Parse(t.Context(), "item.yaml", text, overrides(sets)...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func overrides(sets []string) (all []scenario.Override) {
	for _, set := range sets {
		path, value, _ := strings.Cut(set, "=")
		all = append(all, scenario.Override{Flag: "--set", Path: path, Value: value})
	}
	return all
}

func write(t *testing.T, folder, name, content string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestErrorsSayWhereWhatAndHowToMend(t *testing.T) {
	aliasBomb := "constants:\n  a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n"
	for _, n := range []string{"01", "12", "23", "34", "45", "56", "67", "78"} {
		aliasBomb += "  a" + n[1:] + ": &a" + n[1:] + " [" + strings.Repeat("*a"+n[:1]+", ", 10) + "]\n"
	}
	for _, c := range [][3]string{ // in the item, replace this by that
		{"sd: 1", "sd: -1", "item.yaml:6: lead_time.sd is -1; it must be 0 or more"},
		{"sd: 1", "sd: .nan", `item.yaml:6: lead_time.sd is ".nan"; it must be a finite number`},
		{"sd: 1", "sd: 1,5", "item.yaml:6: lead_time.sd is \"1,5\"; it must be a number with a decimal point"},
		{"sd: 1", "std: 1", `item.yaml:6: lead_time.std is not a known key; did you mean "sd"?`},
		{"  sd: 1\n", "", "item.yaml:3: lead_time.sd is missing; the normal distribution takes mean and sd"},
		{"  sd: 1", "\tsd: 1", "item.yaml:6: this is not valid YAML"},
		{"# Preço", "```yaml", "remove the lines of ```"},
		{"# Preço", "crossover: false", "did you mean rules.crossover?"},
		{"sd: 1", "mean: 1", "item.yaml:6: mean is given twice, here and on line 5"},
		{"0.062", "0,062", `item.yaml:7: costs has a stray "062"`},
		{"order: 3", "order:3", "put a space after the colon"},
		{"normal, mean", "poisson, mean", "item.yaml:2: demand.sd is not a key of the poisson distribution"},
		{"normal, mean", "nromal, mean", `did you mean "normal"?`},
		{"lead_time", "leadtime", `item.yaml:3: leadtime is not a known key; did you mean "lead_time"?`},
		{"costs:", "# costs:", "item.yaml: costs is missing"},
		{"# Preço", "rules: {unmet: lose}", `item.yaml:1: rules.unmet is "lose"; did you mean "lost"?`},
		{"# Preço", "rules: {order_delay: 0.5}", "whole number of periods"},
		{"# Preço", "run: {periods: 1e9, warmup: 0, replications: 1e6}", "item.yaml:1: run asks for 1e+15 periods"},
		{"# Preço", "run: {replications: 0}", "run.replications is 0"},
		{
			"# Preço", "search: {bounds: {cap: {min: 5, max: 1}}}",
			"search.bounds.cap.max is 1; it must be at least min, 5",
		},
		{
			"# Preço", "terms: {rent: {per_period: sqr(on_hand)}}",
			`item.yaml:1: terms.rent.per_period at column 1: the function "sqr" is unknown; did you mean "sqrt"?`,
		},
		{"# Preço", "terms: {rent: {per_period: max(0, on_hand)}}", "put quotes around an expression"},
		{"# Preço", "constants: {holding: 1}", "constants.holding already names"},
		{"# Preço", "constants: " + strings.Repeat("[", 40) + strings.Repeat("]", 40), "deeper than the limit of 32"},
		{"# Preço", "constants: &a [*a]", "refer to itself"},
		{"# Preço", aliasBomb, "more than the limit of 1000000 values"},
		{"0.29}\n", "0.29}\n---\nrun: {}", "item.yaml:8: a second document"},
		{
			"distribution: normal, mean: 220, sd: 28", "history: none.csv",
			"item.yaml:2: demand.history cannot be used: none.csv: there is no such file",
		},
		{item, "just words", "is not a scenario"},
	} {
		_, err := scenario.Parse(t.Context(), "item.yaml", strings.Replace(item, c[0], c[1], 1))
		if !fault.IsInput(err) || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%.60q: got %v, want %s", c[1], err, c[2])
		}
	}
	_, err := scenario.Parse(t.Context(), "item.yaml", item, overrides([]string{"costs.order=-3"})...)
	if err == nil || !strings.HasPrefix(err.Error(), "--set: costs.order is -3") {
		t.Errorf("got %v", err)
	}
}

func TestHoweverItWasSaved(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(
		strings.ReplaceAll(item, "\n", "\r\n"))
	want := parse(t, item).Model
	for name, content := range map[string]string{
		"bom": "\ufeff" + item, "utf16": utf16, "cr": strings.ReplaceAll(item, "\n", "\r"),
		"windows-1252":    strings.Replace(item, "ç", "\xe7", 1),
		"no-break spaces": strings.ReplaceAll(item, " ", "\u00a0"), "reproduced": parse(t, item).YAML(),
		"anchors": "demand: &d {distribution: normal, mean: 220, sd: 28}\nlead_time: {<<: *d, mean: 5, sd: 1}\n" +
			"costs: {order: 3, holding: 6.2e-2, backorder: '0.29'}",
		"json": "{\n\t\"demand\":{\"distribution\":\"normal\",\"mean\":220,\"sd\":28},\n" +
			"\t\"lead_time\":{\"distribution\":\"normal\",\"mean\":5,\"sd\":1}," +
			"\"costs\":{\"order\":3,\"holding\":0.062,\"backorder\":0.29}}",
	} {
		s, err := scenario.Load(t.Context(), write(t, t.TempDir(), "item.yaml", content))
		if err != nil || !reflect.DeepEqual(s.Model, want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSet(t *testing.T) {
	s := parse(t, item+"search: {optimizer: genetic}", "search.optimizer.options.population=9",
		"demand.distribution=poisson", "demand.sd=null",
		"objective=fill_rate < 0.9 ? 1 : cost", "constraints=[fill_rate >= 0.9]", "constraints.1=backlog <= 4",
		"lead_time=2")
	if s.Search.Optimizer.Name != "genetic" || s.Search.Optimizer.Options["population"] != "9" ||
		s.Model.Item().LeadMean != 2 ||
		s.Objective != "fill_rate < 0.9 ? 1 : cost" || s.Constraints[0] != "backlog <= 4" ||
		!s.Model.Item().WholeUnits {
		t.Errorf("got %+v", s)
	}
	if again := parse(t, s.YAML()); again.Objective != s.Objective || !reflect.DeepEqual(again.Search, s.Search) {
		t.Errorf("it does not read back:\n%s", s.YAML())
	}
}

func TestDefaultsFitTheItem(t *testing.T) {
	for set, want := range map[string][3]int{
		"costs.unit=0":                               {10_000, 100, 100},
		"demand={sequence: [1, 2, 3]}":               {3, 0, 100},
		"demand={distribution: poisson, mean: 0.01}": {20_000, 550, 100}, // a lot of one lasts 100 periods
	} {
		if s := parse(t, item, set); [3]int{s.Model.Periods, s.Model.Warmup, s.Replications} != want {
			t.Errorf("%s: %d periods, %d of warm-up, %d replications", set, s.Model.Periods, s.Model.Warmup,
				s.Replications)
		}
	}
	if s := parse(t, item, "demand=10", "lead_time=2"); s.Replications != 1 || s.InitialStock != "30" {
		t.Errorf("%d replications from a stock of %s", s.Replications, s.InitialStock)
	}
}

func TestClippingIsWarnedOfFromOnePercent(t *testing.T) {
	s := parse(t, item, "demand.mean=0.5", "demand.sd=0.5")
	if len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "raises the mean to 0.54") {
		t.Errorf("got %q", s.Warnings)
	}
	if s := parse(t, item, "demand.mean=2", "demand.sd=1"); len(s.Warnings) > 0 { // 2.0085
		t.Errorf("got %q", s.Warnings)
	}
}

func TestHistoriesAreFoundBesideTheScenario(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "sales.csv", "week,007,7\n2024-01-01,4,1\n2024-01-08,,1\n2024-01-15,6,1\n2024-01-22,2,1\n")
	write(t, folder, "orders.csv", "item,ordered,received\n007,2024-01-01,2024-01-15\n007,2024-02-01,2024-02-29\n")
	path := write(t, folder, "item.yaml",
		"demand: {history: sales.csv, item: 007}\nlead_time: {history: orders.csv}\ncosts: {holding: 1}")
	s, err := scenario.Load(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	if item := s.Model.Item(); item.DemandMean != 4 || item.LeadMean != 3 || item.LeadSD != 1 {
		t.Errorf("got %+v", item)
	}
	s, err = scenario.Load(t.Context(), path, overrides([]string{"demand.sampling=blocks"})...)
	if err != nil || !reflect.DeepEqual(s.Model.Demand, inventory.Demand{Sequence: []float64{4, 6, 2}, Block: 2}) {
		t.Errorf("got %+v, %v", s, err)
	}
}
