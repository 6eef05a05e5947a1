package queue

import (
	"context"
	"database/sql"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
)

// List returns the plans, the oldest first.
func (s *Store) List(ctx context.Context) ([]result.StoredPlan, error) {
	plans := []result.StoredPlan{}
	var p result.StoredPlan
	err := s.eachRow(ctx, []any{&p.ID, &p.Name, &p.Created, &p.Items, &p.Done}, func() error { plans = append(plans, p); return nil },
		`SELECT id, name, created, items, (SELECT count(*) FROM `+withResults+` WHERE i.plan = p.id) FROM restock_plans p ORDER BY created, id`)
	return plans, err
}

// Delete removes some plans, their jobs, and the results that no other plan has. It removes none if
// one is unknown.
func (s *Store) Delete(ctx context.Context, ids ...string) error {
	plans, err := s.List(ctx)
	for _, id := range ids {
		if err == nil && !slices.ContainsFunc(plans, func(p result.StoredPlan) bool { return p.ID == id }) {
			return fault.Field("", "there is no plan %q; `restock plans list` shows their ids", id)
		}
	}
	for i := 0; i < len(ids) && err == nil; i++ {
		err = s.transact(ctx, func(tx *sql.Tx) error {
			for _, statement := range []string{
				`DELETE FROM restock_results WHERE key IN (SELECT key FROM restock_plan_items WHERE plan IN ($1, $2))
					AND NOT EXISTS (SELECT 1 FROM restock_plan_items i WHERE i.key = restock_results.key AND i.plan NOT IN ($1, $2))`,
				`DELETE FROM restock_plan_items WHERE plan IN ($1, $2)`,
				`DELETE FROM restock_plans WHERE id IN ($1, $2)`,
			} {
				if _, err := tx.ExecContext(ctx, statement, ids[i], poolsOf(ids[i])); err != nil {
					return err
				}
			}
			return nil
		})
		if err == nil {
			err = s.deleteJobs(ctx, ids[i])
		}
	}
	return err
}

// deleteJobs also takes those that are running, which River's own call would leave.
func (s *Store) deleteJobs(ctx context.Context, plan string) error {
	_, err := s.db.ExecContext(ctx, `DELETE FROM river_job WHERE queue = $1`, queueOf(plan))
	return err
}
