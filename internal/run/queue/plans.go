package queue

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// List returns the plans, the oldest first.
func (s *Store) List(ctx context.Context) ([]result.StoredPlan, error) {
	const query = `SELECT id, name, created, items,
		(SELECT count(*) FROM restock_plan_items i WHERE i.plan = p.id AND ` + isAnsweredSQL + `)
		FROM restock_plans p ORDER BY created, id`
	plans := []result.StoredPlan{}
	if s.format < formatWithPlans {
		return plans, nil
	}
	var p result.StoredPlan
	columns := []any{&p.ID, &p.Name, &p.Created, &p.Items, &p.Done}
	err := s.eachRow(ctx, columns, func() { plans = append(plans, p) }, query)
	return plans, err
}

func findPlan(plans []result.StoredPlan, id string) (result.StoredPlan, error) {
	for _, p := range plans {
		if p.ID == id {
			return p, nil
		}
	}
	return result.StoredPlan{}, fault.Field("", "there is no plan %q; `restock plans list` shows their ids", id)
}

// Contents is all that a database holds of one plan.
type Contents struct {
	result.StoredPlan
	Basis options.Basis
	// Answers has the items that are done. The database keeps neither the order of the file nor the name of an item
	// that was skipped, so the skipped items come first, and then the planned ones by name.
	Answers []plan.Answer
}

// Read returns a plan with its answers, whichever build of restock has stored it.
func (s *Store) Read(ctx context.Context, id string) (*Contents, error) {
	plans, err := s.List(ctx)
	if err != nil {
		return nil, err
	}
	listed, err := findPlan(plans, id)
	if err != nil {
		return nil, err
	}
	contents := &Contents{StoredPlan: listed}
	basis, err := s.readBasis(ctx, id)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(basis, &contents.Basis); err != nil {
		return nil, damagedPlan(id, err)
	}
	answers, err := s.readAnswers(ctx, id)
	if err != nil {
		return nil, err
	}
	for _, key := range slices.Sorted(maps.Keys(answers)) {
		contents.Answers = append(contents.Answers, answers[key])
	}
	slices.SortStableFunc(contents.Answers, func(a, b plan.Answer) int { return cmp.Compare(itemOf(a), itemOf(b)) })
	return contents, nil
}

func damagedPlan(id string, cause error) error {
	return fmt.Errorf("the plan %s is damaged; delete it and plan again: %w", id, cause)
}

func itemOf(answer plan.Answer) string {
	if answer.Planned == nil {
		return ""
	}
	return answer.Planned.Item
}

// readBasis returns a plan's basis as JSON.
func (s *Store) readBasis(ctx context.Context, id string) ([]byte, error) {
	var text []byte
	err := s.db.QueryRowContext(ctx, `SELECT basis FROM restock_plans WHERE id = $1`, id).Scan(&text)
	return text, err
}

// Delete removes some plans, their jobs, and the results that no other plan has. It removes none if
// one is unknown.
func (s *Store) Delete(ctx context.Context, ids ...string) error {
	plans, err := s.List(ctx)
	if err != nil {
		return err
	}
	for _, id := range ids {
		if _, err := findPlan(plans, id); err != nil {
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
	for _, statement := range []string{forgetFailuresSQL, deleteOutputSQL} {
		if _, err := tx.ExecContext(ctx, statement, id); err != nil {
			return err
		}
	}
	for _, statement := range []string{
		`DELETE FROM restock_results WHERE key IN (SELECT key FROM restock_plan_items WHERE plan IN ($1, $2))
			AND NOT EXISTS
			(SELECT 1 FROM restock_plan_items i WHERE i.key = restock_results.key AND i.plan NOT IN ($1, $2))`,
		`DELETE FROM restock_plan_items WHERE plan IN ($1, $2)`,
		`DELETE FROM restock_plans WHERE id IN ($1, $2)`,
	} {
		if _, err := tx.ExecContext(ctx, statement, id, poolsOf(id)); err != nil {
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
