// Package host finds and starts the plugins, and makes their components look like local ones.
// Whatever a plugin does, the caller gets an answer or an error in bounded time, and no process stays.
package host

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/plugins/sdk"
)

// DefaultTimeout is how long a plugin may stay silent when an answer is due.
const DefaultTimeout = 20 * time.Second

// Config says which plugins to start, and how.
type Config struct {
	Files     []string          // see Find
	Checksums map[string]string // the SHA-256 that a file of each name must have
	Timeout   time.Duration     // 0 is DefaultTimeout; starting may take a quarter of it
	Workers   int               // 0 is one a core
	Log       zerolog.Logger
}

// A Host is the running plugins. Goroutines may share it.
type Host struct {
	config     Config
	processes  []*process
	components []Component
	broken     []error

	busy           sync.RWMutex // see Persist
	failuresInARow atomic.Int64
}

// A Component is a description, and the running plugin that serves it.
type Component struct {
	result.Component
	process *process
}

// Open starts the plugins side by side. One that fails is left out, and Broken says why.
func Open(config Config) *Host {
	config.Timeout = cmp.Or(config.Timeout, DefaultTimeout)
	config.Workers = cmp.Or(config.Workers, runtime.GOMAXPROCS(0))
	h := &Host{config: config}
	processes := make([]*process, len(config.Files))
	failures := make([]error, len(config.Files))
	var starting sync.WaitGroup
	for i, file := range config.Files {
		starting.Go(func() { processes[i], failures[i] = start(file, config) })
	}
	starting.Wait()
	for i, p := range processes {
		if failures[i] != nil {
			h.broken = append(h.broken, failures[i])
			continue
		}
		h.processes = append(h.processes, p)
		for _, component := range p.description.Components {
			described := result.Component{Description: decodeDescription(component), File: p.file}
			h.components = append(h.components, Component{described, p})
		}
	}
	return h
}

// Close ends every plugin.
func (h *Host) Close() {
	var stopping sync.WaitGroup
	for _, p := range h.processes {
		stopping.Go(p.stop)
	}
	stopping.Wait()
}

// Broken returns an error for each plugin that did not start.
func (h *Host) Broken() []error { return h.broken }

// Components returns the components of a kind, in the order in which they were found.
func (h *Host) Components(kind sdk.Kind) []Component {
	return slices.DeleteFunc(slices.Clone(h.components), func(c Component) bool { return c.Kind != kind })
}

// Find returns the one component of a kind and name. Its input errors are about the field "name".
func (h *Host) Find(kind sdk.Kind, name string) (Component, error) {
	var found Component
	var names, files []string
	for _, c := range h.components {
		if c.Kind == kind && c.Name == name {
			found = c
			files = append(files, c.File)
		}
	}
	if len(files) == 1 {
		return found, nil
	}
	for _, c := range h.Components(kind) {
		names = append(names, c.Name)
	}
	switch {
	case len(files) > 1:
		return found, fault.Field("name", "is %q, a %s that several plugins serve: %s; remove or rename all but one",
			name, kind, strings.Join(files, " and "))
	case len(h.broken) > 0 && fault.Nearest(name, names) == "":
		return found, fmt.Errorf("no working plugin serves the %s %q (%s); it may be in one that did not start: %w",
			kind, name, fault.Suggest(name, names), h.broken[0])
	case len(names) == 0:
		return found, fmt.Errorf("no plugin serves any %s; "+
			"keep the restock-plugin-* programs beside restock, or name their folder with --plugin-dir", kind)
	}
	return found, fault.Field("name", "is %q, but there is no such %s; %s", name, kind, fault.Suggest(name, names))
}

// lookUp finds a component and checks its options.
func (h *Host) lookUp(kind sdk.Kind, name string, given sdk.Options) (Component, sdk.Options, error) {
	component, err := h.Find(kind, name)
	if err != nil {
		return component, nil, err
	}
	options, err := sdk.ResolveOptions(component.Options, given)
	return component, options, fault.Under("options", err)
}

// All returns every component: the policies, the optimizers, then the selectors.
func (h *Host) All() []Component {
	return slices.Concat(h.Components(sdk.PolicyKind), h.Components(sdk.OptimizerKind), h.Components(sdk.SelectorKind))
}
