package queue

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/database"
)

// maxConnections leaves room for the heartbeat beside two jobs that are being stored and River's own queries.
const maxConnections = 6

func (s *Store) openServer(ctx context.Context, address string) error {
	config, err := database.Configure(flag, address)
	if err != nil {
		return err
	}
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
	s.db.SetMaxIdleConns(maxConnections) // a new connection costs the server more than a job does
	s.db.SetConnMaxIdleTime(s.timeouts.silence)
	s.driver = riverdatabasesql.New(s.db)

	// An address at which no server answers is probably wrong, so that is reported at once. A server that has
	// answered and then goes away is waited for.
	if err := s.db.PingContext(ctx); err != nil {
		if failure := database.ConnectFailure(flag, err); fault.IsInput(failure) || !s.serverWentAway(err) {
			return failure
		}
	}
	err = s.retry(ctx, s.prepare)
	if reason := database.Denial(err); reason != "" {
		return fault.At(flag, "the server refuses: %s; `plans list` and `plans show` need the right to read Restock's "+
			"tables, and the other commands need the right to write too", reason)
	}
	return err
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
