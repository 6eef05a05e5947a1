package queue

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
)

const (
	// The pause after a poll is this many times as long as the poll took, so that counting the answers of a large
	// plan puts little load on the database.
	pausePerPollTime = 100
	// pollsPerSilence is the fewest polls within the time after which a job counts as dead, so a live one is heard.
	pollsPerSilence = 4
	// heartbeatsBeforeWarning gives the workers time to be seen before a plan says that it has none.
	heartbeatsBeforeWarning = 5
)

// A monitor follows a submission to its end, and replaces the jobs of dead workers.
type monitor struct {
	*submission
	advance     func(int)
	localWorker string // on SQLite, the id of the only worker that can be alive
	began       time.Time
	workers     *roster

	counted   bool                // the answers have been counted at least once
	done      int                 // the items that have an answer
	reported  int                 // how many of them advance has been told of
	lastHeard map[int64]time.Time // when each running job was first seen, or last named in a heartbeat
	warning   string              // the last one about the workers
	failure   error               // it ends the plan
}

func newMonitor(submitted *submission, advance func(int)) *monitor {
	return &monitor{
		submission: submitted, advance: advance, began: time.Now(),
		workers: newRoster(submitted.Store), lastHeard: map[int64]time.Time{},
	}
}

func (m *monitor) untilDone(ctx context.Context) error {
	for {
		began := time.Now()
		err := m.retry(ctx, func(ctx context.Context) error {
			err := m.poll(ctx)
			if err != nil {
				clear(m.lastHeard) // while the database is away, no worker can be heard
			}
			return err
		})
		if err != nil || m.failure != nil || m.done == m.items {
			return errors.Join(err, m.failure)
		}
		pause := max(m.timeouts.heartbeat, pausePerPollTime*time.Since(began))
		if err := sleep(ctx, min(pause, m.timeouts.silence/pollsPerSilence)); err != nil {
			return err
		}
	}
}

// poll counts the answers. If some are missing and no job is left, it enqueues their batches.
func (m *monitor) poll(ctx context.Context) error {
	if m.shared {
		if err := m.checkWorkers(ctx); err != nil {
			return err
		}
	}
	// Jobs are read before answers, so that a job that ends in between does not look lost.
	hasJobs, err := m.checkJobs(ctx)
	if err != nil {
		return err
	}
	if err := m.countAnswers(ctx); err != nil {
		return err
	}
	if !hasJobs && m.done < m.items && m.failure == nil {
		return m.enqueue(ctx)
	}
	return nil
}

func (m *monitor) countAnswers(ctx context.Context) error {
	const query = `SELECT ` + doneSQL + ` FROM restock_plans p WHERE id = $1`
	err := m.db.QueryRowContext(ctx, query, m.id).Scan(&m.done)
	if errors.Is(err, sql.ErrNoRows) {
		m.failure = fmt.Errorf("the %s %s has been deleted", m.kind, m.id)
	} else if err != nil {
		return err
	}
	if !m.counted {
		m.log.Info().Msgf("%s %s: %d of its %d %s are in the database already",
			m.kind, m.id, m.done, m.items, m.kind.Items())
		m.counted = true
	}
	m.advance(max(0, m.done-m.reported))
	m.reported = max(m.reported, m.done)
	return nil
}

// checkJobs deletes the jobs of dead workers, and reports whether any other job is waiting or running.
func (m *monitor) checkJobs(ctx context.Context) (hasJobs bool, _ error) {
	// Of the jobs that wait, one is enough to know.
	const query = `SELECT id, state FROM river_job WHERE queue = $1 AND (state IN ('running', 'discarded') OR id =
		(SELECT max(id) FROM river_job WHERE queue = $1 AND state IN ('available', 'retryable', 'scheduled')))`
	var id int64
	var state rivertype.JobState
	var suspects []int64
	err := eachRow(ctx, m.db, []any{&id, &state}, func() error {
		running := state == rivertype.JobStateRunning
		newlyRunning := running && m.lastHeard[id].IsZero()
		if newlyRunning {
			m.lastHeard[id] = time.Now()
		}
		if newlyRunning || running && m.isSilent(id) || state == rivertype.JobStateDiscarded {
			suspects = append(suspects, id)
		} else {
			hasJobs = true
		}
		return nil
	}, query, queueOf(m.id))
	if err != nil {
		return false, err
	}
	for _, id := range suspects {
		dead, err := m.deleteIfDead(ctx, id)
		if err != nil {
			return false, err
		}
		hasJobs = hasJobs || !dead
	}
	return hasJobs, nil
}

// isSilent reports whether a running job has lost its heartbeat. On SQLite there are none.
func (m *monitor) isSilent(job int64) bool {
	return m.shared && time.Since(m.lastHeard[job]) > m.timeouts.silence
}

// deleteIfDead deletes a job that will never end, and reports whether the job is gone.
func (m *monitor) deleteIfDead(ctx context.Context, id int64) (dead bool, _ error) {
	job, err := m.jobs.JobGet(ctx, id)
	switch {
	case errors.Is(err, river.ErrNotFound):
		return true, nil
	case err != nil:
		return false, err
	case job.State == rivertype.JobStateDiscarded:
		m.failure = errors.New(job.Errors[len(job.Errors)-1].Error)
		return true, m.deleteJobs(ctx, m.id) // so that the next run starts afresh
	case job.State != rivertype.JobStateRunning:
		return false, nil
	case m.isSilent(id):
		m.log.Warn().Msg("a worker has gone silent in the middle of a job, which will be done again")
	case m.shared || job.AttemptedBy[len(job.AttemptedBy)-1] == m.localWorker:
		return false, nil
	}
	// River refuses to delete a job that is running, and would rescue it only after the longest that one may take.
	_, err = m.db.ExecContext(ctx, `DELETE FROM river_job WHERE id = $1 AND state = 'running'`, id)
	return true, err
}

// checkWorkers notes which jobs have a heartbeat, and warns if no worker can do the plan.
func (m *monitor) checkWorkers(ctx context.Context) error {
	living, err := m.workers.refresh(ctx)
	if err != nil {
		return err
	}
	anyAble := false
	refusal := ""
	for _, worker := range living {
		for _, job := range worker.state.Jobs {
			m.lastHeard[job] = worker.lastBeat
		}
		anyAble = anyAble || worker.state.Refusals[m.id] == ""
		refusal = cmp.Or(refusal, worker.state.Refusals[m.id])
	}
	if anyAble {
		m.warning = ""
		return nil
	}
	warning := fmt.Sprintf("no worker is running, so the %s waits; start `restock worker` with the same --database",
		m.kind)
	if refusal != "" {
		warning = fmt.Sprintf("no worker can take the %s, so it waits; one refuses because %s", m.kind, refusal)
	}
	if warning != m.warning && time.Since(m.began) > heartbeatsBeforeWarning*m.timeouts.heartbeat {
		m.log.Warn().Msg(warning)
		m.warning = warning
	}
	return nil
}
