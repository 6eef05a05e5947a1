package cli

import (
	"os"
	"path/filepath"

	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// openHost starts the plugins that can be found, and warns of those that fail. Close it.
func (a *app) openHost(unneeded ...sdk.Kind) (*host.Host, error) {
	files, warnings, err := host.Find(a.pluginDirs)
	if err != nil {
		return nil, err
	}
	a.warn(warnings...)
	plugins, err := a.start(host.Without(files, unneeded...))
	if err != nil {
		return nil, err
	}
	for _, failure := range plugins.Broken() {
		a.warn(failure.Error())
	}
	return plugins, nil
}

func (a *app) start(files []string) (*host.Host, error) {
	config := host.Config{Files: files, Timeout: a.pluginTimeout, Workers: a.workers, Log: a.log}
	pins := a.checksums
	if pins == "" && host.UserFolder() != "" {
		usual := filepath.Join(host.UserFolder(), "checksums")
		if _, err := os.Stat(usual); err == nil {
			pins = usual
		}
	}
	if pins != "" {
		checksums, err := host.ReadChecksums(pins)
		if err != nil {
			return nil, err
		}
		config.Checksums = checksums
	}
	return host.Open(config), nil
}

// unneededKinds returns the kinds of component that a command will not use, so that their plugins need not start.
func unneededKinds(s *scenario.Scenario, searches bool) []sdk.Kind {
	switch {
	case !searches:
		return []sdk.Kind{sdk.OptimizerKind, sdk.SelectorKind}
	case s.Search.Selector.Name == scenario.NoSelector:
		return []sdk.Kind{sdk.SelectorKind}
	}
	return nil
}
