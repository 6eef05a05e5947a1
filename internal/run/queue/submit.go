package queue

import (
	"context"
	"strings"

	"github.com/restock-sim/restock/internal/run/host"
)

// A Submitter gets the work of one command done through a store. On SQLite it is also the one worker.
type Submitter struct {
	machine
	name    string
	poolKey string // once a catalogue's pool is known
	planID  string // once the plan has been submitted
}

// Submitter returns the submitter of a plan, which is listed under the given name. With 0 cores it uses all.
func (s *Store) Submitter(plugins *host.Host, name string, cores int) (*Submitter, error) {
	here, err := s.machine(plugins, cores)
	name = strings.ToValidUTF8(name, "\uFFFD") // a file's name may be any bytes, but PostgreSQL takes only text
	return &Submitter{machine: here, name: name}, err
}

// PlanID returns the id of the plan that has run.
func (s *Submitter) PlanID() string { return s.planID }

// drive submits a task, waits until each of its units has an answer, and returns the answers.
func drive[Result any](ctx context.Context, s *Submitter, t task, advance func(int)) ([]Result, error) {
	submitted, err := s.submit(ctx, t)
	if err != nil {
		return nil, err
	}
	s.planID = submitted.id
	monitor := newMonitor(submitted, advance)
	if !s.store.shared {
		w, err := s.startWorker(ctx)
		if err != nil {
			return nil, err
		}
		defer w.stop(ctx)
		err = s.store.retry(ctx, func(ctx context.Context) error { return w.join(ctx, submitted.id, t.local) })
		if err != nil {
			return nil, err
		}
		monitor.localWorker = w.id
	}
	for {
		if err := monitor.untilDone(ctx); err != nil {
			return nil, err
		}
		results, complete, err := readAnswers[Result](ctx, s.store, submitted.id)
		if err != nil {
			return nil, err
		}
		// Answers are missing only if the plan has just been deleted, or another run is trying its failures again.
		if complete {
			return results, s.store.retry(ctx, submitted.finish)
		}
	}
}
