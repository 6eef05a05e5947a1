package queue

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// doneSQL counts the answers in the batches of a row p of restock_plans.
const doneSQL = `(SELECT CAST(coalesce(sum(done), 0) AS BIGINT) FROM restock_batches WHERE plan = p.id)`

// List returns the plans, the oldest first.
func (s *Store) List(ctx context.Context) ([]result.StoredPlan, error) {
	plans := []result.StoredPlan{}
	if s.format < formatWithPlans {
		return plans, nil
	}
	query := `SELECT id, name, created, items, ` + earlierDoneSQL +
		s.since(formatWithBatches, ` + `+doneSQL+`, kind`, `, 'plan'`) + ` FROM restock_plans p ORDER BY created, id`
	var p result.StoredPlan
	err := eachRow(ctx, s.db, []any{&p.ID, &p.Name, &p.Created, &p.Items, &p.Done, &p.Kind}, func() error {
		plans = append(plans, p)
		return nil
	}, query)
	return plans, err
}

// Find returns the plan of an id that a user has typed.
func (s *Store) Find(ctx context.Context, id string) (result.StoredPlan, error) {
	plans, err := s.List(ctx)
	for _, p := range plans {
		if p.ID == id {
			return p, nil
		}
	}
	return result.StoredPlan{}, cmp.Or(err,
		fault.Field("", "there is no plan %q; `restock plans list` shows their ids", id))
}

// Contents is the work that a database holds of a catalogue's plan.
type Contents struct {
	Basis options.Basis
	// Answers has the items that are done. They know neither the order of the file nor the name of an item that was
	// skipped, so the skipped items come first, and then the planned ones by name.
	Answers []plan.Answer
}

// Read returns the contents of a catalogue's plan, whichever build of restock has stored it.
func (s *Store) Read(ctx context.Context, id string) (*Contents, error) {
	var basis []byte
	if err := s.db.QueryRowContext(ctx, `SELECT basis FROM restock_plans WHERE id = $1`, id).Scan(&basis); err != nil {
		return nil, err
	}
	contents := &Contents{}
	err := json.Unmarshal(basis, &contents.Basis)
	if err != nil {
		return nil, &damaged{id, err}
	}
	contents.Answers, err = s.readEarlierAnswers(ctx, id)
	if err == nil && contents.Answers == nil && s.format >= formatWithBatches {
		var groups [][]plan.Answer
		groups, _, err = readAnswers[[]plan.Answer](ctx, s, id)
		contents.Answers = slices.Concat(groups...)
	}
	slices.SortStableFunc(contents.Answers, func(a, b plan.Answer) int { return cmp.Compare(itemOf(a), itemOf(b)) })
	return contents, err
}

func itemOf(answer plan.Answer) string {
	if answer.Planned == nil {
		return ""
	}
	return answer.Planned.Item
}

// Delete removes some plans and their jobs. Every other plan keeps all its results. It removes none if one is unknown.
func (s *Store) Delete(ctx context.Context, ids ...string) error {
	for _, id := range ids {
		if _, err := s.Find(ctx, id); err != nil {
			return err
		}
	}
	for _, id := range ids {
		if err := s.transact(ctx, func(tx *sql.Tx) error { return deletePlan(ctx, tx, id) }); err != nil {
			return err
		}
		if err := s.deleteJobs(ctx, id); err != nil {
			return err
		}
	}
	return nil
}

func deletePlan(ctx context.Context, tx *sql.Tx, id string) error {
	for _, statement := range []string{
		`DELETE FROM restock_plans WHERE id = $1`, // first, so that this waits for a run that is writing the others
		`DELETE FROM restock_batches WHERE plan = $1`,
		deleteOutputSQL,
		deleteEarlierFailuresSQL,
	} {
		if _, err := tx.ExecContext(ctx, statement, id); err != nil {
			return err
		}
	}
	for _, statement := range []string{
		`DELETE FROM restock_results WHERE key IN (SELECT key FROM restock_plan_items WHERE plan IN ($1, $2))
			AND NOT EXISTS
			(SELECT 1 FROM restock_plan_items i WHERE i.key = restock_results.key AND i.plan NOT IN ($1, $2))`,
		`DELETE FROM restock_plan_items WHERE plan IN ($1, $2)`,
	} {
		if _, err := tx.ExecContext(ctx, statement, id, poolOf(id)); err != nil {
			return err
		}
	}
	return nil
}

// deleteJobs deletes all the jobs of a plan. River's own call would leave those that are running.
func (s *Store) deleteJobs(ctx context.Context, planID string) error {
	_, err := s.db.ExecContext(ctx, `DELETE FROM river_job WHERE queue = $1`, queueOf(planID))
	return err
}
