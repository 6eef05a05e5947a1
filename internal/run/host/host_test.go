//go:build unix

package host

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/plugins/sdk"
)

func testModel() inventory.Model {
	return inventory.Model{
		Demand:   inventory.Demand{PerPeriod: &random.Distribution{Family: random.Normal, Mean: 20, SD: 8}},
		LeadTime: random.Distribution{Family: random.Gamma, Mean: 3, SD: 2},
		Costs:    inventory.Costs{Order: 5, Holding: 1, Backorder: 4}, Periods: 20, Warmup: 3, Seed: 7,
	}
}

func run(
	t *testing.T, h *Host, name string, options sdk.Options, model inventory.Model, decide bool, jobs ...Job,
) (rows []inventory.Row, err error) {
	t.Helper()
	policy, err := h.Policy(t.Context(), name, options, model.Item(), map[string]float64{"rent": 0.3})
	if err != nil {
		return nil, err
	}
	system, err := h.System(model, policy)
	if err != nil {
		return nil, err
	}
	for i := range jobs {
		if jobs[i].Settings == nil {
			jobs[i].Settings = []Setting{{}}
		}
	}
	if decide {
		system.decideOnly.Store(true)
	}
	err = system.Run(t.Context(), jobs, false, func(some []inventory.Row) error {
		rows = append(rows, some...)
		return nil
	})
	if !decide && !system.CanSimulate() {
		t.Errorf("%s fell back to Decide", name)
	}
	return rows, err
}

func mentions(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("the error lacks %q: %v", word, err)
		}
	}
}

func TestDecideAndSimulateAgreeToTheBit(t *testing.T) {
	h := open(t, Config{Files: link(t, "good"), Workers: 3})
	perPeriod := testModel()
	continuous := testModel()
	term := inventory.Term{Name: "rented", Every: 1}
	term, _ = dsl.CompileTerm(term, "rent * max(0, on_hand - 30)^2", map[string]float64{"rent": 0.3})
	perPeriod.Terms = []inventory.Term{term}
	continuous.Terms = []inventory.Term{term}
	continuous.Demand = inventory.Demand{
		Arrivals: &random.Distribution{Family: random.Exponential, Mean: 0.7}, Size: perPeriod.Demand.PerPeriod,
	}

	for _, model := range []inventory.Model{perPeriod, continuous} {
		for name, c := range map[string]struct {
			options sdk.Options
			params  sdk.Params
		}{
			"min-max": {nil, sdk.Params{"review_period": 1.5, "reorder_point": 70, "order_up_to": 110}},
			"expression": {
				sdk.Options{
					"order":  "a + last_demand - net_stock - sum(open_orders, .quantity / (1 + .age / 9))",
					"review": "continuous",
				}, sdk.Params{"a": 70},
			},
		} {
			from := func(stock float64) []Setting { return []Setting{{c.params, stock}} }
			jobs := []Job{
				{from(50), 0, mostLanes + 9, 0, nil}, {from(-5), 1 << 40, 2, 7, nil}, {from(9), 3, 1, 0, nil},
			}
			simulated, err := run(t, h, name, c.options, model, false, jobs...)
			if err != nil {
				t.Fatal(err)
			}
			decided, err := run(t, h, name, c.options, model, true, jobs...)
			if err != nil || len(decided) != mostLanes+12 || !reflect.DeepEqual(simulated, decided) {
				t.Errorf("%s differs: %v", name, err)
			}
		}
	}
}

func TestAUsersFaultStaysOneAcrossTheBoundary(t *testing.T) {
	h := open(t, Config{Files: link(t, "good")})
	for _, decide := range []bool{false, true} {
		_, err := run(t, h, "expression", sdk.Options{"order": "9 / on_order"}, testModel(), decide, Job{Count: 2})
		mentions(t, err, "policy.options.order at column 3: division by zero")
		if !fault.IsInput(err) {
			t.Errorf("%v is not an input error", err)
		}
	}
}

func TestAPolicyThatMisbehavesIsNamed(t *testing.T) {
	if testing.Short() {
		t.Skip("this test waits for time-outs")
	}
	for name, want := range map[string]string{
		"panics": "the roof is on fire", "exits": "exit status 7", "hangs": "no answer for 1s",
		"stops": "no answer for 1s",
		"nan":   "ordered NaN", "negative": "ordered -5",
	} {
		for _, decide := range []bool{false, true} {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				h := open(t, Config{Files: link(t, "bad"), Timeout: 40 * time.Second})
				if strings.Contains(want, "no answer") {
					h.processes[0].timeout = time.Second
				}
				_, err := run(t, h, name, nil, testModel(), decide, Job{Count: 4})
				mentions(t, err, Prefix+"bad", want)
				if fault.IsInput(err) {
					t.Error("the user is blamed")
				}
				if name != "panics" {
					mentions(t, err, "last words of bad")
				}
			})
		}
	}
}

func TestTheWrongNumberOfOrders(t *testing.T) {
	_, err := run(t, open(t, Config{Files: link(t, "short")}), "short", nil, testModel(), true, Job{Count: 4})
	mentions(t, err, Prefix+"short", "3 orders for 4 states")
}

func TestPrintingDoesNoHarm(t *testing.T) {
	rows, err := run(t, open(t, Config{Files: link(t, "bad")}), "chatty", nil, testModel(), false, Job{Count: 400})
	if err != nil || len(rows) != 400 {
		t.Error(err)
	}
}

