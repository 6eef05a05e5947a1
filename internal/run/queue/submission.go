package queue

import (
	"context"
	"database/sql"
	"encoding/json"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
)

const (
	// planIDLength is short enough to type, and long enough that no two plans of a database share an id.
	planIDLength = 16
	// jobAttempts allows for one failure that is the worker's own. A second one ends the plan with its error.
	jobAttempts = 2
)

// A submission is one plan, from its registration until it has all its answers.
type submission struct {
	*Store
	kind         Kind
	id, name     string
	items        int
	needs, basis string // JSON
	// lineage is the hash of the kind, the needs and the basis. Within one, equal inputs have equal results.
	lineage string
	poolKey string // "" unless it is a catalogue's
}

// submit stores the units of a task, with the results that the database has for any of them.
func (s *Submitter) submit(ctx context.Context, t task) (*submission, error) {
	needs, err := json.Marshal(t.needs)
	if err != nil {
		return nil, err
	}
	basis, err := json.Marshal(t.basis)
	if err != nil {
		return nil, err
	}
	submitted := &submission{
		Store: s.store, kind: t.kind, name: s.name, needs: string(needs), basis: string(basis), poolKey: s.poolKey,
	}
	for _, u := range t.units {
		submitted.items += u.items
	}
	codec := s.store.codec
	submitted.lineage, err = codec.hash(t.kind, needs, basis)
	if err != nil {
		return nil, err
	}
	batches, err := codec.batchesOf(t.units)
	if err != nil {
		return nil, err
	}
	var keys [][]byte
	for _, b := range batches {
		keys = append(keys, b.keys)
	}
	id, err := codec.hash(submitted.lineage, keys)
	if err != nil {
		return nil, err
	}
	submitted.id = id[:planIDLength]
	return submitted, s.store.retry(ctx, func(ctx context.Context) error { return submitted.register(ctx, batches) })
}

// register records a plan if it is new, and writes those of its batches that lack a result for some unit.
func (s *submission) register(ctx context.Context, batches []batch) error {
	stored, err := s.storedBatches(ctx, s.lineage)
	if err != nil {
		return err
	}
	isFinal := map[batchID]bool{}
	for _, b := range stored {
		isFinal[b.batchID] = b.isFinal
	}
	var ids []batchID
	var open []batch
	for i, b := range batches {
		if id := (batchID{s.id, i}); !isFinal[id] {
			ids = append(ids, id)
			open = append(open, b)
		}
	}
	if len(open) == 0 {
		return nil
	}
	known, err := s.findResults(ctx, stored, open)
	if err != nil {
		return err
	}
	return s.transact(ctx, func(tx *sql.Tx) error {
		if err := s.insertPlan(ctx, tx); err != nil {
			return err
		}
		for i, b := range open {
			if err := s.writeBatch(ctx, tx, ids[i], s.lineage, b, known); err != nil {
				return err
			}
		}
		return nil
	})
}

// insertPlan leaves the plan's row locked, so two runs of one plan take turns.
func (s *submission) insertPlan(ctx context.Context, tx *sql.Tx) error {
	const upsert = `INSERT INTO restock_plans VALUES ($1, $2, $3, $4, $5, $6, 0, $7)
		ON CONFLICT (id) DO UPDATE SET finished = 0`
	created := time.Now().UTC().Format(time.RFC3339)
	_, err := tx.ExecContext(ctx, upsert, s.id, s.name, created, s.items, s.needs, s.basis, string(s.kind))
	if err == nil && s.poolKey != "" {
		const link = `INSERT INTO restock_plan_items VALUES ($1, $2) ON CONFLICT DO NOTHING`
		_, err = tx.ExecContext(ctx, link, poolOf(s.id), s.poolKey)
	}
	return err
}

// enqueue makes a job of each batch that is not done, unless another run of the same plan just has.
func (s *submission) enqueue(ctx context.Context) error {
	return s.transact(ctx, func(tx *sql.Tx) error {
		// This locks the plan's row, so two submitters of one plan take turns here.
		if _, err := tx.ExecContext(ctx, `UPDATE restock_plans SET finished = 0 WHERE id = $1`, s.id); err != nil {
			return err
		}
		anyWaiting := river.NewJobListParams().Queues(queueOf(s.id)).First(1).
			States(rivertype.JobStateAvailable, rivertype.JobStateRetryable, rivertype.JobStateScheduled)
		if waiting, err := s.jobs.JobListTx(ctx, tx, anyWaiting); err != nil || len(waiting.Jobs) > 0 {
			return err
		}
		var jobs []river.InsertManyParams
		options := &river.InsertOpts{Queue: queueOf(s.id), MaxAttempts: jobAttempts}
		id := batchID{Plan: s.id}
		err := eachRow(ctx, tx, []any{&id.Batch}, func() error {
			jobs = append(jobs, river.InsertManyParams{Args: id, InsertOpts: options})
			return nil
		}, `SELECT batch FROM restock_batches WHERE plan = $1 AND done < items ORDER BY batch`, s.id)
		if err == nil && len(jobs) > 0 {
			_, err = s.jobs.InsertManyFastTx(ctx, tx, jobs)
		}
		return err
	})
}

// finish tells the workers that the plan has ended, and clears away its jobs.
func (s *submission) finish(ctx context.Context) error {
	if _, err := s.db.ExecContext(ctx, `UPDATE restock_plans SET finished = 1 WHERE id = $1`, s.id); err != nil {
		return err
	}
	return s.deleteJobs(ctx, s.id)
}
