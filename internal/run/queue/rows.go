package queue

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
)

// A querier is a database or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
}

// eachRow runs a query. For each row, it scans the columns into the targets and then calls take.
func eachRow(ctx context.Context, db querier, targets []any, take func() error, query string, args ...any) error {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		if err := take(); err != nil {
			return err
		}
	}
	return rows.Err()
}

func ignoreNoRows(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	}
	return err
}

// write runs a transaction, and repeats it while the database is away.
func (s *Store) write(ctx context.Context, statements func(context.Context, *sql.Tx) error) error {
	return s.retry(ctx, func(ctx context.Context) error {
		return s.transact(ctx, func(tx *sql.Tx) error { return statements(ctx, tx) })
	})
}

// transact runs some statements in one transaction, and commits it unless they fail.
func (s *Store) transact(ctx context.Context, statements func(*sql.Tx) error) error {
	tx, err := s.db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if s.shared {
		// A server that never learns of a lost connection would keep this transaction's locks for hours.
		limit := fmt.Sprintf(`SET LOCAL idle_in_transaction_session_timeout = %d`, s.timeouts.reply.Milliseconds())
		if _, err := tx.ExecContext(ctx, limit); err != nil {
			return err
		}
	}
	if err := statements(tx); err != nil {
		return err
	}
	return tx.Commit()
}
