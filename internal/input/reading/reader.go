// Package reading owns what the readers of all kinds of table share: the options, the roles that columns
// are given, and the account of how a file was read.
package reading

import (
	"context"

	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/input/textfile"
)

// A Reader gives the columns of a table their roles, and keeps the account of how it is read.
type Reader struct {
	Columns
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
		MayHaveNoRows: kind == OpenOrders || kind == CustomerOrders || kind == Events,
	})
	if err != nil {
		return nil, err
	}
	r := &Reader{
		ctx:         ctx,
		Columns:     Columns{Table: t, holdsFlags: kind == InStock},
		Kind:        kind,
		Options:     options,
		Account:     Account{Path: t.Path, Kind: kind, Layout: string(kind), Rows: t.Len()},
		isFiltered:  map[int]bool{},
		namedByUser: map[string][]int{},
	}
	if t.IsQueried {
		r.Account.applied = queries
	}
	r.takeInColumns()
	r.Warn(t.Warnings...)
	r.fillDown()
	if err := r.applyJoins(); err != nil {
		return nil, err
	}
	r.ignoreColumns()
	if err := r.findNamedColumns(); err != nil {
		return nil, err
	}
	if err := r.applyWhere(); err != nil {
		return nil, err
	}
	return r, r.checkFormulas()
}

// takeInColumns makes room for the columns that the table has gained.
func (r *Reader) takeInColumns() {
	for _, header := range r.Header[len(r.words):] {
		r.words = append(r.words, table.Words(WithoutBrackets(header)))
		r.samples = append(r.samples, nil)
		r.roles = append(r.roles, "")
		r.Account.headers = append(r.Account.headers, header)
	}
}

// ignoreColumns applies --ignore-columns. The flag serves all the tables of a command, so a name need not
// be in this one.
func (r *Reader) ignoreColumns() {
	list := listFor(r.Options.IgnoreColumns, r.Kind)
	if list == "" {
		return
	}
	columns, absent := r.Positions(list)
	for _, column := range columns {
		r.roles[column] = ignoredRole
	}
	if absent != nil {
		r.Notef("there is no column %s to ignore", Listed(absent, FewNames))
	}
}

// checkFormulas refuses a formula without a value, unless it is in a total or a column that is ignored.
func (r *Reader) checkFormulas() error {
	for row, column := range r.Unsaved() {
		if r.roles[column] != ignoredRole && !IsSummary(r.Header[column]) && !r.isTotal(row, nil) {
			return r.AskAt(row, "column %q has a formula without a saved value", r.ColumnName(column)).
				MendBy("open the workbook in a spreadsheet, recalculate and save it").
				Offer(Ignore(r.ColumnName(column)).Worded("name the column with %s"))
		}
	}
	return nil
}

// Cancelled returns the error of the reading's context, once that has ended. A long pass over the rows asks often.
func (r *Reader) Cancelled() error { return r.ctx.Err() }
