package reading

import (
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/wording"
)

func (o *Options) queryField() Field {
	// A comment in SQL ends with its line, so the lines must be kept.
	return Field{Name: "query", Value: &o.Query, Repeats: true, hasLines: true,
		Usage: "the `SELECT` that gives the demand from an SQLite file or a postgres:// URL; " +
			"for another table, as in \"stock:SELECT …\""}
}

// queryOf returns the last statement that is given for a kind of table, and the entries of all of them.
func (o *Options) queryOf(kind Kind) (statement string, entries []string) {
	for _, entry := range o.queryField().Values() {
		if text, holds := forKind(entry, kind); holds && (text != entry || kind == Demand) {
			statement = text
			entries = append(entries, entry)
		}
	}
	return statement, entries
}

// queryPrefix returns what a query for a kind of table starts with.
func queryPrefix(kind Kind) string {
	if kind == Demand {
		return ""
	}
	return string(kind) + ":"
}

// QueriesFor gives each query without a prefix to a kind of table, where no demand is read.
func (o *Options) QueriesFor(kind Kind) {
	field := o.queryField()
	entries := field.Values()
	o.Query = ""
	for _, entry := range entries {
		if text, _ := forKind(entry, kind); text == entry {
			entry = queryPrefix(kind) + entry
		}
		field.Add(entry)
	}
}

// checkQueried refuses a query that no table has used.
func (o *Options) checkQueried(applied []string) error {
	for _, entry := range o.queryField().Values() {
		if !slices.Contains(applied, entry) {
			return fault.At("--query", "%q is for a table that is no SQLite file or postgres:// URL; a query is for "+
				"the demand, unless it starts with another kind of table, as in \"stock:SELECT …\"",
				wording.Excerpt(entry))
		}
	}
	return nil
}
