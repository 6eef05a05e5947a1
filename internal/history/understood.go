package history

import (
	"fmt"
	"slices"
	"strings"
)

// Understood is how a file was read, for the user to check.
type Understood struct {
	Path     string    `json:"path"`
	Files    int       `json:"files"`
	Encoding string    `json:"encoding"` // with the separator, or the sheet of a workbook
	Layout   string    `json:"layout"`
	Rows     int       `json:"rows"`
	Items    int       `json:"items"`
	Used     []Use     `json:"columns_used"`
	Ignored  []string  `json:"columns_ignored,omitempty"`
	Period   Period    `json:"period,omitempty"`
	Periods  int       `json:"periods,omitempty"`
	First    string    `json:"first,omitempty"`
	Last     string    `json:"last,omitempty"`
	Dropped  []Dropped `json:"rows_dropped,omitempty"`
	Notes    []string  `json:"notes,omitempty"`
}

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
func (u Understood) Lines() []string {
	layouts := map[string]string{
		"rows": "a row an item", "columns": "a column an item", "lines": "transaction lines",
		"orders": "purchase orders", "items": "an item list",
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
		uses = append(uses, use.Role+" = "+listed(use.Columns, 8))
	}
	lines := []string{summary, "columns used: " + strings.Join(uses, "; ")}
	if len(u.Ignored) > 0 {
		lines = append(lines, "columns ignored: "+listed(u.Ignored, 40))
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

func listed(names []string, most int) string {
	if len(names) > most {
		return fmt.Sprintf("%q to %q (%d columns)", names[0], names[len(names)-1], len(names))
	}
	quoted := slices.Clone(names)
	for i, name := range quoted {
		quoted[i] = fmt.Sprintf("%q", name)
	}
	return strings.Join(quoted, ", ")
}

// excerpt shortens a cell for a message.
func excerpt(cell string) string {
	if runes := []rune(cell); len(runes) > 40 {
		return string(runes[:40]) + "…"
	}
	return cell
}
