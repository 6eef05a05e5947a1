package reading

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/wording"
)

// An Account says how a file was read, for the user to check.
type Account struct {
	Path     string          `json:"path"`
	Kind     Kind            `json:"-"`
	Files    int             `json:"files"`
	Encoding string          `json:"encoding"` // with the separator, or the sheet of a workbook
	Layout   string          `json:"layout"`   // one of the three below, or the kind of a table that has only one
	Rows     int             `json:"rows"`
	Items    int             `json:"items"`
	Used     []Use           `json:"columns_used"`
	Ignored  []string        `json:"columns_ignored,omitempty"`
	Period   calendar.Period `json:"period,omitempty"`
	Periods  int             `json:"periods,omitempty"`
	First    string          `json:"first,omitempty"`
	Last     string          `json:"last,omitempty"`
	Dropped  []Dropped       `json:"rows_dropped,omitempty"`
	Notes    []string        `json:"notes,omitempty"` // routine remarks, which Lines includes
	Hints    question.Doubts `json:"-"`               // those of the notes that a setting could change
	// Warnings are the doubts about the reading. Lines does not have them.
	Warnings question.Doubts `json:"warnings,omitempty"`

	Aliases []Alias `json:"-"`

	// What Options.CheckApplied needs.
	headers  []string
	meanings []string // the meanings that --column can give to a column of this table
	found    []string // the entries of --column whose headers the table has
	applied  []string // the entries of --column and --where that were put to use
}

// The layouts of a table by item and period.
const (
	RowsLayout    = "rows"
	ColumnsLayout = "columns"
	LinesLayout   = "lines"
)

// A Use is what some columns were read as.
type Use struct {
	Role    string   `json:"role"`
	Columns []string `json:"columns"`
}

// Lines returns the routine part of the account: a line that says what was read from which columns, and
// another if there are notes.
func (a Account) Lines() []string {
	var columns []string
	for _, use := range a.Used {
		columns = append(columns, use.Role+" = "+span(use.Columns))
	}
	if len(a.Ignored) > 0 {
		columns = append(columns, "ignored: "+wording.Listed(a.Ignored, wording.FewNames))
	}
	lines := []string{a.summary() + "; " + strings.Join(columns, "; ")}
	var notes []string
	for _, dropped := range a.Dropped {
		if !dropped.isWarnedOf {
			notes = append(notes, fmt.Sprintf("%s dropped (%s)", wording.Counted(dropped.Rows, "row"), dropped.Reason))
		}
	}
	notes = append(notes, a.Notes...)
	if len(notes) > 0 {
		lines = append(lines, strings.Join(notes, "; "))
	}
	return lines
}

// span quotes a few columns, or the first and the last of many.
func span(names []string) string {
	if len(names) > wording.FewNames {
		return fmt.Sprintf("%q to %q (%d columns)", names[0], names[len(names)-1], len(names))
	}
	return wording.Listed(names, wording.FewNames)
}

func (a Account) summary() string {
	layouts := map[string]string{
		RowsLayout:             "a row an item",
		ColumnsLayout:          "a column an item",
		LinesLayout:            "transaction lines",
		string(Orders):         "purchase orders",
		string(Items):          "an item list",
		string(Stock):          "a stock table",
		string(OpenOrders):     "open orders",
		string(CustomerOrders): "customers' orders",
		string(Suppliers):      "suppliers",
		string(Locations):      "locations",
		string(Kits):           "kits",
		string(Events):         "events",
	}
	source := a.Encoding
	if a.Files > 1 {
		source = wording.Counted(a.Files, "file") + "; " + source
	}
	parts := []string{layouts[a.Layout], wording.Counted(a.Rows, "row"), wording.Counted(a.Items, "item")}
	if a.Periods > 0 {
		parts = append(parts, wording.Counted(a.Periods, a.Period.Noun()))
	}
	summary := fmt.Sprintf("%s (%s): %s", a.Path, source, strings.Join(parts, ", "))
	if a.First != "" {
		summary += " from " + a.First + " to " + a.Last
	}
	return summary
}

// Include adds the account of a table that only serves this one, as a note.
func (a *Account) Include(other Account) {
	a.Notes = append(a.Notes, other.summary())
	a.Warnings = append(a.Warnings, other.Warnings...)
	a.headers = slices.Concat(a.headers, other.headers)
	a.meanings = append(a.meanings, other.meanings...)
	a.found = append(a.found, other.found...)
	a.applied = append(a.applied, other.applied...)
}

// CloseAccount completes the account of a table that has so many items.
func (r *Reader) CloseAccount(items int) Account {
	r.warnOfLostRows()
	account := r.Account
	account.Files = len(r.Files)
	account.Encoding = strings.Join(r.Formats, "; ")
	account.Items = items
	account.Aliases = r.aliases()
	account.Hints = r.Hints
	account.Notes = r.Notes
	account.Warnings = r.Warnings
	for column, role := range r.roles {
		isUnused := role == "" && !r.IsFiltered(column) && (r.Header[column] != "" || r.IsFilled(column))
		if role == ignoredRole || isUnused {
			account.Ignored = append(account.Ignored, r.ColumnName(column))
		}
	}
	return account
}

// SetLayout enters the layout of a table by item and period.
func (r *Reader) SetLayout(layout string) {
	r.Account.Layout = layout
	r.FilesAreApart = layout == RowsLayout
}

// IsLines reports whether the table has a row for each sale, or for each item and period.
func (r *Reader) IsLines() bool { return r.Account.Layout == LinesLayout }
