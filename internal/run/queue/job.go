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
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// A batch is a job: some groups of a plan with their data, and the keys of their items' results.
type batch struct {
	Plan string   `json:"plan"`
	Keys []string `json:"keys"`
	// Groups is JSON within a string. River keeps a job as jsonb, in which PostgreSQL refuses some text.
	Groups string `json:"groups"`
}

func (batch) Kind() string { return "restock_batch" }

func queueOf(planID string) string { return "restock_" + planID }

// A batch is some tenths of a second's work. That keeps the queue's share of the time small, and also the work that
// is lost in a crash.
const (
	maxBatchItems   = 200
	maxBatchPeriods = 10_000
)

// batchesOf divides some groups, with a key for each of their items, into jobs.
func batchesOf(planID string, keys []string, groups []catalogue.Group) ([]batch, error) {
	var batches []batch
	for len(groups) > 0 {
		var size, items, periods int
		for ; size < len(groups) && items < maxBatchItems && periods < maxBatchPeriods; size++ {
			members := groups[size].Items
			items += len(members)
			periods += len(members) * len(members[0].Demand)
		}
		text, err := json.Marshal(groups[:size])
		if err != nil {
			return nil, err
		}
		batches = append(batches, batch{Plan: planID, Keys: keys[:items], Groups: string(text)})
		keys = keys[items:]
		groups = groups[size:]
	}
	return batches, nil
}

// NextRetry is soon, because a longer wait would mend nothing: a job waits for the database by itself.
func (*worker) NextRetry(*river.Job[batch]) time.Time { return time.Now().Add(time.Second) }

// Work plans a batch, and stores its answers in the transaction that completes the job.
func (w *worker) Work(ctx context.Context, job *river.Job[batch]) error {
	planner := w.beginJob(job)
	defer w.endJob(job)

	rows, err := planBatch(ctx, planner, job.Args)
	if err == nil {
		err = w.store.retry(ctx, func(ctx context.Context) error {
			return w.store.transact(ctx, func(tx *sql.Tx) error { return w.complete(ctx, tx, job, rows) })
		})
	}
	if ctx.Err() != nil {
		return river.JobSnooze(0) // being stopped costs the job none of its attempts
	}
	if err != nil {
		return fmt.Errorf("a batch failed: %w", err)
	}
	w.planned.Add(int64(len(rows)))
	w.store.log.Debug().Msgf("planned %d items", len(rows))
	return nil
}

// planBatch returns the rows that hold the answers to a batch.
func planBatch(ctx context.Context, planner *plan.Planner, job batch) ([]pair, error) {
	var groups []catalogue.Group
	if err := json.Unmarshal([]byte(job.Groups), &groups); err != nil {
		return nil, err
	}
	answers, err := planner.Plan(ctx, groups, func(int) {})
	if err != nil {
		return nil, err
	}
	rows := make([]pair, len(answers))
	for i, answer := range answers {
		rows[i], err = answerRow(job.Plan, job.Keys[i], answer)
		if err != nil {
			return nil, err
		}
	}
	// Two plans may share items. Inserting in one order keeps their transactions from a deadlock.
	slices.SortFunc(rows, func(a, b pair) int { return cmp.Compare(a[0], b[0]) })
	return rows, nil
}

func (w *worker) complete(ctx context.Context, tx *sql.Tx, job *river.Job[batch], rows []pair) error {
	var err error
	if w.store.shared {
		_, err = river.JobCompleteTx[*riverdatabasesql.Driver](ctx, tx, job)
	} else {
		_, err = river.JobCompleteTx[*riversqlite.Driver](ctx, tx, job)
	}
	if errors.Is(err, river.ErrNotFound) {
		// The job was deleted because its heartbeat stopped. Its answers are still valid, if the plan still exists.
		err = tx.QueryRowContext(ctx, `SELECT 1 FROM restock_plans WHERE id = $1`, job.Args.Plan).Scan(new(int))
	}
	if err != nil {
		return ignoreNoRows(err)
	}
	return insertPairs(ctx, tx, "restock_results", rows)
}
