//go:build unix

package experiment

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/optimizers/neldermead"
	"github.com/restock-sim/restock/plugins/optimizers/responsesurface"
	"github.com/restock-sim/restock/plugins/policies/ageweighted"
	"github.com/restock-sim/restock/plugins/policies/canorder"
	"github.com/restock-sim/restock/plugins/policies/cappedbasestock"
	"github.com/restock-sim/restock/plugins/policies/expression"
	"github.com/restock-sim/restock/plugins/policies/generalizedbasestock"
	"github.com/restock-sim/restock/plugins/policies/minmax"
	"github.com/restock-sim/restock/plugins/policies/orderupto"
	"github.com/restock-sim/restock/plugins/policies/projectedlevel"
	"github.com/restock-sim/restock/plugins/policies/ration"
	"github.com/restock-sim/restock/plugins/policies/reorderpoint"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/selectors/kimnelson"
)

// Under a plugin's name, the test binary serves the stock components, so that nothing has to be built.
func TestMain(m *testing.M) {
	if strings.HasPrefix(filepath.Base(os.Args[0]), host.Prefix) {
		sdk.Serve(
			reorderpoint.Policy(), orderupto.Policy(), minmax.Policy(), cappedbasestock.Policy(), expression.Policy(),
			canorder.Policy(), ration.Policy(), withAnOption(),
			ageweighted.Policy(), generalizedbasestock.Policy(), projectedlevel.Policy(),
			responsesurface.Optimizer(), neldermead.Optimizer(), kimnelson.Selector())
		return
	}
	os.Exit(m.Run())
}

// A workbench runs the scenarios of one test.
type workbench struct {
	*testing.T
	host *host.Host
}

func newWorkbench(t *testing.T, workers int) workbench {
	t.Helper()
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	plugin := filepath.Join(t.TempDir(), host.Prefix+"stock")
	if err := os.Symlink(program, plugin); err != nil {
		t.Fatal(err)
	}
	plugins := host.Open(host.Config{Files: []string{plugin}, Workers: workers})
	t.Cleanup(plugins.Close)
	return workbench{t, plugins}
}

// runner reads a scenario from its lines.
func (w workbench) runner(lines ...string) *Runner {
	w.Helper()
	s, err := scenario.Parse(w.Context(), "item.yaml", strings.Join(lines, "\n"))
	if err != nil {
		w.Fatal(err)
	}
	return &Runner{Host: w.host, Scenario: s}
}

func (w workbench) simulate(lines ...string) *result.Simulation {
	w.Helper()
	simulation, err := w.runner(lines...).Simulate(w.Context())
	if err != nil {
		w.Fatal(err)
	}
	return simulation
}

func (w workbench) optimize(lines ...string) *result.Optimization {
	w.Helper()
	found, err := w.runner(lines...).Optimize(w.Context())
	if err != nil {
		w.Fatal(err)
	}
	return found
}

// wantPhrase checks whether one of some sentences holds a phrase.
func (w workbench) wantPhrase(sentences []string, phrase string, wanted bool) {
	w.Helper()
	if strings.Contains(strings.Join(sentences, " "), phrase) != wanted {
		w.Errorf("%q is wanted: %v; the sentences are %q", phrase, wanted, sentences)
	}
}
