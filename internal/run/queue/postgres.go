package queue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"

	"github.com/restock-sim/restock/core/fault"
)

const (
	connectTimeout = 10 * time.Second
	// maxConnections leaves room for the heartbeat beside two jobs that are being stored and River's own queries.
	maxConnections = 6
)

// PostgreSQL's error codes, and one class of them.
const (
	notAuthorizedClass = "28"
	noSuchDatabase     = "3D000"
)

func (s *Store) openServer(ctx context.Context, address string) error {
	config, err := pgx.ParseConfig(address)
	if err != nil || !isUnambiguousURL(address) {
		return fault.At("--database", "must be an SQLite file, or a URL such as postgres://user:password@host/name, "+
			"with any / ? # @ in the password percent-encoded (@ is %%40)")
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTimeout)
	dial := config.DialFunc
	config.DialFunc = func(ctx context.Context, network, address string) (net.Conn, error) {
		connection, err := dial(ctx, network, address)
		if err != nil {
			return nil, err
		}
		return &boundedConn{Conn: connection, limit: s.timeouts.reply}, nil
	}
	s.db = stdlib.OpenDB(*config)
	s.db.SetMaxOpenConns(maxConnections)
	s.driver = riverdatabasesql.New(s.db)

	// An address at which no server answers is probably wrong, so that is reported at once. A server that has
	// answered and then goes away is waited for.
	if err := s.db.PingContext(ctx); err != nil && !s.serverWentAway(err) {
		return connectFailure(err)
	}
	return s.retry(ctx, s.migrate)
}

// serverWentAway reports whether the error of a first connection shows that a server was there.
func (s *Store) serverWentAway(err error) bool {
	_, answered := errors.AsType[*pgconn.PgError](err)
	_, connecting := errors.AsType[*pgconn.ConnectError](err)
	if answered || !connecting {
		return s.isOutage(err)
	}
	if network, ok := errors.AsType[*net.OpError](err); ok {
		return network.Op != "dial" && !network.Timeout()
	}
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
}

func connectFailure(err error) error {
	refusal, answered := errors.AsType[*pgconn.PgError](err)
	if answered && (strings.HasPrefix(refusal.Code, notAuthorizedClass) || refusal.Code == noSuchDatabase) {
		return fault.At("--database", "the server refuses: %s", refusal.Message)
	}
	return fmt.Errorf("the database cannot be reached: %w", err)
}

// A boundedConn closes itself if a read or a write waits too long. That bounds every query, even those that River
// makes without a deadline. It uses a timer because pgx needs the connection's deadlines to cancel queries.
type boundedConn struct {
	net.Conn
	limit time.Duration
}

func (c *boundedConn) Read(buffer []byte) (int, error)  { return c.bound(c.Conn.Read, buffer) }
func (c *boundedConn) Write(buffer []byte) (int, error) { return c.bound(c.Conn.Write, buffer) }

func (c *boundedConn) bound(transfer func([]byte) (int, error), buffer []byte) (int, error) {
	timer := time.AfterFunc(c.limit, func() { _ = c.Close() })
	count, err := transfer(buffer)
	if !timer.Stop() && err != nil {
		err = fmt.Errorf("the server has been silent for %v", c.limit)
	}
	return count, err
}
