package database

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/restock-sim/restock/internal/input/typed"
)

type server struct{ conn *pgconn.PgConn }

// OpenServer connects to PostgreSQL.
func OpenServer(ctx context.Context, address string) (*Source, error) {
	name := NameOf(address)
	config, err := Configure(name, address)
	if err != nil {
		return nil, err
	}
	config.RuntimeParams["client_encoding"] = "UTF8"
	conn, err := pgconn.ConnectConfig(ctx, &config.Config)
	if err != nil {
		return nil, ConnectFailure(name, err)
	}
	return &Source{connection: server{conn}, Name: name, System: "PostgreSQL"}, nil
}

// Close ends the connection, and with it the transaction, which is never committed.
func (s server) Close() {
	const patience = 2 * time.Second
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	_ = s.conn.Close(ctx)
	select {
	case <-s.conn.CleanupDone(): // an interrupted query has then been cancelled on the server too
	case <-ctx.Done():
	}
}

func (s server) tablesSQL() string {
	return `SELECT c.oid::regclass::text FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
		WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition AND has_table_privilege(c.oid, 'SELECT')
			AND n.nspname NOT IN ('pg_catalog', 'information_schema')
		ORDER BY c.relpages DESC, 1`
}

// beginReading starts a transaction afresh. Once that has selected anything, the server does not let it become
// writable.
const beginReading = `ROLLBACK; BEGIN READ ONLY; SET LOCAL DateStyle = ISO; SELECT 1`

func (s server) query(ctx context.Context, statement string, to typed.Sink) error {
	if err := s.conn.Exec(ctx, beginReading).Close(); err != nil {
		return serverRefusal(err)
	}
	// The server prepares only a single statement, so none can follow a COMMIT. One without a result, such as DO or
	// COPY, is never run.
	prepared, err := s.conn.Prepare(ctx, "", statement, nil)
	if err != nil {
		return serverRefusal(err)
	}
	if len(prepared.Fields) == 0 {
		return &refusal{reason: onlyReading}
	}
	names := make([]string, len(prepared.Fields))
	for i, field := range prepared.Fields {
		names[i] = field.Name
	}
	if err := to.Columns(names); err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	result := s.conn.ExecPrepared(ctx, "", nil, nil, nil)
	cells := make([]typed.Cell, len(names))
	for result.NextRow() {
		for i, text := range result.Values() {
			cells[i] = serverCell(prepared.Fields[i].DataTypeOID, string(text))
		}
		if err := to.Row(cells); err != nil {
			stop() // rather than wait for the other rows
			_, _ = result.Close()
			return err
		}
	}
	_, err = result.Close()
	return serverRefusal(err)
}

// serverCell reads a value of a type from the text that the server gives it.
func serverCell(of uint32, text string) typed.Cell {
	if text == "" {
		return typed.Cell{}
	}
	switch of {
	case pgtype.BoolOID:
		return typed.Boolean(text == "t")
	case pgtype.Int2OID, pgtype.Int4OID, pgtype.Int8OID, pgtype.NumericOID:
		return typed.Decimal(text)
	case pgtype.Float4OID, pgtype.Float8OID:
		if value, err := strconv.ParseFloat(text, 64); err == nil {
			return typed.Float(value)
		}
	case pgtype.TimestampOID, pgtype.TimestamptzOID:
		// The day and the time are those of the connection's zone, whose offset follows them.
		if moment, err := time.Parse(time.DateTime, text[:min(len(text), len(time.DateTime))]); err == nil {
			return typed.Moment(moment)
		}
	}
	return typed.Cell{Text: text}
}

// serverRefusal returns nil for no error.
func serverRefusal(err error) error {
	refused, answered := errors.AsType[*pgconn.PgError](err)
	switch {
	case err == nil:
		return nil
	case !answered || refused.SeverityUnlocalized != "ERROR":
		return fmt.Errorf("the connection to the database was lost during the query: %w", err)
	case refused.Code == isReadOnly:
		return &refusal{reason: refused.Message + "; " + onlyReading}
	}
	reason := strings.TrimSuffix(refused.Message+". "+refused.Hint, ". ")
	return &refusal{reason: reason, isOfTable: refused.Code == noSuchTable}
}
