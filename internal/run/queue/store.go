// Package queue runs plans, sweeps and studies on the River job engine, over SQLite or PostgreSQL, so that they survive
// a crash and can spread over machines.
//
// A result is stored with a hash of all that it depends on: its own input, the plan's basis and the programs.
// So nothing is done twice, nothing stale is ever found, and a job that runs twice does no harm.
package queue

import (
	"context"
	"database/sql"
	"log/slog"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/internal/input/database"
)

// flag is the one that gives a store's address.
const flag = "--database"

// A Store is a database of plans.
type Store struct {
	db        *sql.DB
	driver    riverdriver.Driver[*sql.Tx]
	jobs      *river.Client[*sql.Tx] // it inserts and reads jobs, and runs none
	codec     codec
	shared    bool // PostgreSQL, where other processes do the work
	onlyReads bool
	format    int // of its tables, or 0 if it has none; it is the latest unless the store only reads
	timeouts  timeouts
	log       zerolog.Logger
}

// timeouts holds every period that a store, its plans and its workers wait for.
type timeouts struct {
	heartbeat time.Duration // between two signs of life of a worker, and between two tries of a failed step
	silence   time.Duration // without a heartbeat, after which a running job or a worker counts as dead
	lock      time.Duration // for an SQLite file that another program has locked
	reply     time.Duration // for the next byte from a server, after which the connection counts as lost
	outage    time.Duration // for a database that is away, after which a plan or a worker gives up
}

func defaultTimeouts() timeouts {
	return timeouts{
		heartbeat: 500 * time.Millisecond,
		silence:   10 * time.Second,
		lock:      30 * time.Second,
		reply:     time.Minute, // a statement on a very large plan may take many seconds before its first byte
		outage:    5 * time.Minute,
	}
}

// Open opens a postgres:// URL or an SQLite file, and creates or upgrades its tables. No error or log
// of the store holds the password of a server.
func Open(ctx context.Context, address string, log zerolog.Logger) (*Store, error) {
	return open(ctx, address, log, defaultTimeouts())
}

// OpenToRead is Open for looking at plans. It leaves the database as it is, in whichever format.
func OpenToRead(ctx context.Context, address string, log zerolog.Logger) (*Store, error) {
	return (&Store{onlyReads: true, timeouts: defaultTimeouts(), log: log}).connect(ctx, address)
}

func open(ctx context.Context, address string, log zerolog.Logger, timeouts timeouts) (*Store, error) {
	return (&Store{timeouts: timeouts, log: log}).connect(ctx, address)
}

func (s *Store) connect(ctx context.Context, address string) (*Store, error) {
	s.shared = database.IsServer(address)
	var err error
	s.codec, err = newCodec()
	if err != nil {
		return nil, err
	}
	if s.shared {
		err = s.openServer(ctx, address)
	} else {
		err = s.openFile(ctx, address)
	}
	if err == nil {
		s.jobs, err = river.NewClient(s.driver, &river.Config{Logger: slog.New(slog.DiscardHandler)})
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Close closes the connections.
func (s *Store) Close() {
	if s.db != nil {
		_ = s.db.Close()
	}
}
