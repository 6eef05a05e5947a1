package queue

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
	"github.com/riverqueue/river/riverdriver/riversqlite"
)

func queueOf(planID string) string { return "restock_" + planID }

// NextRetry is soon, because a longer wait would mend nothing: a job waits for the database by itself.
func (*worker) NextRetry(*river.Job[batchID]) time.Time { return time.Now().Add(time.Second) }

// Work does a batch, and stores its answers in the transaction that completes the job.
func (w *worker) Work(ctx context.Context, job *river.Job[batchID]) error {
	executor := w.beginJob(job)
	defer w.endJob(job)

	answers, items, err := w.doBatch(ctx, executor, job.Args)
	if err == nil {
		err = w.store.write(ctx, func(ctx context.Context, tx *sql.Tx) error {
			return w.complete(ctx, tx, job, answers)
		})
	}
	if ctx.Err() != nil {
		return river.JobSnooze(0) // being stopped costs the job none of its attempts
	}
	if err != nil {
		return fmt.Errorf("a batch failed: %w", err)
	}
	w.done.Add(int64(items))
	w.store.log.Debug().Msgf("a job has done %d items", items)
	return nil
}

// doBatch does the units that lack a result. It returns the answers of all units, and the number of items that are new.
// There are none if the batch has been finished or deleted since its job was made.
func (w *worker) doBatch(ctx context.Context, executor executor, id batchID) (answers []answer, items int, _ error) {
	var packedInputs, packedAnswers []byte
	err := w.store.retry(ctx, func(ctx context.Context) error {
		const query = `SELECT items - done, inputs, answers FROM restock_batches` + whereBatchSQL
		row := w.store.db.QueryRowContext(ctx, query, id.Plan, id.Batch)
		return ignoreNoRows(row.Scan(&items, &packedInputs, &packedAnswers))
	})
	if err != nil || items == 0 {
		return nil, 0, err
	}
	var inputs, lacking [][]byte
	codec := w.store.codec
	if err := cmp.Or(codec.unpack(packedInputs, &inputs), codec.unpack(packedAnswers, &answers)); err != nil {
		return nil, 0, &damaged{id.Plan, err}
	}
	var places []int
	for i, input := range inputs {
		if !answers[i].isResult() {
			lacking = append(lacking, input)
			places = append(places, i)
		}
	}
	fresh, err := executor.do(ctx, lacking)
	for i := range fresh {
		answers[places[i]] = fresh[i]
	}
	return answers, items, err
}

func (w *worker) complete(ctx context.Context, tx *sql.Tx, job *river.Job[batchID], answers []answer) error {
	var err error
	if w.store.shared {
		_, err = river.JobCompleteTx[*riverdatabasesql.Driver](ctx, tx, job)
	} else {
		_, err = river.JobCompleteTx[*riversqlite.Driver](ctx, tx, job)
	}
	if errors.Is(err, river.ErrNotFound) {
		err = nil // the job was deleted because its heartbeat stopped, but its answers are still valid
	}
	if err != nil || answers == nil {
		return err
	}
	packed, err := w.store.codec.pack(answers)
	if err != nil {
		return err
	}
	failed := slices.ContainsFunc(answers, func(a answer) bool { return a.Failed })
	const update = `UPDATE restock_batches SET done = items, failed = $3, inputs = NULL, answers = $4` +
		whereBatchSQL + ` AND done < items`
	_, err = tx.ExecContext(ctx, update, job.Args.Plan, job.Args.Batch, failed, packed)
	return err
}
