package host

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
)

const (
	// attempts bounds the tries at one piece of work.
	attempts = 3
	// maxFailuresInARow is how many pieces may be given up one after another before the plugin itself is to blame.
	maxFailuresInARow = 10
)

// A PluginFailure is a piece of work on which a plugin failed every time. Its text is the same on any machine.
type PluginFailure struct{ last *Failure }

func (f *PluginFailure) Error() string {
	problem, _, _ := strings.Cut(f.last.Problem, " (")
	name := filepath.Base(f.last.File)
	return fmt.Sprintf("the plugin %s failed on it %d times; the last time it %s", name, attempts, problem)
}

// Persist does one of many pieces of work. If a plugin fails on it, it restarts the plugin and tries
// again with nothing else running, so that a piece that only shared a crash succeeds. If it still
// fails, the error is a PluginFailure. Callers that run side by side must use the host only through Persist.
func (h *Host) Persist(work func() error) error {
	h.busy.RLock()
	err := work()
	h.busy.RUnlock()
	return h.retry(err, work)
}

func isFailure(err error) bool {
	_, is := errors.AsType[*Failure](err)
	return is
}

// retry does a piece of work again if its first attempt has ended in a plugin's failure.
func (h *Host) retry(err error, work func() error) error {
	failure, failed := errors.AsType[*Failure](err)
	if failed {
		h.busy.Lock()
		defer h.busy.Unlock()
	}
	for attempt := 1; failed; attempt++ {
		if err := h.restartLost(); err != nil {
			return err
		}
		if attempt == attempts {
			if h.failuresInARow.Add(1) >= maxFailuresInARow {
				return fmt.Errorf("%d items in a row failed: %w", maxFailuresInARow, failure)
			}
			h.config.Log.Warn().Msg(failure.Error())
			return &PluginFailure{failure}
		}
		err = work()
		failure, failed = errors.AsType[*Failure](err)
	}
	h.failuresInARow.Store(0)
	return err
}

// restartLost starts the plugins again that have died or hung.
func (h *Host) restartLost() error {
	for i, old := range h.processes {
		if !old.lost.Load() {
			continue
		}
		old.stop()
		fresh, err := start(old.file, h.config)
		if err != nil {
			return err
		}
		h.processes[i] = fresh
		for j := range h.components {
			if h.components[j].process == old {
				h.components[j].process = fresh
			}
		}
	}
	return nil
}
