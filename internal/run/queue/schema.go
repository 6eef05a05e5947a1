package queue

import (
	"context"
	"database/sql"
	"log/slog"

	"github.com/riverqueue/river/rivermigrate"

	"github.com/restock-sim/restock/core/fault"
)

// migrations returns the statements that take the schema from each version to the next, in SQL that
// both databases read. A released entry never changes.
func migrations() [][]string {
	return [][]string{{
		// needs and basis are JSON; finished is 0 or 1.
		`CREATE TABLE restock_plans (id TEXT PRIMARY KEY, name TEXT NOT NULL, created TEXT NOT NULL, items BIGINT NOT NULL,
			needs TEXT NOT NULL, basis TEXT NOT NULL, finished INTEGER NOT NULL)`,
		// An item's answer as JSON, or the pools of a sample of items.
		`CREATE TABLE restock_results (key TEXT PRIMARY KEY, result TEXT NOT NULL)`,
		`CREATE TABLE restock_plan_items (plan TEXT NOT NULL, key TEXT NOT NULL, PRIMARY KEY (plan, key))`,
		`CREATE INDEX restock_plan_items_by_key ON restock_plan_items (key)`,
		// beat rises while the worker lives; state is JSON.
		`CREATE TABLE restock_workers (id TEXT PRIMARY KEY, beat BIGINT NOT NULL, state TEXT NOT NULL)`,
	}}
}

// migrationLock is an arbitrary number that names Restock's advisory lock in PostgreSQL.
const migrationLock = 0x72657374

func (s *Store) migrate(ctx context.Context) error {
	if s.shared { // a plan and its workers may all start at once
		lock, err := s.db.BeginTx(ctx, nil)
		if err != nil {
			return err
		}
		defer func() { _ = lock.Rollback() }()
		if _, err := lock.ExecContext(ctx, `SELECT pg_advisory_xact_lock($1)`, migrationLock); err != nil {
			return err
		}
	}
	err := s.transact(ctx, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `CREATE TABLE IF NOT EXISTS restock_schema (version INTEGER PRIMARY KEY)`); err != nil {
			return err
		}
		var version int
		if err := tx.QueryRowContext(ctx, `SELECT coalesce(max(version), 0) FROM restock_schema`).Scan(&version); err != nil {
			return err
		}
		steps := migrations()
		if version > len(steps) {
			return fault.At("--database", "has format %d, from a newer restock; this one reads formats up to %d, so upgrade it or name another database", version, len(steps))
		}
		for ; version < len(steps); version++ {
			for _, statement := range steps[version] {
				if _, err := tx.ExecContext(ctx, statement); err != nil {
					return err
				}
			}
			if _, err := tx.ExecContext(ctx, `INSERT INTO restock_schema VALUES ($1)`, version+1); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	migrator, err := rivermigrate.New(s.driver, &rivermigrate.Config{Logger: slog.New(slog.DiscardHandler)})
	if err == nil {
		_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	}
	return err
}
