package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/scenario"
)

// scenarioFlags are the flags that change a scenario.
type scenarioFlags struct {
	sets      []string
	shortcuts []shortcut
	searches  bool   // the command uses an optimizer
	full      bool   // apply study.full first
	samples   string // a file that the command writes besides the usual ones
}

// A shortcut is a flag that sets one path.
type shortcut struct {
	flag, path string
	value      *string
}

func (f *scenarioFlags) register(command *cobra.Command) {
	command.Flags().StringArrayVar(&f.sets, "set", nil,
		"change one value of the scenario, as `path=value`; may be repeated")
	f.shortcut(command, "seed", "run.seed", "the seed of the random numbers, a whole `number`")
}

func (f *scenarioFlags) registerSearch(command *cobra.Command) {
	f.searches = true
	f.shortcut(command, "policy", "search.policies",
		"the policies to search, as a `list` such as min-max,order-up-to; see restock plugin list")
	f.shortcut(command, "optimizer", "search.optimizer", "the optimizer's `name`")
	f.shortcut(command, "selector", "search.selector", "the selector's `name`, or none")
	f.shortcut(command, "budget", "search.budget", "the `replications` for each search, with its selection")
}

func (f *scenarioFlags) registerComparison(command *cobra.Command) {
	f.shortcut(command, "correction", "compare.correction",
		"the `method` of correcting for many tests: none or bonferroni")
	f.shortcut(command, "clusters", "compare.clusters",
		"the `number` of clusters; by default the tree is cut at its widest gap")
}

func (f *scenarioFlags) shortcut(command *cobra.Command, flag, path, usage string) {
	f.shortcuts = append(f.shortcuts, shortcut{"--" + flag, path, command.Flags().String(flag, "", usage)})
}

// overrides returns the shortcuts first, so that --set can add options to a component that one names.
func (f *scenarioFlags) overrides() (overrides []scenario.Override, _ error) {
	for _, s := range f.shortcuts {
		value := *s.value
		if value == "" {
			continue
		}
		if s.flag == "--policy" {
			value = "[" + value + "]"
		}
		overrides = append(overrides, scenario.Override{Flag: s.flag, Path: s.path, Value: value})
	}
	for _, set := range f.sets {
		path, value, ok := strings.Cut(set, "=")
		if !ok {
			return nil, fault.At("--set", "%q has no =; write path=value, as in costs.holding=0.1", set)
		}
		overrides = append(overrides, scenario.Override{Flag: "--set", Path: strings.TrimSpace(path), Value: value})
	}
	return overrides, nil
}

func (f *scenarioFlags) load(path string) (*scenario.Scenario, error) {
	overrides, err := f.overrides()
	if err != nil {
		return nil, err
	}
	s, err := scenario.Load(path, overrides...)
	if err != nil || !f.full {
		return s, err
	}
	if len(s.Study.Full) == 0 {
		return nil, fault.At("--full",
			"%s has no study.full; add it with the values to change, as in `full: {study.repeats: 20}`", path)
	}
	return scenario.Load(path, append(s.Study.Full, overrides...)...)
}