func TestALongLineOnStdoutDoesNotBlockAPlugin(t *testing.T) {
	h := open(t, Config{Files: link(t, "verbose")})
	if _, err := run(t, h, "verbose", nil, testModel(), false, Job{Count: 1}); err != nil {
		t.Error(err)
	}
}

func TestAPluginIsNotGivenTheDatabasesPassword(t *testing.T) {
	t.Setenv("RESTOCK_DATABASE", "postgres://planner:secret@localhost/plans")
	t.Setenv("PGPASSWORD", "secret")
	t.Setenv("HARMLESS", "this")
	h := open(t, Config{Files: link(t, "environment")})
	mentions(t, h.Broken()[0], "it sees [] [] [this]")
}

func TestPluginsThatDoNotStartCostOnlyAWarning(t *testing.T) {
	if testing.Short() {
		t.Skip("this test waits for time-outs")
	}
	sockets, err := os.MkdirTemp("", "") //nolint:usetesting // a test's own folder has too long a path for a socket
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(sockets) }()
	files := append(link(t, "rubbish", "future", "mute", "quitter", "good"), filepath.Join(t.TempDir(), Prefix+"text"))
	if err := os.WriteFile(files[5], []byte("not a program"), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TMPDIR", sockets)
	h := open(t, Config{Files: files})
	if len(h.Broken()) != 5 {
		t.Fatalf("broken: %v", h.Broken())
	}
	for i, want := range []string{
		"is not a plugin", "another version of the protocol", "did not start within 5s", "exit status 3",
	} {
		mentions(t, h.Broken()[i], files[i], want, "last words")
	}
	mentions(t, h.Broken()[4], files[5], "format")
	if strings.Contains(h.Broken()[0].Error(), "\x1b") {
		t.Error("an escape code reaches the terminal")
	}
	if _, err := run(t, h, "min-max", nil, testModel(), false, Job{Count: 1}); err != nil {
		t.Error(err)
	}
	if left, _ := os.ReadDir(sockets); len(left) > 0 {
		t.Errorf("sockets are left: %v", left)
	}
}

func TestTwoComponentsOfOneName(t *testing.T) {
	files := link(t, "good", "twin")
	_, err := open(t, Config{Files: files}).Find(sdk.PolicyKind, "min-max")
	mentions(t, err, files...)
}

func TestAPinnedChecksum(t *testing.T) {
	files := link(t, "good", "twin")
	pins := filepath.Join(t.TempDir(), "checksums")
	sum, _ := Checksum(files[0])
	err := os.WriteFile(pins, []byte("# pins\r\n"+strings.ToUpper(sum)+" *bin/"+Prefix+"good\r\n"+strings.Repeat("0",
		64)+"  "+Prefix+"twin\r\n"), 0o644)
	if err != nil {
		t.Fatal(err)
	}
	sums, err := ReadChecksums(pins)
	h := open(t, Config{Files: files, Checksums: sums})
	if err != nil || len(h.processes) != 1 || len(h.Broken()) != 1 {
		t.Fatal(err, h.Broken())
	}
	mentions(t, h.Broken()[0], files[1], "was not started", sum)
}

func TestTheWorkingDirectoryIsNeverSearched(t *testing.T) {
	file := link(t, "good")[0]
	t.Chdir(filepath.Dir(file))
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	t.Setenv("RESTOCK_PLUGIN_PATH", ":.")
	if files, warnings, err := Find(nil); len(files) > 0 || len(warnings) != 1 || err != nil {
		t.Errorf("found %v, with %v and %v", files, warnings, err)
	}
	if files, _, _ := Find([]string{".", filepath.Dir(file)}); !slices.Equal(files, []string{file}) {
		t.Errorf("asked for, it finds %v", files)
	}
}

func TestTheKitFindsEachFault(t *testing.T) {
	failed := map[string]string{}
	for _, finding := range open(t, Config{Files: link(t, "bad")}).Check(t.Context()) {
		if !finding.Passed {
			failed[finding.Component] += finding.Check + ". "
		}
	}
	want := map[string]string{
		"forgetful": "repeatability. Decide equals Simulate. ", "nan": "finite orders of 0 or more. ",
		"negative": "finite orders of 0 or more. ",
		"greedy":   "budget respected. improves on its start. ", "lost": "valid requests and result. ",
		"panics": "finite orders of 0 or more. ",
	}
	if !reflect.DeepEqual(failed, want) {
		t.Errorf("got %q", failed)
	}
}

func TestAPolicySeesTheDistributionsAndMayRefuseAnItem(t *testing.T) {
	h := open(t, Config{Files: link(t, "choosy")})
	model := testModel()
	_, err := run(t, h, "choosy", nil, model, false, Job{Count: 1})
	mentions(t, err, "it needs a constant lead time")
	if !fault.IsInput(err) {
		t.Errorf("%v is not the user's to mend", err)
	}
	model.LeadTime = random.Distribution{Family: random.Constant, Value: 3}
	model.Costs.Unit = 1
	rows, err := run(t, h, "choosy", nil, model, false, Job{Count: 1})
	if err != nil || rows[0][inventory.UnitCost] != 20+8+3 {
		t.Errorf("got %v, %v", rows, err)
	}
	for _, finding := range h.Check(t.Context()) {
		if !finding.Passed {
			t.Errorf("%+v", finding)
		}
	}
}
