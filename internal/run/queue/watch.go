package queue

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
)

// A watch follows a submission to its end. It times heartbeats by its own clock, since the machines' may differ.
type watch struct {
	*submission
	advance func(int)
	own     string // on SQLite, the id of the only worker that can be alive
	began   time.Time
	done    int

	alive   map[int64]time.Time // when each running job was first seen, or last vouched for
	workers map[string]*sighting
	said    string // the last warning about the workers
	outcome error  // that ends the plan
}

type sighting struct {
	beat  int64
	first time.Time // when it was first seen
	moved time.Time // when the beat last rose
}

func (w *watch) untilDone(ctx context.Context) error {
	for {
		began := time.Now()
		if err := w.persist(ctx, func() error { return w.look(ctx) }); err != nil || w.outcome != nil || w.done == len(w.keys) {
			return errors.Join(err, w.outcome)
		}
		// Counting a large plan takes a while, and must stay a small part of the database's work.
		if err := pause(ctx, min(max(heartbeat, 100*time.Since(began)), silence/4)); err != nil {
			return err
		}
	}
}

func (w *watch) look(ctx context.Context) (err error) {
	defer func() {
		if err != nil {
			clear(w.alive) // while the database is away, no worker can be heard
		}
	}()
	// Jobs come before results here, so that one that ends in between does not look lost.
	live, err := w.checkJobs(ctx)
	if err != nil {
		return err
	}
	var done, plans int
	if err := w.db.QueryRowContext(ctx, `SELECT (SELECT count(*) FROM `+withResults+` WHERE i.plan = $1), (SELECT count(*) FROM restock_plans WHERE id = $1)`,
		w.id).Scan(&done, &plans); err != nil {
		return err
	}
	if plans == 0 {
		w.outcome = fmt.Errorf("the plan %s has been deleted", w.id)
	}
	if w.done < 0 {
		w.log.Info().Msgf("plan %s: %d of its %d items are in the database already", w.id, done, len(w.keys))
	}
	w.advance(max(0, done-max(0, w.done)))
	if w.done = done; live || done == len(w.keys) || w.outcome != nil {
		return nil
	}
	return w.enqueue(ctx)
}

func (s *submission) waiting() *river.JobListParams {
	return river.NewJobListParams().Queues(queueOf(s.id)).States(rivertype.JobStateAvailable, rivertype.JobStateRetryable, rivertype.JobStateScheduled).First(1)
}

// checkJobs removes the jobs of dead workers, and reports whether any other is waiting or running.
// What the dead had is enqueued again once there is none.
func (w *watch) checkJobs(ctx context.Context) (live bool, _ error) {
	if err := w.checkWorkers(ctx); err != nil {
		return false, err
	}
	// Only the ids are wanted here; River's own list would fetch every job's data each time.
	var id int64
	var state rivertype.JobState
	var suspects []int64
	err := w.eachRow(ctx, []any{&id, &state}, func() error {
		if state == rivertype.JobStateRunning && w.alive[id].IsZero() {
			w.alive[id], suspects = time.Now(), append(suspects, id)
		} else if state == rivertype.JobStateDiscarded || state == rivertype.JobStateRunning && w.shared && time.Since(w.alive[id]) > silence {
			suspects = append(suspects, id)
		} else {
			live = true
		}
		return nil
	}, `SELECT id, state FROM river_job WHERE queue = $1 AND state NOT IN ('completed', 'cancelled')`, queueOf(w.id))
	for i := 0; i < len(suspects) && err == nil; i++ {
		var dead bool
		dead, err = w.examine(ctx, suspects[i])
		live = live || !dead
	}
	return live, err
}

// examine reports whether a job will never end. It takes such a job out of the plan.
func (w *watch) examine(ctx context.Context, id int64) (dead bool, _ error) {
	job, err := w.jobs.JobGet(ctx, id)
	switch {
	case errors.Is(err, river.ErrNotFound):
		return true, nil
	case err != nil:
		return false, err
	case job.State == rivertype.JobStateDiscarded:
		w.outcome = errors.New(job.Errors[len(job.Errors)-1].Error)
		return true, w.deleteJobs(ctx, w.id) // so that the next run starts afresh
	case job.State != rivertype.JobStateRunning:
		return false, nil
	case w.shared && time.Since(w.alive[id]) <= silence || !w.shared && job.AttemptedBy[len(job.AttemptedBy)-1] == w.own:
		return false, nil
	}
	if w.shared {
		w.log.Warn().Msg("a worker has gone silent in the middle of a job, which will be done again")
	}
	// River refuses to delete a job that is running, and would rescue it only after the longest that one may take.
	_, err = w.db.ExecContext(ctx, `DELETE FROM river_job WHERE id = $1 AND state = 'running'`, id)
	return true, err
}

// checkWorkers notes which jobs have a heartbeat, and says so if no worker can do the plan.
func (w *watch) checkWorkers(ctx context.Context) error {
	if !w.shared {
		return nil
	}
	var id, text, refusal string
	var beat int64
	able := false
	err := w.eachRow(ctx, []any{&id, &beat, &text}, func() error {
		seen := cmp.Or(w.workers[id], &sighting{beat: beat, first: time.Now()})
		var state workerState
		if w.workers[id] = seen; json.Unmarshal([]byte(text), &state) != nil {
			return nil //nolint:nilerr // a worker that this version cannot read is of no use to it
		}
		if seen.beat != beat {
			seen.beat, seen.moved = beat, time.Now()
			for _, job := range state.Jobs {
				w.alive[job] = seen.moved
			}
		}
		if time.Since(seen.moved) <= silence {
			able, refusal = able || state.Refusals[w.id] == "", cmp.Or(refusal, state.Refusals[w.id])
		}
		return nil
	}, `SELECT id, beat, state FROM restock_workers`)
	if err == nil {
		err = w.forgetDead(ctx)
	}

	warning := "no worker is running, so the plan waits; start `restock worker` with the same --database"
	if refusal != "" {
		warning = "no worker can take the plan, so it waits; one refuses because " + refusal
	}
	if err == nil && !able && warning != w.said && time.Since(w.began) > 5*heartbeat {
		w.log.Warn().Msg(warning)
		w.said = warning
	} else if able {
		w.said = ""
	}
	return err
}

// forgetDead removes the rows of the workers that were killed. One that is only slow writes its own again.
func (w *watch) forgetDead(ctx context.Context) error {
	for id, seen := range w.workers {
		if min(time.Since(seen.first), time.Since(seen.moved)) > silence {
			if _, err := w.db.ExecContext(ctx, `DELETE FROM restock_workers WHERE id = $1 AND beat = $2`, id, seen.beat); err != nil {
				return err
			}
			delete(w.workers, id)
		}
	}
	return nil
}
