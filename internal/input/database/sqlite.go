package database

import (
	"bytes"
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"regexp"
	"strings"
	"time"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/typed"
)

const sqliteMark = "SQLite format 3\x00"

// IsSQLite reports whether content starts as an SQLite file does.
func IsSQLite(content []byte) bool { return bytes.HasPrefix(content, []byte(sqliteMark)) }

// IsSQLiteFile is IsSQLite for a path. It reads nothing from a pipe, where that would be lost.
func IsSQLiteFile(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, int64(len(sqliteMark))))
	return IsSQLite(start)
}

// FileURI returns the name under which SQLite opens a file, and waits so long for another program's lock on it.
// Further parameters follow an &.
func FileURI(path string, patience time.Duration) string {
	escaped := strings.NewReplacer("%", "%25", "?", "%3F", "#", "%23", "//", "/%2F").Replace(path)
	return fmt.Sprintf("file:%s?_pragma=busy_timeout(%d)", escaped, patience.Milliseconds())
}

// SQLiteCode returns the primary result code of an error of SQLite, or 0 for any other error.
func SQLiteCode(err error) int {
	const primaryBits = 0xff // the higher bits give a detail
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return failure.Code() & primaryBits
	}
	return 0
}

type sqliteFile struct {
	pool   *sql.DB
	conn   *sql.Conn
	handle uintptr // SQLite's own, of that connection
}

// OpenFile opens an SQLite file, which messages call by a name. No statement can reach another file.
func OpenFile(ctx context.Context, name, path string) (*Source, error) {
	const patience = 30 * time.Second
	pool, err := sql.Open("sqlite", FileURI(path, patience)+"&mode=ro")
	if err != nil {
		return nil, err
	}
	f := &sqliteFile{pool: pool}
	if err := f.confine(ctx); err != nil {
		f.Close()
		return nil, cmp.Or(ctx.Err(), fault.At(name, "cannot be read: %v", sqliteRefusal(err)))
	}
	return &Source{connection: f, Name: name, System: "SQLite"}, nil
}

// confine lets the connection do nothing but select. A read-only one could still attach other files, and write new
// ones with VACUUM INTO.
func (f *sqliteFile) confine(ctx context.Context) (err error) {
	const longestValue = 64 << 20 // bytes
	f.conn, err = f.pool.Conn(ctx)
	if err != nil {
		return err
	}
	if _, err := sqlite.Limit(f.conn, sqlite3.SQLITE_LIMIT_LENGTH, longestValue); err != nil {
		return err
	}
	return f.conn.Raw(func(driver any) error {
		f.handle = uintptr(reflect.ValueOf(driver).Elem().FieldByName("db").Uint())
		return driver.(sqlite.AuthorizerRegisterer).RegisterAuthorizer(allowOnlyReading)
	})
}

func allowOnlyReading(action sqlite.AuthorizerActionCode, _, _, _, _ string) sqlite.AuthorizerReturnCode {
	switch action {
	case sqlite.AuthSelect, sqlite.AuthRead, sqlite.AuthFunction, sqlite.AuthRecursive:
		return sqlite.AuthorizerOK
	}
	return sqlite.AuthorizerDeny
}

func (f *sqliteFile) Close() {
	if f.conn != nil {
		_ = f.conn.Close()
	}
	_ = f.pool.Close()
}

// tablesSQL puts the tables with dates first, since SQLite does not know their sizes.
func (f *sqliteFile) tablesSQL() string {
	return `SELECT iif(name GLOB '*[^A-Za-z0-9_]*' OR name GLOB '[0-9]*' OR lower(name) IN ('order', 'transaction'),
			'"' || replace(name, '"', '""') || '"', name)
		FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*'
		ORDER BY sql NOT LIKE '%date%', name`
}

func (f *sqliteFile) query(ctx context.Context, statement string, to typed.Sink) error {
	rows, err := f.conn.QueryContext(ctx, statement)
	if err != nil {
		return sqliteRefusal(err)
	}
	defer func() { _ = rows.Close() }()
	defer f.interruptOn(ctx)()
	names, err := rows.Columns()
	if err != nil || len(names) == 0 {
		return &refusal{reason: onlyReading}
	}
	if err := to.Columns(names); err != nil {
		return err
	}
	cells := make([]typed.Cell, len(names))
	targets := make([]any, len(names))
	for i := range targets {
		targets[i] = (*sqliteCell)(&cells[i])
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		if err := to.Row(cells); err != nil {
			return err
		}
	}
	return sqliteRefusal(rows.Err())
}

// interruptOn stops the running statement when a context ends, until the function that it returns is called. The driver
// does so only up to the first row, and offers no way to do it later.
func (f *sqliteFile) interruptOn(ctx context.Context) func() {
	interrupted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		sqlite3.Xsqlite3_interrupt(nil, f.handle) // which only sets a flag
		close(interrupted)
	})
	return func() {
		if !stop() {
			<-interrupted // the handle must outlive the call
		}
	}
}

// sqliteRefusal returns nil for no error.
func sqliteRefusal(err error) error {
	if err == nil {
		return nil
	}
	// A message starts with the general words of its code, and ends with the number.
	reason := regexp.MustCompile(`^SQL logic error: | \(\d+\)( \(\w+\))?$`).ReplaceAllString(err.Error(), "")
	switch code := SQLiteCode(err); {
	case code == sqlite3.SQLITE_AUTH || strings.Contains(reason, "not authorized"):
		reason = onlyReading
	case code == sqlite3.SQLITE_READONLY:
		reason = "SQLite must first recover the file, or keep its log beside it; " +
			"open it once with its own program, or copy it to a folder that can be written"
	}
	return &refusal{reason: reason, isOfTable: strings.Contains(reason, "no such table")}
}

type sqliteCell typed.Cell

func (c *sqliteCell) Scan(value any) error {
	var cell typed.Cell
	switch value := value.(type) {
	case nil:
	case int64:
		cell = typed.Integer(value)
	case float64:
		cell = typed.Float(value)
	case string:
		cell = typed.Bytes([]byte(value))
	case []byte:
		cell = typed.Bytes(value)
	case time.Time:
		cell = typed.Moment(value)
	default:
		cell.Text = fmt.Sprint(value)
	}
	*c = sqliteCell(cell)
	return nil
}
