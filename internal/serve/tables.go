package serve

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/internal/input/meanings"
	"github.com/restock-sim/restock/internal/input/reading"
)

// A tableKind is a kind of table that a plan takes.
type tableKind struct {
	Flag     reading.Kind `json:"flag"`
	Title    string       `json:"title"`
	Meanings []string     `json:"meanings"` // that --column can give its columns
}

// tableKinds lists them in the order in which they are read.
func tableKinds() []tableKind {
	kinds := []tableKind{
		{Flag: reading.Demand, Title: "Sales history"},
		{Flag: reading.InStock, Title: "In-stock flags"},
		{Flag: reading.Items, Title: "Item list"},
		{Flag: reading.Stock, Title: "Stock today"},
		{Flag: reading.OpenOrders, Title: "Open orders"},
		{Flag: reading.Forecast, Title: "Your own forecast"},
		{Flag: reading.Orders, Title: "Past purchase orders"},
	}
	for i, kind := range kinds {
		kinds[i].Meanings = meanings.Of(kind.Flag)
	}
	return kinds
}

// A preview is the start of a table, with how it was read.
type preview struct {
	Kind    reading.Kind     `json:"kind"`
	Account *reading.Account `json:"account"` // nil if it has not been read through
	Lines   []string         `json:"lines"`
	Columns []previewColumn  `json:"columns"`
	Width   int              `json:"width"` // the number of columns, of which not all may be shown
	Doubts  []*problem       `json:"doubts"`
	Problem *problem         `json:"problem"`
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
func (s *session) readTables(*http.Request) (any, error) {
	draft, uploads := s.inputs()
	args, err := draft.Flags.tableArgs(uploads)
	if err != nil {
		return nil, err
	}
	accounts, err := s.Commands.Read(args)
	previews := []*preview{}
	for _, kind := range tableKinds() {
		if name := draft.Flags[string(kind.Flag)]; name != "" {
			previews = append(previews, newPreview(name, kind.Flag, draft.Flags.options(), accounts))
		}
	}
	if err != nil && len(previews) > 0 {
		blamed(previews, draft.Flags, err).Problem = problemOf(err)
	}
	return previews, nil
}

// blamed returns the table that stopped the reading: the unread one that the error names, or else the first.
func blamed(previews []*preview, flags planFlags, err error) *preview {
	for _, p := range previews {
		if p.Account == nil && strings.HasPrefix(err.Error(), flags[string(p.Kind)]) {
			return p
		}
	}
	return previews[0]
}

func newPreview(
	name string, kind reading.Kind, options reading.Options, accounts map[reading.Kind]reading.Account,
) *preview {
	p := &preview{Kind: kind, Columns: []previewColumn{}, Doubts: []*problem{}}
	roles := map[string]string{}
	if account, ok := accounts[kind]; ok {
		p.Account = &account
		p.Lines = account.Lines()
		for _, warning := range account.Warnings.Messages() {
			p.Doubts = append(p.Doubts, newProblem(warning))
		}
		for _, use := range account.Used {
			for _, column := range use.Columns {
				roles[column] = use.Role
			}
		}
	}
	r, _ := reading.Open(context.TODO(), name, kind, reading.Options{Sheet: options.Sheet, Encoding: options.Encoding})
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
			c.Cells = append(c.Cells, reading.Excerpt(cell))
		}
		if len(c.Values) < suggestedValues && cell == reading.Excerpt(cell) && !slices.Contains(c.Values, cell) {
			c.Values = append(c.Values, cell)
		}
	}
	return c
}
