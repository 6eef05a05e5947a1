package queue

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
	"github.com/riverqueue/river/riverdriver/riversqlite"

	"github.com/restock-sim/restock/internal/run/plan"
)

// A batch is a job: some items of a plan with their data, and the keys of their results.
type batch struct {
	Plan  string       `json:"plan"`
	Keys  []string     `json:"keys"`
	Items []*plan.Item `json:"items"`
}

func (batch) Kind() string { return "restock_batch" }

func queueOf(plan string) string { return "restock_" + plan }

// NextRetry is soon: what fails a job is an interrupt, or something that no wait will mend.
func (*worker) NextRetry(*river.Job[batch]) time.Time { return time.Now().Add(time.Second) }

// Work plans a batch, and stores its results in the transaction that completes the job.
func (w *worker) Work(ctx context.Context, job *river.Job[batch]) error {
	w.mutex.Lock()
	planner := w.planners[job.Args.Plan]
	w.running[job.ID] = true
	w.mutex.Unlock()
	defer func() {
		w.mutex.Lock()
		defer w.mutex.Unlock()
		delete(w.running, job.ID)
	}()

	answers, err := planner.Plan(ctx, job.Args.Items, func(int) {})
	rows := make([][2]string, len(answers))
	for i := 0; i < len(answers) && err == nil; i++ {
		var text []byte
		text, err = json.Marshal(answers[i])
		rows[i] = [2]string{job.Args.Keys[i], string(text)}
	}
	// Two plans may share items. Inserting in one order keeps their transactions from a deadlock.
	slices.SortFunc(rows, func(a, b [2]string) int { return cmp.Compare(a[0], b[0]) })
	if err == nil {
		err = w.store.persist(ctx, func() error {
			return w.store.transact(ctx, func(tx *sql.Tx) error { return w.complete(ctx, tx, job, rows) })
		})
	}
	if ctx.Err() != nil {
		return river.JobSnooze(0) // being stopped costs the job none of its attempts
	} else if err != nil {
		return fmt.Errorf("a batch failed: %w", err)
	}
	w.planned.Add(int64(len(rows)))
	w.store.log.Debug().Msgf("planned %d items", len(rows))
	return nil
}

func (w *worker) complete(ctx context.Context, tx *sql.Tx, job *river.Job[batch], rows [][2]string) (err error) {
	if w.store.shared {
		_, err = river.JobCompleteTx[*riverdatabasesql.Driver](ctx, tx, job)
	} else {
		_, err = river.JobCompleteTx[*riversqlite.Driver](ctx, tx, job)
	}
	if errors.Is(err, river.ErrNotFound) {
		// The job was taken for lost. Its results are as good as any, unless the plan is gone.
		err = tx.QueryRowContext(ctx, `SELECT 1 FROM restock_plans WHERE id = $1`, job.Args.Plan).Scan(new(int))
	}
	if err != nil {
		return ignoreNoRows(err)
	}
	return insertRows(ctx, tx, "restock_results", rows)
}
