package queue

import (
	"cmp"
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"log/slog"
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/restock-sim/restock/internal/run/host"
)

const (
	// River's own limits are a minute for a job and an hour before it is rescued. The first would cut
	// off a slow plugin. The second cannot be shorter than the first, so it is only the last resort:
	// a plan finds a dead worker's jobs by their missing heartbeats.
	jobTimeout  = 12 * time.Hour
	rescueAfter = jobTimeout + time.Hour

	// River's default of 100 ms between two fetches would leave the cores idle after a short job.
	fetchCooldown = 20 * time.Millisecond
)

// A machine is what this process can work with.
type machine struct {
	store *Store
	host  *host.Host
	build build
	cores int
}

func (s *Store) machine(plugins *host.Host, cores int) (machine, error) {
	programs, err := buildOf(plugins)
	return machine{s, plugins, programs, cmp.Or(cores, runtime.GOMAXPROCS(0))}, err
}

// A worker runs the jobs of the plans that it has joined.
type worker struct {
	river.WorkerDefaults[batchID]
	machine
	id     string
	client *river.Client[*sql.Tx]
	done   atomic.Int64 // items

	mutex   sync.Mutex
	joined  map[string]*joinedPlan // by the name of the plan's queue
	running map[int64]bool         // by the job's id
}

type joinedPlan struct {
	id         string
	executor   executor
	jobs       int       // those that are running
	lastActive time.Time // when River last asked for its jobs, or one of them ended
}

func (m machine) startWorker(ctx context.Context) (*worker, error) {
	s := m.store
	w := &worker{machine: m, id: rand.Text(), joined: map[string]*joinedPlan{}, running: map[int64]bool{}}
	workers := river.NewWorkers()
	river.AddWorker(workers, w)
	err := s.retry(ctx, func(context.Context) error {
		client, err := river.NewClient(s.driver, &river.Config{
			ID:                          w.id,
			Workers:                     workers,
			Hooks:                       []rivertype.Hook{river.HookMetricEmitFunc(w.noteFetch)},
			Logger:                      slog.New(slog.DiscardHandler),
			PollOnly:                    true,
			JobTimeout:                  jobTimeout,
			RescueStuckJobsAfter:        rescueAfter,
			CompletedJobRetentionPeriod: time.Hour,
			FetchCooldown:               fetchCooldown,
			FetchPollInterval:           max(fetchCooldown, s.timeouts.heartbeat/2),
			// River starts only with a queue. Nothing is ever put in this one.
			Queues: map[string]river.QueueConfig{"restock_idle": {MaxWorkers: 1, FetchPollInterval: time.Hour}},
		})
		if err != nil {
			return err
		}
		w.client = client
		return client.Start(ctx) // the client lives as long as its context, so that cannot be the one of a retry
	})
	return w, err
}

// stop interrupts the jobs, which go back to the queue.
func (w *worker) stop(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), w.store.timeouts.silence)
	defer cancel()
	_ = w.client.StopAndCancel(ctx)
	_, _ = w.store.db.ExecContext(ctx, `DELETE FROM restock_workers WHERE id = $1`, w.id)
}

// join starts to take the jobs of a plan. If it fails, it can be called again.
func (w *worker) join(ctx context.Context, planID string, executor executor) error {
	w.mutex.Lock()
	w.joined[queueOf(planID)] = &joinedPlan{id: planID, executor: executor, lastActive: time.Now()}
	w.mutex.Unlock()
	if err := w.client.Queues().Add(queueOf(planID), river.QueueConfig{MaxWorkers: executor.jobsAtOnce}); err != nil {
		// River keeps a queue that it has failed to start, and would refuse to add it again.
		return errors.Join(err, w.leave(ctx, planID))
	}
	return nil
}

func (w *worker) leave(ctx context.Context, planID string) error {
	if err := w.client.Queues().Remove(ctx, queueOf(planID)); err != nil {
		return err
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	delete(w.joined, queueOf(planID))
	return nil
}

// noteFetch records that River has asked the database for the jobs of a queue.
func (w *worker) noteFetch(_ context.Context, event *rivertype.HookMetricEmitParams) {
	fetch, ok := event.Metric.(*rivertype.JobGetAvailableCountMetric)
	if !ok {
		return
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if joined := w.joined[fetch.Queue]; joined != nil {
		joined.lastActive = time.Now()
	}
}

func (w *worker) beginJob(job *river.Job[batchID]) executor {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.running[job.ID] = true
	w.joined[job.Queue].jobs++
	return w.joined[job.Queue].executor
}

func (w *worker) endJob(job *river.Job[batchID]) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	delete(w.running, job.ID)
	w.joined[job.Queue].jobs--
	w.joined[job.Queue].lastActive = time.Now()
}

func (w *worker) runningJobs() []int64 {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return slices.Collect(maps.Keys(w.running))
}

// joinedPlans returns a copy of the state of each plan that the worker has joined, by the plan's id.
func (w *worker) joinedPlans() map[string]joinedPlan {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	plans := map[string]joinedPlan{}
	for _, joined := range w.joined {
		plans[joined.id] = *joined
	}
	return plans
}
