package queue

import (
	"context"
	"database/sql"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/riverqueue/river/riverdriver/riversqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/database"
	"github.com/restock-sim/restock/internal/output/atomicfile"
)

func (s *Store) openFile(ctx context.Context, path string) error {
	if !s.onlyReads {
		if err := atomicfile.Check(path); err != nil {
			return err
		}
	}
	info, err := os.Stat(path)
	isDevice := err == nil && !info.Mode().IsRegular()
	if isDevice || path == ":memory:" || strings.HasPrefix(path, "file::memory:") {
		return fault.At(flag, "%s would keep nothing; name a file, or leave --database out", path)
	}
	// SQLite opens a file that is protected for reading only. A store that only reads does not ask for that, so that it
	// can still undo the last transaction of a plan that has crashed.
	uri := database.FileURI(path, s.timeouts.lock) + "&_txlock=immediate"
	s.db, err = sql.Open("sqlite", uri)
	if err != nil {
		return err
	}
	s.db.SetMaxOpenConns(1) // SQLite takes one writer at a time
	s.driver = riversqlite.New(s.db)

	var tables, ours int
	const census = `SELECT count(*), count(*) FILTER (WHERE name = 'restock_schema') FROM sqlite_master`
	err = s.db.QueryRowContext(ctx, census).Scan(&tables, &ours)
	if database.SQLiteCode(err) == sqlite3.SQLITE_NOTADB || tables > 0 && ours == 0 {
		return fault.At(path, "is not a database of plans, and is left as it is; name a new file")
	}
	if err == nil {
		err = s.prepareFile(ctx)
	}
	return explainFileError(path, err)
}

const (
	// migrationTries is enough for each step of River's migrations to be lost to another process once.
	migrationTries = 10
	migrationPause = 10 * time.Millisecond
)

// prepareFile allows for two processes that find a new file. Both set out to create its tables, and the slower fails.
func (s *Store) prepareFile(ctx context.Context) error {
	for try := 1; ; try++ {
		err := s.prepare(ctx)
		if err == nil || fault.IsInput(err) || isLocked(err) || try == migrationTries {
			return err
		}
		if err := sleep(ctx, time.Duration(try)*migrationPause); err != nil {
			return err
		}
	}
}

func explainFileError(path string, err error) error {
	switch code := database.SQLiteCode(err); {
	case isLocked(err):
		return fmt.Errorf("%s is busy: another program has locked it; run this again once that has ended", path)
	case code == sqlite3.SQLITE_CORRUPT:
		return fault.At(path, "is damaged, and is left as it is; restore it from a copy, or name a new file")
	case code == sqlite3.SQLITE_CANTOPEN || code == sqlite3.SQLITE_READONLY:
		return fault.At(path, "cannot be opened for writing; check its permissions")
	}
	return err
}

func isLocked(err error) bool {
	return database.SQLiteCode(err) == sqlite3.SQLITE_BUSY || database.SQLiteCode(err) == sqlite3.SQLITE_LOCKED
}
