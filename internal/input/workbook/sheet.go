package workbook

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/internal/input/typed"
)

// A Sheet holds only the cells that have a value, so that one far cell costs no more than a near one.
type Sheet struct {
	Rows          []Row   // from the top
	Merges        []Merge // only those that span several rows
	HasHiddenRows bool

	cells int
}

// A Row is the cells of one line, from the left.
type Row struct {
	Line  int // from 1
	Cells []Cell
}

// A Cell is a value as text.
type Cell struct {
	Text   string
	Column int32 // from 0
	Kind   Kind
}

// A Kind is how a file holds a cell.
type Kind uint8

// The kinds.
const (
	Text    Kind = iota // also a date
	Number              // written with a decimal point, whatever the language of the workbook
	Unsaved             // a formula that was never calculated, and has no text
)

// A Merge is a cell that spans several lines.
type Merge struct {
	Column              int32
	FirstLine, LastLine int
}

// The size of the largest sheet that any spreadsheet has.
const (
	maxColumns = 16_384
	maxLines   = 1 << 24
)

// add enters a cell, unless it is empty. The cells may come in any order, if sort is called after the last.
func (s *Sheet) add(line, column int, cell Cell) error {
	if cell.Text == "" && cell.Kind != Unsaved {
		return nil
	}
	if line < 1 || line > maxLines || column < 0 || column >= maxColumns {
		return fmt.Errorf("row %d, column %d is outside the sheet", line, column+1)
	}
	s.cells++
	if s.cells > maxCells {
		return errManyCells
	}
	if len(s.Rows) == 0 || s.Rows[len(s.Rows)-1].Line != line {
		s.Rows = append(s.Rows, Row{Line: line})
	}
	row := &s.Rows[len(s.Rows)-1]
	cell.Column = int32(column)
	row.Cells = append(row.Cells, cell)
	return nil
}

func (s *Sheet) merge(column, firstLine, lastLine int) {
	if lastLine > firstLine && column >= 0 && column < maxColumns {
		s.Merges = append(s.Merges, Merge{int32(column), firstLine, lastLine})
	}
}

// sort puts the rows and their cells in order, and joins the parts of a row that came apart.
func (s *Sheet) sort() {
	slices.SortStableFunc(s.Rows, func(a, b Row) int { return a.Line - b.Line })
	joined := s.Rows[:0]
	for _, row := range s.Rows {
		if last := len(joined) - 1; last >= 0 && joined[last].Line == row.Line {
			joined[last].Cells = append(joined[last].Cells, row.Cells...)
		} else {
			joined = append(joined, row)
		}
	}
	s.Rows = joined
	for _, row := range s.Rows {
		slices.SortStableFunc(row.Cells, func(a, b Cell) int { return cmp.Compare(a.Column, b.Column) })
	}
}

func booleanCell(isTrue bool) Cell { return Cell{Text: typed.Boolean(isTrue).Text} }

// sharedTextCell returns the cell of an xls or xlsx file that refers to one of the texts that its sheets share.
func sharedTextCell(texts []string, index, line int) (Cell, error) {
	if index < 0 || index >= len(texts) {
		return Cell{}, fmt.Errorf("row %d refers to a text that the file lacks", line)
	}
	return Cell{Text: texts[index]}, nil
}
