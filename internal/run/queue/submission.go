package queue

import (
	"context"
	"database/sql"
	"encoding/json"
	"slices"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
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
	id, name     string
	needs, basis string // JSON
	poolsKey     string
	groups       []catalogue.Group
	keys         []string // of the items' results, group by group
}

func (s *Submitter) newSubmission(planner *plan.Planner, groups []catalogue.Group) (*submission, error) {
	needs := s.build.neededBy(planner)
	needsText, err := json.Marshal(needs)
	if err != nil {
		return nil, err
	}
	basisText, err := json.Marshal(planner.Basis)
	if err != nil {
		return nil, err
	}
	common := hash(needs, planner.Basis)
	var keys []string
	for _, group := range groups {
		whole := hash(common, group) // an item's result depends on all that it is decided with
		for member := range group.Items {
			keys = append(keys, hash(whole, member))
		}
	}
	return &submission{
		Store: s.store, id: hash(keys)[:planIDLength], name: s.name,
		needs: string(needsText), basis: string(basisText), poolsKey: s.poolsKey, groups: groups, keys: keys,
	}, nil
}

// register records a plan that is new. Of one that has run before, it forgets the failures.
func (s *submission) register(ctx context.Context) error {
	return s.transact(ctx, func(tx *sql.Tx) error {
		const insert = `INSERT INTO restock_plans VALUES ($1, $2, $3, $4, $5, $6, 0) ON CONFLICT DO NOTHING`
		created := time.Now().UTC().Format(time.RFC3339)
		outcome, err := tx.ExecContext(ctx, insert, s.id, s.name, created, len(s.keys), s.needs, s.basis)
		if err != nil {
			return err
		}
		inserted, err := outcome.RowsAffected()
		if err != nil {
			return err
		}
		if inserted == 0 {
			_, err := tx.ExecContext(ctx, forgetFailuresSQL, s.id)
			return err
		}
		rows := []pair{{poolsOf(s.id), s.poolsKey}}
		for _, key := range s.keys {
			rows = append(rows, pair{s.id, key})
		}
		return insertPairs(ctx, tx, "restock_plan_items", rows)
	})
}

// poolsOf returns the name under which a plan's pools are listed, so that they are deleted with it but are no item.
func poolsOf(planID string) string { return planID + "/pools" }

// enqueue makes jobs of the groups that lack an answer, unless another run of the same plan just has.
func (s *submission) enqueue(ctx context.Context) error {
	batches, err := s.unansweredBatches(ctx)
	if err != nil {
		return err
	}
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
		for _, job := range batches {
			options := &river.InsertOpts{Queue: queueOf(s.id), MaxAttempts: jobAttempts}
			if _, err := s.jobs.InsertTx(ctx, tx, job, options); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *submission) unansweredBatches(ctx context.Context) ([]batch, error) {
	answered := map[string]bool{}
	var key string
	const query = `SELECT i.key FROM restock_plan_items i WHERE i.plan = $1 AND ` + isAnsweredSQL
	if err := s.eachRow(ctx, []any{&key}, func() { answered[key] = true }, query, s.id); err != nil {
		return nil, err
	}
	var keys []string
	var groups []catalogue.Group
	rest := s.keys
	for _, group := range s.groups {
		own := rest[:len(group.Items)]
		rest = rest[len(own):]
		if slices.ContainsFunc(own, func(key string) bool { return !answered[key] }) {
			keys = append(keys, own...)
			groups = append(groups, group)
		}
	}
	return batchesOf(s.id, keys, groups)
}

// answers returns the answers in the order of the items, if every item has one.
func (s *submission) answers(ctx context.Context) (answers []plan.Answer, complete bool, _ error) {
	byKey, err := s.readAnswers(ctx, s.id)
	if err != nil {
		return nil, false, err
	}
	for _, key := range s.keys {
		answer, found := byKey[key]
		if !found {
			return nil, false, nil
		}
		answers = append(answers, answer)
	}
	return answers, true, nil
}

// finish tells the workers that the plan has ended, and clears away its jobs.
func (s *submission) finish(ctx context.Context) error {
	if _, err := s.db.ExecContext(ctx, `UPDATE restock_plans SET finished = 1 WHERE id = $1`, s.id); err != nil {
		return err
	}
	return s.deleteJobs(ctx, s.id)
}
