// Package queue runs plans on the River job engine, over SQLite or PostgreSQL, so that they survive a
// crash and can spread over machines.
//
// A result is stored under a hash of all that it depends on: the item, the plan's basis and the programs.
// So nothing is planned twice, nothing stale is ever found, and a job that runs twice does no harm.
package queue

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"github.com/rs/zerolog"
	_ "modernc.org/sqlite" // registers the driver

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/atomicfile"
)

// A Store is a database of plans.
type Store struct {
	db     *sql.DB
	driver riverdriver.Driver[*sql.Tx]
	jobs   *river.Client[*sql.Tx] // it only inserts, lists and cancels
	shared bool                   // PostgreSQL, where other processes do the work
	log    zerolog.Logger
}

// IsServer reports whether an address names a database server rather than a file.
func IsServer(address string) bool {
	return strings.Contains(address, "://") || regexp.MustCompile(`(^|\s)(host|dbname|user|password)\s*=`).MatchString(address)
}

// Open opens a postgres:// URL or an SQLite file, and creates or upgrades its tables. No error or log
// of the store holds the address of a server, which may have a password in it.
func Open(ctx context.Context, address string, log zerolog.Logger) (s *Store, err error) {
	s = &Store{shared: IsServer(address), log: log}
	if s.shared {
		err = s.connect(ctx, address)
	} else {
		err = s.openFile(ctx, address)
	}
	if err == nil {
		err = s.migrate(ctx)
	}
	if err == nil {
		s.jobs, err = river.NewClient(s.driver, &river.Config{Logger: slog.New(slog.DiscardHandler)})
	}
	if err != nil && s.db != nil {
		s.Close()
	}
	return s, err
}

func (s *Store) connect(ctx context.Context, address string) error {
	config, err := pgx.ParseConfig(address)
	if parsed, urlErr := url.Parse(address); err != nil || urlErr != nil || !strings.HasPrefix(parsed.Scheme, "postgres") || strings.Contains(parsed.Path+parsed.Fragment, "@") {
		return fault.At("--database", "must be an SQLite file, or a URL such as postgres://user:password@host/name, with any / ? # @ in the password percent-encoded")
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = 10 * time.Second
	}
	s.db = stdlib.OpenDB(*config)
	s.db.SetMaxOpenConns(6)
	s.driver = riverdatabasesql.New(s.db)
	err = s.db.PingContext(ctx)
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && (strings.HasPrefix(refusal.Code, "28") || refusal.Code == "3D000") {
		return fault.At("--database", "the server refuses: %s", refusal.Message)
	} else if err != nil {
		return fmt.Errorf("the database cannot be reached: %w", err)
	}
	return nil
}

func (s *Store) openFile(ctx context.Context, path string) (err error) {
	if err := atomicfile.Check(path); err != nil {
		return err
	}
	name := strings.NewReplacer("%", "%25", "?", "%3F", "#", "%23").Replace(path)
	if s.db, err = sql.Open("sqlite", "file:"+name+"?_txlock=immediate&_pragma=busy_timeout(30000)"); err != nil {
		return err
	}
	s.db.SetMaxOpenConns(1) // SQLite takes one writer at a time
	s.driver = riversqlite.New(s.db)
	var tables, ours int
	err = s.db.QueryRowContext(ctx, `SELECT count(*), count(*) FILTER (WHERE name = 'restock_schema') FROM sqlite_master`).Scan(&tables, &ours)
	if _, statErr := os.Stat(path); statErr == nil && ctx.Err() == nil && (err != nil || tables > 0 && ours == 0) {
		return fault.At(path, "is not a database of plans, and is left as it is; name a new file")
	}
	return err
}

// Close closes the connections.
func (s *Store) Close() { _ = s.db.Close() }

func (s *Store) transact(ctx context.Context, work func(*sql.Tx) error) error {
	tx, err := s.db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if err := work(tx); err != nil {
		return err
	}
	return tx.Commit()
}

// eachRow runs a query, and after scanning each row into the targets, calls a function.
func (s *Store) eachRow(ctx context.Context, targets []any, take func() error, query string, args ...any) error {
	rows, err := s.db.QueryContext(ctx, query, args...)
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

// outage is how long a server may be away, as in a restart, before a plan or a worker gives up.
const outage = 5 * time.Minute

// persist repeats a step that fails, for as long as a server may be away. The step must be safe to repeat.
func (s *Store) persist(ctx context.Context, step func() error) error {
	began := time.Now()
	for attempt := 0; ; attempt++ {
		err := step()
		answered, isAnswer := errors.AsType[*pgconn.PgError](err)
		// The classes of lost connections, rolled-back transactions, shortages and shutdowns may pass.
		if err == nil || !s.shared || time.Since(began) > outage || isAnswer && !strings.Contains("08 40 53 57", answered.Code[:2]) {
			return err
		}
		if attempt == 0 && ctx.Err() == nil {
			s.log.Warn().Msgf("the database is away, so this waits for it: %v", err)
		}
		if err := pause(ctx, 500*time.Millisecond); err != nil {
			return err
		}
	}
}

func pause(ctx context.Context, duration time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(duration):
		return nil
	}
}

// insertRows inserts rows of text, a few hundred to a statement. Those whose key exists are passed over.
func insertRows(ctx context.Context, tx *sql.Tx, table string, rows [][2]string) error {
	for len(rows) > 0 {
		var marks []string
		var args []any
		for ; len(rows) > 0 && len(marks) < 200; rows = rows[1:] {
			args = append(args, rows[0][0], rows[0][1])
			marks = append(marks, fmt.Sprintf("($%d, $%d)", len(args)-1, len(args)))
		}
		if _, err := tx.ExecContext(ctx, "INSERT INTO "+table+" VALUES "+strings.Join(marks, ", ")+" ON CONFLICT DO NOTHING", args...); err != nil {
			return err
		}
	}
	return nil
}
