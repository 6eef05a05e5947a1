// Package reading owns what the readers of all kinds of table share: the options, the roles that columns
// are given, and the account of how a file was read.
package reading

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/filldown"
	"github.com/restock-sim/restock/internal/input/join"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/input/textfile"
	"github.com/restock-sim/restock/internal/input/wording"
)

// A Reader gives the columns of a table their roles, and keeps the account of how it is read.
type Reader struct {
	*profile.Columns
	Kind    Kind
	Options Options
	Account Account

	ctx          context.Context // of the one reading that the reader serves
	roles        []string        // by column; empty while it has none
	isFiltered   map[int]bool
	namedColumns []NamedColumn
	namedByUser  map[string][]int // by the name of a role
}

// ignoredRole is the role of the columns of --ignore-columns.
const ignoredRole = "ignored"

// Open reads a table of one kind, and leaves out the rows and columns that the options exclude.
func Open(ctx context.Context, path string, kind Kind, options Options) (*Reader, error) {
	if err := options.normalize(kind); err != nil {
		return nil, err
	}
	query, queries := options.queryOf(kind)
	t, err := table.Read(ctx, path, table.Options{
		Folder:        textfile.Folder(options.Folder),
		Sheet:         options.sheetOf(kind),
		Encoding:      options.Encoding,
		Query:         query,
		QueryPrefix:   queryPrefix(kind),
		Cache:         options.Cache,
		MayHaveNoRows: kind.mayHaveNoRows(),
	})
	if err != nil {
		return nil, err
	}
	r := &Reader{
		ctx:         ctx,
		Columns:     profile.Of(t),
		Kind:        kind,
		Options:     options,
		Account:     Account{Path: t.Path, Kind: kind, Layout: string(kind), Rows: t.Len()},
		isFiltered:  map[int]bool{},
		namedByUser: map[string][]int{},
	}
	if t.IsQueried {
		r.MarkApplied(queries...)
	}
	r.Decimal = options.Decimal
	r.DateOrder = options.DateOrder
	r.HoldsFlags = kind == InStock
	filldown.Named(r.Columns, kind.Entries(options.FillDown))
	if kind != Items && kind != Stock && kind != Joined {
		filldown.Documents(r.Columns)
	}
	if err := r.applyJoins(); err != nil {
		return nil, err
	}
	r.roles = make([]string, len(r.Header))
	r.Account.headers = slices.Clone(r.Header)
	r.ignoreColumns()
	if err := r.findNamedColumns(); err != nil {
		return nil, err
	}
	if err := r.applyWhere(); err != nil {
		return nil, err
	}
	return r, r.checkFormulas()
}

func (r *Reader) applyJoins() error {
	for _, entry := range entriesOf(r.Options.Join) {
		kind, path := SplitKind(entry)
		if cmp.Or(kind, Demand) != r.Kind {
			continue
		}
		options := Options{
			Folder: r.Options.Folder, Encoding: r.Options.Encoding, Query: r.Options.Query, Cache: r.Options.Cache,
		}
		if r.Options.sheetOf(Joined) != r.Options.Sheet {
			options.Sheet = r.Options.Sheet // a sheet that is named without a kind is the first table's
		}
		other, err := Open(r.ctx, path, Joined, options)
		if err != nil {
			return err
		}
		if r.Len() > 0 {
			err = r.join(other)
		}
		if err != nil {
			return err
		}
		r.MarkApplied(append(other.Account.applied, entry)...)
	}
	return nil
}

// join goes by the columns that --column names, or else by the headers.
func (r *Reader) join(other *Reader) error {
	for _, entry := range r.Options.columnEntries(r.Kind) {
		first, second, _ := strings.Cut(entry.header, ",")
		own, theirs := r.Position(first), other.Position(cmp.Or(second, first))
		if spelling.Plain(entry.meaning) == join.Meaning && own >= 0 && theirs >= 0 {
			r.MarkApplied(entry.text)
			return join.By(r.ctx, r.Columns, other.Columns, own, theirs)
		}
	}
	return join.ByHeaders(r.ctx, r.Columns, other.Columns)
}

// ignoreColumns applies --ignore-columns. The flag serves all the tables of a command, so a name need not
// be in this one.
func (r *Reader) ignoreColumns() {
	list := r.Kind.Entries(r.Options.IgnoreColumns)
	if list == "" {
		return
	}
	columns, absent := r.Positions(list)
	for _, column := range columns {
		r.roles[column] = ignoredRole
	}
	if absent != nil {
		r.Notef("there is no column %s to ignore", wording.Listed(absent, wording.FewNames))
	}
}

// checkFormulas refuses a formula without a value, unless it is in a total or a column that is ignored.
func (r *Reader) checkFormulas() error {
	for row, column := range r.Unsaved() {
		if r.roles[column] != ignoredRole && !profile.IsSummary(r.Header[column]) && !r.IsTotal(row, nil) {
			return r.AskAt(row, "column %q has a formula without a saved value", r.ColumnName(column)).
				MendBy("open the workbook in a spreadsheet, recalculate and save it").
				Offer(Ignore(r.ColumnName(column)).Worded("name the column with %s"))
		}
	}
	return nil
}

// Cancelled returns the error of the reading's context, once that has ended. A long pass over the rows asks often.
func (r *Reader) Cancelled() error { return r.ctx.Err() }
