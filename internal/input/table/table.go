// Package table owns the reading of tables: the cells of text files, workbooks, Parquet files and queries,
// where the header is, and which decimal mark the numbers have. It knows nothing of inventory.
package table

import (
	"cmp"
	"fmt"
	"iter"
	"strings"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A Table is a header and the rows below it, without titles, empty rows and repeats of the header.
// The files of a folder follow one another, with their columns matched by name.
type Table struct {
	Path     string // as messages show it
	Header   []string
	Files    []string
	Formats  []string        // each way in which a file was saved, such as "UTF-8, semicolons"
	Notes    []string        // what was passed over or assumed
	Hints    question.Doubts // the notes that a setting could change
	Warnings question.Doubts // what may not be as the user thinks
	// IsQueried is set if any of its rows are the result of Options.Query.
	IsQueried bool

	parts   []part
	rows    []rowRef
	unsaved []position
	stored  map[string]bool // the cells such as 1.234 that any of its workbooks holds as numbers
}

type rowRef struct{ part, row int32 }

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.rows) }

// Cell returns a cell's text without the space around it. Column -1 is blank.
func (t *Table) Cell(row, column int) string {
	ref := t.rows[row]
	p := &t.parts[ref.part]
	if column >= 0 && column < len(p.loans) && p.loans[column] != nil {
		return p.loans[column].cell(ref.row)
	}
	if column < 0 || column >= len(p.columns) {
		return ""
	}
	return p.cell(int(ref.row), p.columns[column])
}

// ColumnName returns a column's header, or its number if it has none.
func (t *Table) ColumnName(column int) string {
	return cmp.Or(t.Header[column], fmt.Sprint("column ", column+1))
}

// ColumnNames returns the name of each column.
func (t *Table) ColumnNames(columns []int) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = t.ColumnName(column)
	}
	return names
}

// KeySeparator stands between the parts of a name that several columns give.
const KeySeparator = " / "

// JoinedCells returns the name that some columns give a row.
func (t *Table) JoinedCells(row int, columns []int) string {
	if len(columns) == 1 {
		return t.Cell(row, columns[0])
	}
	parts := make([]string, 0, len(columns))
	for _, column := range columns {
		if cell := t.Cell(row, column); cell != "" {
			parts = append(parts, cell)
		}
	}
	return strings.Join(parts, KeySeparator)
}

// Values returns the values of a column, each once, in the order of the file.
func (t *Table) Values(column int) []string {
	return Distinct(t.Len(), func(row int) string { return t.Cell(row, column) })
}

// File returns the path of the file that a row is in.
func (t *Table) File(row int) string { return t.parts[t.rows[row].part].path }

// Place returns the file and line of a row.
func (t *Table) Place(row int) question.Place {
	ref := t.rows[row]
	return t.parts[ref.part].place(int(ref.row))
}

// Overfull reports whether a row of a text file has more cells than its header. A separator without
// quotes has then split a cell, and those after it are in the wrong columns.
func (t *Table) Overfull(row int) bool {
	ref := t.rows[row]
	return t.parts[ref.part].isOverfull(int(ref.row))
}

// Uses1904 reports whether a row is from a workbook whose counts of days start in 1904.
func (t *Table) Uses1904(row int) bool { return t.parts[t.rows[row].part].uses1904 }

// Unsaved yields the row and column of each formula that a workbook has no value for. Its cell reads as 0.
func (t *Table) Unsaved() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for _, at := range t.unsaved {
			if !yield(at.row, at.column) {
				return
			}
		}
	}
}

// Sample returns up to 1,000 of a column's cells that have a value, from all parts of the table.
func (t *Table) Sample(column int) []string {
	const most = 1000
	const enough = 100 // cells, after which no further pass is made
	var cells []string
	step := (t.Len() + most - 1) / most
	// A sparse column takes several passes, each between the rows of the others.
	for start := 0; start < step && len(cells) < enough; start++ {
		for row := start; row < t.Len(); row += step {
			if cell := t.Cell(row, column); !spelling.IsBlank(cell) && !spelling.IsDash(cell) && len(cells) < most {
				cells = append(cells, cell)
			}
		}
	}
	return cells
}

// Keep removes the rows that fail the test, and renumbers the others.
func (t *Table) Keep(test func(row int) bool) {
	var kept []rowRef
	var unsaved []position
	next := 0 // the first unsaved formula that is not in an earlier row
	for row, ref := range t.rows {
		passes := test(row)
		for ; next < len(t.unsaved) && t.unsaved[next].row == row; next++ {
			if passes {
				unsaved = append(unsaved, position{len(kept), t.unsaved[next].column})
			}
		}
		if passes {
			kept = append(kept, ref)
		}
	}
	t.rows = kept
	t.unsaved = unsaved
}

// Distinct returns each of the texts of so many rows once, in the order of the rows.
func Distinct(rows int, textOf func(row int) string) (texts []string) {
	seen := map[string]bool{}
	for row := range rows {
		if text := textOf(row); !seen[text] {
			seen[text] = true
			texts = append(texts, text)
		}
	}
	return texts
}
