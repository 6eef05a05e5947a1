package queue

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// eachRow runs a query. For each row, it scans the columns into the targets and then calls take.
func (s *Store) eachRow(ctx context.Context, targets []any, take func(), query string, args ...any) error {
	rows, err := s.db.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		take()
	}
	return rows.Err()
}

// A pair is a row of a table that has two columns of text.
type pair [2]string

// pairsPerStatement keeps a statement's parameters well below the limits of both databases.
const pairsPerStatement = 200

// insertPairs inserts rows, and passes over those whose key exists.
func insertPairs(ctx context.Context, tx *sql.Tx, table string, rows []pair) error {
	for chunk := range slices.Chunk(rows, pairsPerStatement) {
		var placeholders []string
		var args []any
		for _, row := range chunk {
			args = append(args, row[0], row[1])
			placeholders = append(placeholders, fmt.Sprintf("($%d, $%d)", len(args)-1, len(args)))
		}
		statement := "INSERT INTO " + table + " VALUES " + strings.Join(placeholders, ", ") + " ON CONFLICT DO NOTHING"
		if _, err := tx.ExecContext(ctx, statement, args...); err != nil {
			return err
		}
	}
	return nil
}

func ignoreNoRows(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	}
	return err
}
