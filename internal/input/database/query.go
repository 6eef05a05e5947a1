package database

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/typed"
)

// A Source is a user's database, open for reading only. The database itself enforces that.
type Source struct {
	connection
	Name   string // what messages call it
	System string // SQLite or PostgreSQL
}

type connection interface {
	// query returns a refusal if the statement is at fault.
	query(ctx context.Context, statement string, to typed.Sink) error
	// tablesSQL lists the tables and views as a statement would name them, the likeliest first.
	tablesSQL() string
	Close()
}

// A refusal is a database's reason not to answer a statement.
type refusal struct {
	reason    string
	isOfTable bool // the statement names one that is not there
}

func (r *refusal) Error() string { return r.reason }

const onlyReading = "a query can only read, so it must be one SELECT"

// Query gives a sink the result of a statement. Without one it asks for one, which it offers with the given prefix.
func (s *Source) Query(ctx context.Context, statement, prefix string, to typed.Sink) error {
	if strings.TrimSpace(statement) == "" {
		return s.askForQuery(ctx, prefix)
	}
	err := s.query(ctx, statement, to)
	refused, ok := errors.AsType[*refusal](err)
	if !ok || ctx.Err() != nil {
		return cmp.Or(ctx.Err(), err)
	}
	asked := question.About(s.Name, "the query fails: %s", refused.reason)
	if refused.isOfTable {
		tables, _ := s.tables(ctx) // the cause is known without them
		asked = asked.MendBy(fault.Suggest("", tables))
	}
	return asked
}

func (s *Source) askForQuery(ctx context.Context, prefix string) error {
	tables, err := s.tables(ctx)
	if err != nil {
		return cmp.Or(ctx.Err(), fault.At(s.Name, "cannot be read: %v", err))
	}
	if len(tables) == 0 {
		return fault.At(s.Name, "is a database without a table that may be read")
	}
	asked := question.About(s.Name, "is a database, so a query must say which rows to read").
		Offer(question.Give("query", prefix+"SELECT * FROM "+tables[0]))
	if len(tables) > 1 {
		asked = asked.Remarking("For another table, %s", fault.Suggest("", tables[1:]))
	}
	return asked
}

func (s *Source) tables(ctx context.Context) ([]string, error) {
	var names firstCells
	err := s.query(ctx, s.tablesSQL(), &names)
	return names, err
}

// firstCells is a sink that keeps the first cell of each row.
type firstCells []string

func (*firstCells) Columns([]string) error { return nil }

func (f *firstCells) Row(cells []typed.Cell) error {
	*f = append(*f, cells[0].Text)
	return nil
}
