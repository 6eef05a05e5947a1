package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// scenarioFlags are the flags of a command that runs a scenario.
type scenarioFlags struct {
	changes  *scenario.Changes
	searches bool   // the command uses an optimizer
	full     bool   // apply study.full first
	samples  string // a file that the command writes besides the usual ones
	database string
}

// Whether a command uses an optimizer.
const (
	withSearch    = true
	withoutSearch = false
)

// scenarioFlags adds the flags that change a scenario, which are the same as a plan's.
func (a *app) scenarioFlags(command *cobra.Command, searches bool) *scenarioFlags {
	s := &settings.Settings{}
	a.addFlags(command, named(s, "set", "seed"))
	if searches {
		a.addFlags(command, named(s, "policy", "optimizer", "selector", "budget"))
	}
	return &scenarioFlags{changes: &s.Changes, searches: searches}
}

func (f *scenarioFlags) registerComparison(command *cobra.Command) {
	command.Flags().StringVar(&f.changes.Correction, "correction", "",
		"the `method` of correcting for many tests: none or bonferroni")
	command.Flags().StringVar(&f.changes.Clusters, "clusters", "",
		"the `number` of clusters; by default the tree is cut at its widest gap")
}

// registerDatabase adds --database. The variable does not stand in for it: someone who has set that for their plans
// would find every sweep and study waiting for workers.
func (f *scenarioFlags) registerDatabase(command *cobra.Command, units string) {
	command.Flags().StringVar(&f.database, "database", "",
		"keep the "+units+" in an SQLite file, or share them out through a postgres:// `URL`")
}

// checkOutputs refuses, before the work, a file that cannot be written or that is also the database.
func (f *scenarioFlags) checkOutputs(s *scenario.Scenario, outputs ...string) error {
	return checkBesideDatabase(f.database, s.Inputs, append(outputs, f.samples)...)
}

func (f *scenarioFlags) load(ctx context.Context, path string) (*scenario.Scenario, error) {
	overrides, err := f.changes.Overrides()
	if err != nil {
		return nil, err
	}
	s, err := scenario.Load(ctx, path, overrides...)
	if err != nil || !f.full {
		return s, err
	}
	if len(s.Study.Full) == 0 {
		return nil, fault.At("--full",
			"%s has no study.full; add it with the values to change, as in `full: {study.repeats: 20}`", path)
	}
	return scenario.Load(ctx, path, append(s.Study.Full, overrides...)...)
}
