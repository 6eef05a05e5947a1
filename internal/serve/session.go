package serve

import (
	"context"
	"net/http"
	"slices"
	"sync"

	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/run/plan/settings"
	"github.com/restock-sim/restock/internal/run/project"
)

// A session is what the page has open. All that is to last lies in the project, which other processes may change too.
type session struct {
	Config
	ctx     context.Context // ends with the server
	scratch string          // the folder of the project that has not been saved
	jobs    sync.WaitGroup

	// inspecting is held, before mutex, while the plugins of the plan are in use or being closed.
	inspecting sync.Mutex
	storing    sync.Mutex // is held while an upload is given its name

	mutex    sync.Mutex // guards all that follows. A map or a slice is replaced, and never changed.
	desk     desk
	opened   []*project.Project // they stay open, since a request may still be using an earlier one
	scenario scenarioDraft
	job      job
	plan     *keptPlan
	report   []byte // of the last scenario that ran
}

// A desk is the open project, and the files that have been uploaded to it.
type desk struct {
	*project.Project
	uploads []string
}

// A draft is what the user has typed and chosen. What it leaves out stays as it is, so that two tabs can both edit.
type draft struct {
	Form     form           `json:"flags"`
	Buyer    *string        `json:"buyer"`
	Scenario *scenarioDraft `json:"scenario"`
}

// close waits for the job to stop, and ends the plugins.
func (s *session) close() {
	_, _ = s.cancelJob(nil)
	s.jobs.Wait()
	s.replacePlan(nil)
	for _, p := range s.opened {
		p.Close()
	}
}

func (s *session) current() desk {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.desk
}

// readable returns the files that a scenario may name.
func (d desk) readable() []string {
	names := slices.Clone(d.uploads)
	if file, err := d.File(); err == nil {
		names = append(names, pathsOf(file)...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// setup returns what the page offers, which never changes.
func (s *session) setup(*http.Request) (any, error) {
	return map[string]any{
		"settings": new(settings.Settings).Where(isOnPage), "components": s.Components,
		"maxFileBytes": table.MaxFileBytes, "home": s.Home,
	}, nil
}

func (s *session) state(r *http.Request) (any, error) {
	s.mutex.Lock()
	desk, kept, scenario := s.desk, s.plan, s.scenario
	state := map[string]any{"job": s.job, "hasPlan": kept != nil, "hasReport": s.report != nil}
	s.mutex.Unlock()
	file, err := desk.File()
	if err != nil {
		state["damage"] = err.Error()
		file = &project.File{}
	}
	ledger, err := desk.Ledger(r.Context())
	if err != nil {
		return nil, err
	}
	state["draft"] = draft{formOf(file), &file.Buyer, &scenario}
	state["uploads"] = desk.readable()
	state["hasPlanned"] = len(ledger.Runs) > 0
	state["recent"] = s.recent()
	if desk.Folder != s.scratch {
		state["folder"] = desk.Folder
	}
	if kept != nil {
		state["version"] = kept.version(ledger)
		state["isPlanStale"] = kept.checkFresh(desk.Project, ledger) != nil
	}
	return state, nil
}

func (s *session) keepDraft(r *http.Request, typed draft) (any, error) {
	s.mutex.Lock()
	desk := s.desk
	if typed.Scenario != nil {
		s.scenario = *typed.Scenario
	}
	s.mutex.Unlock()
	if len(typed.Form) == 0 && typed.Buyer == nil {
		return nil, nil
	}
	return nil, desk.Edit(r.Context(), func(file *project.File) error {
		if typed.Buyer != nil {
			file.Buyer = *typed.Buyer
		}
		return typed.Form.applyTo(file, desk.uploads)
	})
}
