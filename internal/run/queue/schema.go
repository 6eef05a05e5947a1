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
		`CREATE TABLE restock_plans (id TEXT PRIMARY KEY, name TEXT NOT NULL, created TEXT NOT NULL,
			items BIGINT NOT NULL, needs TEXT NOT NULL, basis TEXT NOT NULL, finished INTEGER NOT NULL)`,
		// A catalogue's pool as JSON, and the plans that have it. Before format 4 also the answers: see earlier.go.
		`CREATE TABLE restock_results (key TEXT PRIMARY KEY, result TEXT NOT NULL)`,
		`CREATE TABLE restock_plan_items (plan TEXT NOT NULL, key TEXT NOT NULL, PRIMARY KEY (plan, key))`,
		`CREATE INDEX restock_plan_items_by_key ON restock_plan_items (key)`,
		// beat rises while the worker lives; state is JSON.
		`CREATE TABLE restock_workers (id TEXT PRIMARY KEY, beat BIGINT NOT NULL, state TEXT NOT NULL)`,
	}, {
		// The parts of a plan, in order, make up its output: as JSON before format 4.
		`CREATE TABLE restock_outputs (plan TEXT NOT NULL, part BIGINT NOT NULL, output TEXT NOT NULL,
			PRIMARY KEY (plan, part))`,
	}, {
		// A project's ledger. Each content is JSON, and the places count from 0.
		`CREATE TABLE restock_runs (place BIGINT PRIMARY KEY, content TEXT NOT NULL)`,
		`CREATE TABLE restock_orders (place BIGINT PRIMARY KEY, content TEXT NOT NULL)`,
	}, {
		`ALTER TABLE restock_plans ADD COLUMN kind TEXT NOT NULL DEFAULT 'plan'`,
		// done counts the items with an answer, and failed says that a plugin has failed on some. The inputs and the
		// answers are packed lists with an entry for each unit. The inputs are dropped once all are done.
		`CREATE TABLE restock_batches (plan TEXT NOT NULL, batch BIGINT NOT NULL, lineage TEXT NOT NULL,
			items BIGINT NOT NULL, done BIGINT NOT NULL, failed BOOLEAN NOT NULL, keys BYTEA NOT NULL, inputs BYTEA,
			answers BYTEA NOT NULL, PRIMARY KEY (plan, batch))`,
		`CREATE INDEX restock_batches_by_lineage ON restock_batches (lineage)`,
		`ALTER TABLE restock_outputs ADD COLUMN packed BYTEA`,
	}}
}

// migrationLock is an arbitrary number that names Restock's advisory lock in PostgreSQL.
const migrationLock = 0x72657374

// The first formats that have plans, their outputs, and their batches.
const (
	formatWithPlans   = 1
	formatWithOutputs = 2
	formatWithBatches = 4
)

// since returns an expression that holds from some format on, or for a store of an earlier one, its stand-in.
func (s *Store) since(format int, expression, standIn string) string {
	if s.format < format {
		return standIn
	}
	return expression
}

// prepare learns the format of a store that only reads, and brings any other to the latest.
func (s *Store) prepare(ctx context.Context) error {
	if !s.onlyReads {
		s.format = len(migrations())
		return s.migrate(ctx)
	}
	hasTables := `SELECT count(*) > 0 FROM sqlite_master WHERE name = 'restock_schema'`
	if s.shared {
		hasTables = `SELECT to_regclass('restock_schema') IS NOT NULL`
	}
	var found bool
	err := s.db.QueryRowContext(ctx, hasTables).Scan(&found)
	if found {
		s.format, err = readFormat(s.db.QueryRowContext(ctx, formatSQL))
	}
	return err
}

const formatSQL = `SELECT coalesce(max(version), 0) FROM restock_schema`

// readFormat reads the result of formatSQL, and refuses a format that is too new.
func readFormat(row *sql.Row) (format int, _ error) {
	if err := row.Scan(&format); err != nil {
		return 0, err
	}
	if latest := len(migrations()); format > latest {
		return 0, fault.At(flag, "has format %d, from a newer restock; this one reads formats up to %d, "+
			"so upgrade it or name another database", format, latest)
	}
	return format, nil
}

// migrate creates or upgrades Restock's tables and River's.
func (s *Store) migrate(ctx context.Context) error {
	if !s.shared {
		return s.upgradeAll(ctx)
	}
	// A plan and its workers may all start at once, so they take turns.
	return s.transact(ctx, func(lock *sql.Tx) error {
		if _, err := lock.ExecContext(ctx, `SELECT pg_advisory_xact_lock($1)`, migrationLock); err != nil {
			return err
		}
		return s.upgradeAll(ctx)
	})
}

func (s *Store) upgradeAll(ctx context.Context) error {
	if err := s.transact(ctx, func(tx *sql.Tx) error { return upgradeOwnTables(ctx, tx) }); err != nil {
		return err
	}
	migrator, err := rivermigrate.New(s.driver, &rivermigrate.Config{Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	return err
}

func upgradeOwnTables(ctx context.Context, tx *sql.Tx) error {
	_, err := tx.ExecContext(ctx, `CREATE TABLE IF NOT EXISTS restock_schema (version INTEGER PRIMARY KEY)`)
	if err != nil {
		return err
	}
	version, err := readFormat(tx.QueryRowContext(ctx, formatSQL))
	if err != nil {
		return err
	}
	steps := migrations()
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
}
