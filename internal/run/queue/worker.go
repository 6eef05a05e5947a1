package queue

import (
	"cmp"
	"context"
	"crypto/rand"
	"database/sql"
	"encoding/json"
	"errors"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/riverqueue/river"

	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan"
)

const (
	// River's own limits are a minute for a job and an hour before it is rescued. The first would cut
	// off a slow plugin. The second cannot be shorter than the first, so it is only the last resort:
	// a plan finds a dead worker's jobs by their missing heartbeats.
	jobTimeout  = 12 * time.Hour
	rescueAfter = jobTimeout + time.Hour

	heartbeat = 500 * time.Millisecond
	// silence is how long a running job or a worker may go without a heartbeat before it counts as dead.
	silence = 10 * time.Second
)

// A workerState is what a worker publishes with each heartbeat.
type workerState struct {
	Jobs     []int64           // that it is running
	Refusals map[string]string // why it takes no job of a plan, by the plan's id
}

type worker struct {
	river.WorkerDefaults[batch]
	store   *Store
	host    *host.Host
	build   build
	cores   int
	id      string
	client  *river.Client[*sql.Tx]
	refused map[string]string
	planned atomic.Int64

	mutex    sync.Mutex
	planners map[string]*plan.Planner // of the plans whose queues it serves
	running  map[int64]bool
}

func (s *Store) startWorker(ctx context.Context, plugins *host.Host, programs build, cores int) (w *worker, err error) {
	w = &worker{
		store: s, host: plugins, build: programs, cores: cores, id: rand.Text(),
		refused: map[string]string{}, planners: map[string]*plan.Planner{}, running: map[int64]bool{},
	}
	workers := river.NewWorkers()
	river.AddWorker(workers, w)
	w.client, err = river.NewClient(s.driver, &river.Config{
		ID: w.id, Workers: workers, Logger: slog.New(slog.DiscardHandler), PollOnly: true,
		JobTimeout: jobTimeout, RescueStuckJobsAfter: rescueAfter, CompletedJobRetentionPeriod: time.Hour,
		FetchCooldown: 20 * time.Millisecond, FetchPollInterval: 250 * time.Millisecond,
		// River starts only with a queue. Nothing is ever put in this one.
		Queues: map[string]river.QueueConfig{"restock_idle": {MaxWorkers: 1, FetchPollInterval: time.Hour}},
	})
	if err != nil {
		return nil, err
	}
	return w, w.client.Start(ctx)
}

// stop interrupts the jobs, which go back to the queue.
func (w *worker) stop(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
	defer cancel()
	_ = w.client.StopAndCancel(ctx)
	_, _ = w.store.db.ExecContext(ctx, `DELETE FROM restock_workers WHERE id = $1`, w.id)
}

// Work does the jobs of every plan that these programs can do, until the context ends.
func (s *Store) Work(ctx context.Context, plugins *host.Host, cores int) error {
	programs, err := buildOf(plugins)
	if err != nil {
		return err
	}
	w, err := s.startWorker(ctx, plugins, programs, cores)
	if err != nil {
		return err
	}
	defer w.stop(ctx)
	s.log.Info().Msg("the worker is ready, and waits for plans")
	for beat := 0; err == nil; beat++ {
		err = cmp.Or(s.persist(ctx, func() error { return w.attend(ctx, beat) }), pause(ctx, heartbeat))
	}
	if ctx.Err() != nil {
		s.log.Info().Msgf("the worker has stopped, after %d items", w.planned.Load())
		return nil //nolint:nilerr // being told to stop is how a worker ends
	}
	return err
}

// attend joins the plans that are new, leaves those that have ended, and gives a sign of life.
func (w *worker) attend(ctx context.Context, beat int) error {
	open := map[string]string{}
	var id, needs string
	if err := w.store.eachRow(ctx, []any{&id, &needs}, func() error { open[id] = needs; return nil },
		`SELECT id, needs FROM restock_plans WHERE finished = 0`); err != nil {
		return err
	}
	w.mutex.Lock()
	served, state := maps.Clone(w.planners), workerState{slices.Collect(maps.Keys(w.running)), w.refused}
	w.mutex.Unlock()
	for id := range served {
		if _, ok := open[id]; !ok && len(state.Jobs) == 0 {
			if err := w.leave(ctx, id); err != nil {
				return err
			}
		}
	}
	maps.DeleteFunc(w.refused, func(id, _ string) bool { return open[id] == "" })
	for id, needs := range open {
		if served[id] == nil && w.refused[id] == "" {
			if err := w.consider(ctx, id, needs); err != nil {
				return err
			}
		}
	}
	text, _ := json.Marshal(state)
	_, err := w.store.db.ExecContext(ctx,
		`INSERT INTO restock_workers VALUES ($1, $2, $3) ON CONFLICT (id) DO UPDATE SET beat = $2, state = $3`, w.id, beat, string(text))
	return err
}

func (w *worker) consider(ctx context.Context, id, needsText string) error {
	var needs build
	var basis plan.Basis
	var planner *plan.Planner
	err := json.Unmarshal([]byte(needsText), &needs)
	if w.refused[id] = w.build.misfit(needs); err == nil && w.refused[id] == "" {
		var text string
		if err := w.store.db.QueryRowContext(ctx, `SELECT basis FROM restock_plans WHERE id = $1`, id).Scan(&text); err != nil {
			return ignoreNoRows(err) // it has just been deleted
		}
		if err = json.Unmarshal([]byte(text), &basis); err == nil {
			planner, err = plan.NewPlanner(w.host, basis, w.cores)
		}
	}
	if err != nil {
		w.refused[id] = "it cannot read the plan: " + err.Error()
	}
	if w.refused[id] != "" {
		w.store.log.Warn().Msgf("this worker takes no job of the plan %s, because %s", id, w.refused[id])
		return nil
	}
	w.store.log.Info().Msgf("working on the plan %s", id)
	return w.serve(id, planner)
}

func ignoreNoRows(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	}
	return err
}

func (w *worker) serve(id string, planner *plan.Planner) error {
	w.mutex.Lock()
	w.planners[id] = planner
	w.mutex.Unlock()
	// A job uses every core. A second one fills the gap while the first is stored and replaced.
	return w.client.Queues().Add(queueOf(id), river.QueueConfig{MaxWorkers: 2})
}

func (w *worker) leave(ctx context.Context, id string) error {
	if err := w.client.Queues().Remove(ctx, queueOf(id)); err != nil {
		return err
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	delete(w.planners, id)
	return nil
}
