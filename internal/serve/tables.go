package serve

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/internal/input/meanings"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/input/wording"
	"github.com/restock-sim/restock/internal/run/plan/settings"
	"github.com/restock-sim/restock/internal/run/plan/tables"
	"github.com/restock-sim/restock/internal/run/project"
)

// A preview is the start of a table, with how it was read.
type preview struct {
	Kind     reading.Kind     `json:"kind"`
	Meanings []string         `json:"meanings"` // that its columns can be given
	Account  *reading.Account `json:"account"`  // nil if it has not been read through
	Lines    []string         `json:"lines"`
	Columns  []previewColumn  `json:"columns"`
	Sheets   []string         `json:"sheets"` // those with a table, if there are several
	Width    int              `json:"width"`  // the number of columns, of which not all may be shown
	Doubts   []*problem       `json:"doubts"`
	Problem  *problem         `json:"problem"`
}

type previewColumn struct {
	Name   string   `json:"name"`
	Key    string   `json:"key"` // what a flag calls it: its header, or its number if the header will not do
	Role   string   `json:"role"`
	Cells  []string `json:"cells"`
	Values []string `json:"values"` // some distinct ones, to filter by
}

const (
	previewRows = 5
	// A table with a column for each period or item is shown by its two ends, where any other columns stand.
	previewColumnsAtEachEnd = 100
	// The values to filter by are only suggestions, so a few from the first rows will do.
	suggestedValues = 20
	searchedRows    = 2000
)

// readTables reads the files as a plan would, and returns a preview of each.
func (s *session) readTables(r *http.Request) (any, error) {
	desk := s.current()
	file, err := desk.File()
	if err != nil {
		return nil, err
	}
	given, unusable := desk.Settings(file, readsTables)
	if unusable != nil { // the files are shown all the same, and so are the fields that mend it
		given, err = desk.Settings(file, settings.Setting.IsPath)
	}
	if err != nil {
		return nil, err
	}
	read, err := tables.Read(r.Context(), given)
	err = cmp.Or(unusable, err)
	failed := read.Failed
	asked, isQuestion := errors.AsType[*question.Question](err)
	previews := []*preview{}
	for _, setting := range given.Where(settings.Setting.IsPath) {
		if name := table.PathOf(setting.Texts()...); name != "" && r.Context().Err() == nil {
			p := newPreview(r.Context(), name, reading.Kind(setting.Name), given.Reading, read.Accounts)
			previews = append(previews, p)
			if p.Kind == reading.InStock && isQuestion && asked.File == name {
				failed = p.Kind // it is read as a part of the demand
			}
		}
	}
	if len(previews) > 0 {
		at := slices.IndexFunc(previews, func(p *preview) bool { return p.Kind == failed })
		previews[max(0, at)].Problem = problemOf(err) // one about no single table stands above the first
	}
	return previews, nil
}

func newPreview(
	ctx context.Context, name string, kind reading.Kind, options reading.Options, accounts []reading.Account,
) *preview {
	p := &preview{Kind: kind, Meanings: meanings.Of(kind), Columns: []previewColumn{}, Doubts: []*problem{}}
	roles := map[string]string{}
	if at := slices.IndexFunc(accounts, func(a reading.Account) bool { return a.Kind == kind }); at >= 0 {
		account := accounts[at]
		p.Account = &account
		p.Lines = account.Lines()
		for _, doubt := range account.Warnings {
			p.Doubts = append(p.Doubts, problemOf(doubt))
		}
		for _, use := range account.Used {
			for _, column := range use.Columns {
				roles[column] = use.Role
			}
		}
	}
	unfiltered := reading.Options{
		Folder: options.Folder, Query: options.Query, Sheet: options.Sheet, Encoding: options.Encoding,
	}
	if options.Sheet != "" {
		_, err := reading.Open(ctx, name, kind, reading.Options{Folder: options.Folder, Encoding: options.Encoding})
		p.Sheets = project.SheetsOf(err)
	}
	r, _ := reading.Open(ctx, name, kind, unfiltered)
	if r == nil {
		return p // the reading itself says why
	}
	p.Width = len(r.Header)
	for column := range p.Width {
		if column < previewColumnsAtEachEnd || column >= p.Width-previewColumnsAtEachEnd {
			p.Columns = append(p.Columns, newPreviewColumn(r, column, roles[r.ColumnName(column)]))
		}
	}
	return p
}

func newPreviewColumn(r *reading.Reader, column int, role string) previewColumn {
	header := r.Header[column]
	if strings.ContainsAny(header, ",=<>!") || slices.Index(r.Header, header) != column {
		header = ""
	}
	c := previewColumn{Name: r.ColumnName(column), Key: cmp.Or(header, strconv.Itoa(column+1)), Role: role}
	for row := range min(r.Len(), searchedRows) {
		cell := r.Cell(row, column)
		if row < previewRows {
			c.Cells = append(c.Cells, wording.Excerpt(cell))
		}
		if len(c.Values) < suggestedValues && cell == wording.Excerpt(cell) && !slices.Contains(c.Values, cell) {
			c.Values = append(c.Values, cell)
		}
	}
	return c
}
