//go:build unix

package queue

import (
	"context"
	"database/sql"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/core/fault"
)

// execute runs statements on an SQLite file as another program would, and returns the open connection.
func execute(t *testing.T, path, statements string) *sql.DB {
	t.Helper()
	db := must(sql.Open("sqlite", path))
	db.SetMaxOpenConns(1)
	t.Cleanup(func() { _ = db.Close() })
	_, err := db.ExecContext(t.Context(), statements)
	check(t, err)
	return db
}

func TestAFileThatCannotKeepPlansIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("sales.csv", []byte("item,date,quantity\n"), 0o644))
	execute(t, "other.db", "CREATE TABLE customers (name TEXT)")
	openStore(t, "whole.db").Close()
	whole := must(os.ReadFile("whole.db"))
	check(t, os.WriteFile("cut.db", whole[:len(whole)/2], 0o644))
	execute(t, "whole.db", "INSERT INTO restock_schema VALUES (99)")

	for address, want := range map[string]string{
		":memory:":      "would keep nothing",
		"file::memory:": "would keep nothing",
		os.DevNull:      "would keep nothing",
		"sales.csv":     "is not a database of plans",
		"other.db":      "is not a database of plans",
		"cut.db":        "is damaged",
		"whole.db":      "from a newer restock",
		"no/plans.db":   "there is no folder",
	} {
		_, err := Open(t.Context(), address, zerolog.Nop())
		wantError(t, err, want)
		if !fault.IsInput(err) {
			t.Errorf("%s: %v is not an input error", address, err)
		}
	}
}

func TestAFileMayHaveAnyName(t *testing.T) {
	folder := t.TempDir()
	for _, path := range []string{filepath.Join(folder, "50% #1?.db"), "/" + folder + "/plans.db"} {
		openStore(t, path)
		if _, err := os.Stat(path); err != nil {
			t.Error(err)
		}
	}
}

func TestABusyFileIsCalledBusy(t *testing.T) {
	for _, lock := range []string{"BEGIN EXCLUSIVE", "BEGIN IMMEDIATE"} {
		path := newFile(t)
		openStore(t, path).Close()
		execute(t, path, lock)
		_, err := open(t.Context(), path, zerolog.Nop(), shortTimeouts())
		wantError(t, err, "is busy")
	}
}

func TestAStepWaitsForAFileThatBecomesBusy(t *testing.T) {
	path := newFile(t)
	store := openStore(t, path)
	other := execute(t, path, "BEGIN EXCLUSIVE")
	tries := 0
	check(t, store.retry(bounded(t), func(ctx context.Context) error {
		tries++
		_, err := store.List(ctx)
		_ = other.Close()
		return err
	}))
	if tries != 2 {
		t.Errorf("the step was tried %d times", tries)
	}
}

func TestSeveralProcessesMayCreateOneFile(t *testing.T) {
	path := newFile(t)
	var opening sync.WaitGroup
	for range 3 {
		opening.Go(func() {
			store, err := Open(t.Context(), path, zerolog.Nop())
			if err != nil {
				t.Error(err)
				return
			}
			store.Close()
		})
	}
	opening.Wait()
}
