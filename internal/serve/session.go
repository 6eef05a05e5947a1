package serve

import (
	"context"
	"net/http"
	"sync"

	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// A session is all that the user has done on the page. It lives in the server, so that a reload loses nothing.
type session struct {
	Config
	ctx  context.Context // ends with the server
	jobs sync.WaitGroup

	// inspecting is held, before mutex, while the plugins of the plan are in use or being closed.
	inspecting sync.Mutex

	mutex       sync.Mutex // guards all that follows. A map or a slice is replaced, and never changed.
	draft       draft
	uploads     uploads
	uploadCount int // rises with every upload, even of a name that is known
	job         job
	plan        *keptPlan
	report      []byte // of the last scenario that ran
}

// A draft is what the user has typed and chosen.
type draft struct {
	Form     form          `json:"flags"`
	Scenario scenarioDraft `json:"scenario"`
}

func newSession(ctx context.Context, config Config, folder string) *session {
	return &session{
		Config: config, ctx: ctx, uploads: uploads{folder: folder, names: []string{}},
		draft: draft{Form: form{}, Scenario: scenarioDraft{Text: config.Scenario}},
	}
}

// close waits for the job to stop, and ends the plugins.
func (s *session) close() {
	_, _ = s.cancelJob(nil)
	s.jobs.Wait()
	s.replacePlan(nil)
}

// inputs returns the draft, and the files that it may use.
func (s *session) inputs() (draft, uploads) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.draft, s.uploads
}

// setup returns what the page offers, which never changes.
func (s *session) setup(*http.Request) (any, error) {
	return map[string]any{
		"settings": new(settings.Settings).Where(isOnPage), "components": s.Components,
		"maxFileBytes": table.MaxFileBytes,
	}, nil
}

func (s *session) state(*http.Request) (any, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return map[string]any{
		"draft": s.draft, "uploads": s.uploads.names, "job": s.job, "hasPlan": s.plan != nil,
		"hasReport": s.report != nil, "isPlanStale": s.plan != nil && s.plan.isStale(s.draft.Form, s.uploadCount),
	}, nil
}

func (s *session) keepDraft(r *http.Request) (any, error) {
	typed := draft{Form: form{}}
	if err := decode(r, &typed); err != nil {
		return nil, err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.draft = typed
	return nil, nil
}
