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

func (a *app) start(files []string) (_ *host.Host, err error) {
	config := host.Config{Files: files, Timeout: a.pluginTimeout, Workers: a.workers, Log: a.log}
	pins := a.checksums
	if usual := filepath.Join(host.UserFolder(), "checksums"); pins == "" && host.UserFolder() != "" {
		if _, err := os.Stat(usual); err == nil {
			pins = usual
		}
	}
	if pins != "" {
		if config.Checksums, err = host.ReadChecksums(pins); err != nil {
			return nil, err
		}
	}
	return host.Open(config), nil
}

func unneeded(s *scenario.Scenario, searches bool) []sdk.Kind {
	switch {
	case !searches:
		return []sdk.Kind{sdk.OptimizerKind, sdk.SelectorKind}
	case s.Search.Selector.Name == scenario.NoSelector:
		return []sdk.Kind{sdk.SelectorKind}
	}
	return nil
}
