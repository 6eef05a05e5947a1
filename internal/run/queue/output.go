package queue

import (
	"context"
	"database/sql"
	"encoding/json"
	"slices"

	"github.com/restock-sim/restock/internal/result"
)

// partItems keeps each row of a plan's output far below the limits of both databases, and quick to send.
const partItems = 1000

// Keep stores the output of the plan that has just run, so that it can be printed again. Its first part is all but the
// items, which follow.
func (s *Submitter) Keep(ctx context.Context, output *result.PlanOutput) error {
	head := *output
	head.Plan = new(*output.Plan)
	head.Plan.Items = nil
	parts := []any{head}
	for items := range slices.Chunk(output.Plan.Items, partItems) {
		parts = append(parts, items)
	}
	return s.keep(ctx, parts...)
}

// KeepPrinted stores what a sweep or a study has printed, in each format.
func (s *Submitter) KeepPrinted(ctx context.Context, printed map[string]string) error {
	return s.keep(ctx, printed)
}

// keep replaces the output of an earlier run of the same plan.
func (s *Submitter) keep(ctx context.Context, parts ...any) error {
	return s.store.write(ctx, func(ctx context.Context, tx *sql.Tx) error {
		// This locks the plan's row, so two runs of one plan take turns. A plan that has been deleted keeps nothing.
		const lock = `UPDATE restock_plans SET finished = finished WHERE id = $1 RETURNING 1`
		if err := tx.QueryRowContext(ctx, lock, s.planID).Scan(new(int)); err != nil {
			return ignoreNoRows(err)
		}
		if _, err := tx.ExecContext(ctx, deleteOutputSQL, s.planID); err != nil {
			return err
		}
		for i, part := range parts {
			packed, err := s.store.codec.pack(part)
			if err == nil {
				_, err = tx.ExecContext(ctx, `INSERT INTO restock_outputs VALUES ($1, $2, '', $3)`, s.planID, i, packed)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

const deleteOutputSQL = `DELETE FROM restock_outputs WHERE plan = $1`

// Output returns what Keep has stored for a plan, or nil if there is nothing.
func (s *Store) Output(ctx context.Context, id string) (output *result.PlanOutput, _ error) {
	text, parts, err := s.readOutput(ctx, id)
	switch {
	case err != nil:
		return nil, err
	case len(text) > 0:
		err = json.Unmarshal(text, &output)
	case len(parts) > 0:
		err = s.codec.unpack(parts[0], &output)
		for i := 1; i < len(parts) && err == nil; i++ {
			var more result.Plan
			err = s.codec.unpack(parts[i], &more.Items)
			output.Plan.Items = append(output.Plan.Items, more.Items...)
		}
	}
	if err != nil {
		return nil, &damaged{id, err}
	}
	return output, nil
}

// Printed returns what KeepPrinted has stored for a sweep or a study, or nil if there is nothing.
func (s *Store) Printed(ctx context.Context, id string) (printed map[string]string, _ error) {
	_, parts, err := s.readOutput(ctx, id)
	if err != nil || len(parts) == 0 {
		return nil, err
	}
	if err := s.codec.unpack(parts[0], &printed); err != nil {
		return nil, &damaged{id, err}
	}
	return printed, nil
}

// readOutput returns the JSON of a plan that was stored in format 2 or 3, or else the packed parts.
func (s *Store) readOutput(ctx context.Context, id string) (text []byte, parts [][]byte, _ error) {
	if s.format < formatWithOutputs {
		return nil, nil, nil
	}
	query := `SELECT output, ` + s.since(formatWithBatches, `packed`, `NULL`) +
		` FROM restock_outputs WHERE plan = $1 ORDER BY part`
	err := s.retry(ctx, func(ctx context.Context) error {
		text = nil
		parts = nil
		var piece, packed []byte
		return eachRow(ctx, s.db, []any{&piece, &packed}, func() error {
			text = append(text, piece...)
			parts = append(parts, packed)
			return nil
		}, query, id)
	})
	return text, parts, err
}
