package history

import (
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/table"
)

// A reader gives the columns of a table their roles, and keeps the account of what it understood.
type reader struct {
	*table.Table
	options Options
	roles   []string   // by column; empty while it is free
	words   [][]string // of each header
	content []*content // by column, once it is sampled
	account Understood

	hasUnitless bool // a lead time was read without a unit
}

const ignored = "ignored"

// open reads a table of one kind: demand, items or orders.
func open(path, kind string, options Options) (*reader, error) {
	options, err := options.checked()
	if err != nil {
		return nil, err
	}
	t, err := table.Read(path, table.Options{Sheet: options.sheetOf(kind), Encoding: options.Encoding})
	if err != nil {
		return nil, err
	}
	r := &reader{Table: t, options: options, roles: make([]string, len(t.Header)), content: make([]*content, len(t.Header))}
	for _, header := range t.Header {
		r.words = append(r.words, words(withoutBrackets(header)))
	}
	// The flag serves all the files of a command, so a name need not be in this one.
	for name := range strings.SplitSeq(options.IgnoreColumns, ",") {
		if column, err := r.column("", name); name != "" && err == nil {
			r.roles[column] = ignored
		} else if name != "" {
			r.notef("there is no column %q to ignore", name)
		}
	}
	return r, r.checkFormulas()
}

// checkFormulas refuses a formula without a value, unless it is in a total or a column that is ignored.
func (r *reader) checkFormulas() error {
	for row, column := range r.Unsaved() {
		if r.roles[column] != ignored && !isSummary(r.Header[column]) && !r.isTotal(row, nil) {
			return fault.At(r.Place(row), "column %q has a formula without a saved value; open the workbook in a spreadsheet, recalculate and save it, or name the column with --ignore-columns", r.name(column))
		}
	}
	return nil
}

// content is what a sample of a column holds.
type content struct{ cells, numbers, dates int }

func (r *reader) sample(column int) content {
	if r.content[column] == nil {
		c := &content{}
		for _, cell := range r.Sample(column) {
			if c.cells++; table.IsNumber(cell) || marksStockout(cell) {
				c.numbers++
			} else if table.IsDate(cell) {
				c.dates++
			}
		}
		r.content[column] = c
	}
	return *r.content[column]
}

func (r *reader) isFilled(column int) bool { return r.sample(column).cells > 0 }

func (r *reader) isNumeric(column int) bool {
	c := r.sample(column)
	return c.cells > 0 && 2*c.numbers >= c.cells
}

func (r *reader) isDated(column int) bool {
	c := r.sample(column)
	return c.cells > 0 && 2*c.dates >= c.cells
}

func (r *reader) isText(column int) bool {
	return r.isFilled(column) && !r.isNumeric(column) && !r.isDated(column)
}

// key returns the name that some columns give a row.
func (r *reader) key(row int, columns []int) string {
	if len(columns) == 1 {
		return r.Cell(row, columns[0])
	}
	parts := make([]string, 0, len(columns))
	for _, column := range columns {
		if cell := r.Cell(row, column); cell != "" {
			parts = append(parts, cell)
		}
	}
	return strings.Join(parts, " / ")
}

const overfull = "the row has more cells than the header; put quotes around a cell that holds the separator, or name every column"

// isLabel reports whether a column has text that could name an item.
func (r *reader) isLabel(column int) bool {
	return r.isText(column) && !r.named(calendarNames)(column)
}

// repeats reports whether two rows have the same key in some columns.
func (r *reader) repeats(columns []int) bool {
	seen := make(map[[2]string]bool, min(r.Len(), 1<<18))
	for row := range r.Len() {
		key := [2]string{r.key(row, columns)}
		if r.account.Layout == rowsLayout {
			key[1] = r.File(row) // each file may have other periods of the same items
		}
		if seen[key] && key[0] != "" && !isSummary(key[0]) {
			return true
		}
		seen[key] = true
	}
	return false
}
