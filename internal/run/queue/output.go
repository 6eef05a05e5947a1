package queue

import (
	"context"
	"database/sql"
	"encoding/json"
	"unicode/utf8"

	"github.com/restock-sim/restock/internal/result"
)

// partSize keeps each row of a plan's output far below the limits of both databases, and quick to send.
const partSize = 1 << 20

// Keep stores the output of the plan that has just run, so that it can be printed again. It replaces the output of
// an earlier run of the same plan.
func (s *Submitter) Keep(ctx context.Context, output *result.PlanOutput) error {
	text, err := json.Marshal(output)
	if err != nil {
		return err
	}
	return s.store.retry(ctx, func(ctx context.Context) error {
		return s.store.transact(ctx, func(tx *sql.Tx) error { return replaceOutput(ctx, tx, s.planID, text) })
	})
}

func replaceOutput(ctx context.Context, tx *sql.Tx, planID string, text []byte) error {
	// This locks the plan's row, so two runs of one plan take turns. A plan that has been deleted keeps nothing.
	locked, err := tx.ExecContext(ctx, `UPDATE restock_plans SET finished = finished WHERE id = $1`, planID)
	if err != nil {
		return err
	}
	if plans, err := locked.RowsAffected(); plans == 0 {
		return err
	}
	if _, err := tx.ExecContext(ctx, deleteOutputSQL, planID); err != nil {
		return err
	}
	for part := 0; len(text) > 0; part++ {
		end := min(partSize, len(text))
		for end < len(text) && !utf8.RuneStart(text[end]) {
			end--
		}
		const insert = `INSERT INTO restock_outputs VALUES ($1, $2, $3)`
		if _, err := tx.ExecContext(ctx, insert, planID, part, string(text[:end])); err != nil {
			return err
		}
		text = text[end:]
	}
	return nil
}

const deleteOutputSQL = `DELETE FROM restock_outputs WHERE plan = $1`

// Output returns what Keep has stored for a plan, or nil if there is nothing.
func (s *Store) Output(ctx context.Context, id string) (*result.PlanOutput, error) {
	if s.format < formatWithOutputs {
		return nil, nil
	}
	var text []byte
	err := s.retry(ctx, func(ctx context.Context) error {
		text = nil
		var part []byte
		const query = `SELECT output FROM restock_outputs WHERE plan = $1 ORDER BY part`
		return s.eachRow(ctx, []any{&part}, func() { text = append(text, part...) }, query, id)
	})
	if err != nil || text == nil {
		return nil, err
	}
	output := &result.PlanOutput{}
	if err := json.Unmarshal(text, output); err != nil {
		return nil, damagedPlan(id, err)
	}
	return output, nil
}
