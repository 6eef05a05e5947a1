package reading

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
)

// An Account is how a file was read, for the user to check.
type Account struct {
	Path     string          `json:"path"`
	Files    int             `json:"files"`
	Encoding string          `json:"encoding"` // with the separator, or the sheet of a workbook
	Layout   string          `json:"layout"`
	Rows     int             `json:"rows"`
	Items    int             `json:"items"`
	Used     []Use           `json:"columns_used"`
	Ignored  []string        `json:"columns_ignored,omitempty"`
	Period   calendar.Period `json:"period,omitempty"`
	Periods  int             `json:"periods,omitempty"`
	First    string          `json:"first,omitempty"`
	Last     string          `json:"last,omitempty"`
	Dropped  []Dropped       `json:"rows_dropped,omitempty"`
	Notes    []string        `json:"notes,omitempty"`
}

// The layouts: three of a demand history, and one of each other kind of table.
const (
	RowsLayout    = "rows"
	ColumnsLayout = "columns"
	LinesLayout   = "lines"
	OrdersLayout  = "orders"
	ItemsLayout   = "items"
)

// A Use is what some columns were read as.
type Use struct {
	Role    string   `json:"role"`
	Columns []string `json:"columns"`
}

// Dropped counts the rows that were left out for one reason.
type Dropped struct {
	Reason  string `json:"reason"`
	Rows    int    `json:"rows"`
	First   string `json:"first"` // the file and line
	Example string `json:"example,omitempty"`
}

// Lines returns the account for printing.
func (u Account) Lines() []string {
	layouts := map[string]string{
		RowsLayout: "a row an item", ColumnsLayout: "a column an item", LinesLayout: "transaction lines",
		OrdersLayout: "purchase orders", ItemsLayout: "an item list",
	}
	source := u.Encoding
	if u.Files > 1 {
		source = counted(u.Files, "file") + "; " + source
	}
	summary := fmt.Sprintf("%s (%s): %s, %s, %s", u.Path, source, layouts[u.Layout], counted(u.Rows, "row"), counted(u.Items, "item"))
	if u.Periods > 0 {
		summary += ", " + counted(u.Periods, u.Period.Noun())
	}
	if u.First != "" {
		summary += " from " + u.First + " to " + u.Last
	}
	var uses []string
	for _, use := range u.Used {
		uses = append(uses, use.Role+" = "+Listed(use.Columns, 8))
	}
	lines := []string{summary, "columns used: " + strings.Join(uses, "; ")}
	if len(u.Ignored) > 0 {
		lines = append(lines, "columns ignored: "+Listed(u.Ignored, 40))
	}
	for _, d := range u.Dropped {
		line := fmt.Sprintf("%s dropped: %s; the first is %s", counted(d.Rows, "row"), d.Reason, d.First)
		if d.Example != "" {
			line += fmt.Sprintf(", %q", d.Example)
		}
		lines = append(lines, line)
	}
	return append(lines, u.Notes...)
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func Listed(names []string, most int) string {
	if len(names) > most {
		return fmt.Sprintf("%q to %q (%d columns)", names[0], names[len(names)-1], len(names))
	}
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name)
	}
	return strings.Join(quoted, ", ")
}

// Excerpt shortens a cell for a message.
func Excerpt(cell string) string {
	if runes := []rune(cell); len(runes) > 40 {
		return string(runes[:40]) + "…"
	}
	return cell
}

func (r *Reader) Drop(row int, reason, example string) {
	at := slices.IndexFunc(r.Account.Dropped, func(d Dropped) bool { return d.Reason == reason })
	if at < 0 {
		at = len(r.Account.Dropped)
		r.Account.Dropped = append(r.Account.Dropped, Dropped{Reason: reason, First: r.Place(row), Example: strings.Clone(Excerpt(example))})
	}
	r.Account.Dropped[at].Rows++
}

func (r *Reader) Notef(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(r.Account.Notes, note) {
		r.Account.Notes = append(r.Account.Notes, note)
	}
}

// CloseAccount completes the account.
func (r *Reader) CloseAccount(items int) Account {
	u := r.Account
	u.Path, u.Files, u.Encoding, u.Rows, u.Items = r.Path, len(r.Files), strings.Join(r.Formats, "; "), r.Len(), items
	var unused []int
	for column, role := range r.Roles {
		if role == ignored || role == "" && (r.Header[column] != "" || r.IsFilled(column)) {
			unused = append(unused, column)
		}
	}
	u.Ignored, u.Notes = r.ColumnNames(unused), slices.Concat(r.Notes, u.Notes)
	return u
}

// NothingLeft explains a table of which every row was dropped.
func (r *Reader) NothingLeft() error {
	if len(r.Account.Dropped) == 0 {
		return fault.At(r.Path, "has no rows that can be used")
	}
	d := slices.MaxFunc(r.Account.Dropped, func(a, b Dropped) int { return a.Rows - b.Rows })
	return fault.At(d.First, "no row can be used; %d of %d, from this one, are dropped: %s (%q)", d.Rows, r.Len(), d.Reason, d.Example)
}
