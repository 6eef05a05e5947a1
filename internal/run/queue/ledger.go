package queue

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
)

// This file holds what a project needs of its SQLite store, beyond its plans.

// UseLedger reads a project's runs and orders, calls a function, and stores all that it does to them, or nothing. No
// other process writes meanwhile. The function must not use the store. Without one, this only reads.
func UseLedger[Run, Order any](ctx context.Context, s *Store, runs *[]Run, orders *[]Order, change func() error) error {
	return s.transact(ctx, func(tx *sql.Tx) error {
		writeRuns, err := readList(ctx, tx, "restock_runs", runs)
		if err != nil {
			return err
		}
		writeOrders, err := readList(ctx, tx, "restock_orders", orders)
		if err != nil || change == nil {
			return err
		}
		if err := change(); err != nil {
			return err
		}
		if err := writeRuns(); err != nil {
			return err
		}
		return writeOrders()
	})
}

// readList fills a list from a table, and returns the function that writes back the entries that differ by then.
func readList[Entry any](ctx context.Context, tx *sql.Tx, table string, list *[]Entry) (write func() error, _ error) {
	var stored []string
	var text string
	err := eachRow(ctx, tx, []any{&text}, func() error {
		var entry Entry
		if err := json.Unmarshal([]byte(text), &entry); err != nil {
			return fmt.Errorf("row %d of %s is damaged; restore the database from a copy: %w", len(stored), table, err)
		}
		stored = append(stored, text)
		*list = append(*list, entry)
		return nil
	}, "SELECT content FROM "+table+" ORDER BY place")
	upsert := "INSERT INTO " + table + " VALUES ($1, $2) ON CONFLICT (place) DO UPDATE SET content = excluded.content"
	return func() error {
		for place, entry := range *list {
			text, err := json.Marshal(entry)
			if err == nil && (place >= len(stored) || stored[place] != string(text)) {
				_, err = tx.ExecContext(ctx, upsert, place, string(text))
			}
			if err != nil {
				return err
			}
		}
		return nil
	}, err
}

// Exclusively calls a function while no other process writes to an SQLite store. It must not use the store.
func (s *Store) Exclusively(ctx context.Context, do func() error) error {
	return s.transact(ctx, func(*sql.Tx) error { return do() })
}

// CopyTo writes all of an SQLite store to a new file.
func (s *Store) CopyTo(ctx context.Context, path string) error {
	_, err := s.db.ExecContext(ctx, `VACUUM INTO $1`, path)
	return err
}
