package queue

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"

	"github.com/restock-sim/restock/internal/result"
)

// A Ledger is what a project has done. Each of its lists has the oldest first, and never gets shorter.
type Ledger struct {
	Runs   []Run
	Orders []result.PlacedOrder
}

// A Run is a project's last plan of one day.
type Run struct {
	ID   string `json:"id"`   // it differs between two runs unless they have the same plan, inputs and orders
	Plan string `json:"plan"` // the id of the stored plan
	// Date is the plan's, if it has one, and After the last period of its history.
	Date     string              `json:"date,omitempty"`
	After    string              `json:"after"`
	Settings map[string][]string `json:"settings"`
	Stamps   map[string]string   `json:"stamps"` // of the files of each setting
	Orders   int                 `json:"orders"` // how many had been placed when it was planned
	// Overrides are the buyer's own quantities, by item.
	Overrides map[string]Override `json:"overrides,omitempty"`
}

// An Override is a quantity that the buyer has put in place of the plan's.
type Override struct {
	Quantity float64 `json:"quantity"`
	Proposed float64 `json:"proposed"`
}

// Ledger returns the ledger as it stands.
func (s *Store) Ledger(ctx context.Context) (ledger *Ledger, _ error) {
	ledger = &Ledger{}
	return ledger, s.transact(ctx, func(tx *sql.Tx) error {
		_, runsErr := readList(ctx, tx, "restock_runs", &ledger.Runs)
		_, err := readList(ctx, tx, "restock_orders", &ledger.Orders)
		return cmp.Or(runsErr, err)
	})
}

// ChangeLedger stores all that a function does to the ledger, or nothing. On an SQLite file, no other process writes
// meanwhile. The function must not use the store.
func (s *Store) ChangeLedger(ctx context.Context, change func(*Ledger) error) error {
	return s.transact(ctx, func(tx *sql.Tx) error {
		ledger := &Ledger{}
		writeRuns, err := readList(ctx, tx, "restock_runs", &ledger.Runs)
		if err != nil {
			return err
		}
		writeOrders, err := readList(ctx, tx, "restock_orders", &ledger.Orders)
		if err != nil {
			return err
		}
		if err := change(ledger); err != nil {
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
