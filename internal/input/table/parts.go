package table

import (
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A part is one file of a table.
type part struct {
	*grid
	width      int     // of its header
	usualCells int     // that a line of its text has, with the empty ones at the end
	columns    []int   // its column for each of the table's, or -1
	loans      []*loan // by the table's column; nil where the cells are its own
}

// add appends the rows of a file.
func (t *Table) add(g *grid) error {
	if g.isEmpty() {
		t.Notef("%s is empty", g.path)
		return nil
	}
	h := findHeader(g)
	if len(h.names) > maxColumns {
		return fault.At(g.path, "has %d columns, and the limit is %d", len(h.names), maxColumns)
	}
	if len(h.names) == 1 && h.end < g.len() && isUnsplit(h.names[0], g.cell(h.end, 0)) {
		return question.At(g.place(h.end), "the whole row is one cell, because it is in quotes or only spaces part "+
			"it; split the column in a spreadsheet (Text to Columns) and save it again")
	}
	twin := slices.IndexFunc(t.parts, func(p part) bool { return p.text == g.text && slices.Equal(p.ends, g.ends) })
	if twin >= 0 && g.len() > h.end {
		t.Warnf("%s has the same rows as %s, and is passed over as a copy", g.path, t.parts[twin].path)
		return nil
	}
	columns, err := t.match(g.path, h.names)
	if err != nil {
		return err
	}
	t.Formats = appendNew(t.Formats, g.format)
	t.Notes = appendNew(t.Notes, slices.Concat(g.notes, h.notes())...)
	for _, doubt := range slices.Concat(g.warnings, h.warnings) {
		doubt.File = t.Path // so that a folder whose files share a doubt has it once
		t.Warn(doubt)
	}
	for text, isNumber := range g.stored {
		t.stored[text] = t.stored[text] || isNumber
	}
	t.parts = append(t.parts, part{grid: g, width: len(h.names), usualCells: usualCells(g, h), columns: columns})
	return t.addRows(g, h, columns)
}

func (t *Table) addRows(g *grid, h header, columns []int) error {
	unsaved := map[int][]int{}
	for _, at := range g.unsaved {
		if at.row >= h.start && at.row < h.end {
			return question.At(g.place(at.row), "the header has a formula without a saved value; open the workbook in "+
				"a spreadsheet and save it again")
		}
		if column := slices.Index(columns, at.column); column >= 0 {
			unsaved[at.row] = append(unsaved[at.row], column)
		}
	}
	t.rows = slices.Grow(t.rows, g.len()-h.end)
	for row := h.end; row < g.len(); row++ {
		if h.end > h.start && g.same(row, h.end-1) {
			t.Notef("repeats of the header are passed over")
			continue
		}
		for _, column := range unsaved[row] {
			t.unsaved = append(t.unsaved, position{t.Len(), column})
		}
		t.rows = append(t.rows, rowRef{int32(len(t.parts) - 1), int32(row)})
	}
	return nil
}

// match finds the table's columns among a file's, and adds those that are new.
func (t *Table) match(path string, names []string) ([]int, error) {
	unmatched := map[string][]int{}
	for column, name := range t.Header {
		unmatched[strings.ToLower(name)] = append(unmatched[strings.ToLower(name)], column)
	}
	isFirstFile := len(t.Header) == 0
	columns := slices.Repeat([]int{-1}, len(t.Header))
	shared := 0
	for own, name := range names {
		namesakes := unmatched[strings.ToLower(name)]
		if len(namesakes) == 0 {
			t.Header = append(t.Header, name)
			columns = append(columns, own)
			continue
		}
		columns[namesakes[0]] = own
		unmatched[strings.ToLower(name)] = namesakes[1:]
		shared++
	}
	if !isFirstFile && shared == 0 {
		return nil, fault.At(path, "has no column in common with %s; read only tables of one kind together",
			t.parts[0].path)
	}
	if !isFirstFile && shared < len(t.Header) {
		t.Notef("the files do not all have the same columns; a missing one counts as blank")
	}
	return columns, nil
}

// usualCells returns the fewest cells that a line has, among those with at least as many as the header. Some
// programs end each line but the header with a separator.
func usualCells(g *grid, h header) int {
	if h.end == h.start {
		return math.MaxInt
	}
	least := max(len(h.names), g.allCells(h.end-1))
	usual := math.MaxInt
	for row := h.end; row < g.len(); row++ {
		if cells := g.allCells(row); cells >= least {
			usual = min(usual, cells)
		}
	}
	return usual
}

// isOverfull reports whether a separator without quotes has split a cell of a row. If the last column is empty,
// only the separator at the end of the line shows that, together with a number that has come apart.
func (p *part) isOverfull(row int) bool {
	if p.separator == 0 {
		return false
	}
	if p.extent(row) > p.width {
		return true
	}
	if p.separator != ',' || p.allCells(row) <= p.usualCells {
		return false
	}
	for column := 1; column < p.extent(row); column++ {
		group := p.cell(row, column)
		whole, _, _ := strings.Cut(group, ".")
		if len(whole) == len("000") && spelling.IsNumber(p.cell(row, column-1)+","+group) {
			return true
		}
	}
	return false
}

// isUnsplit reports whether the only column's name and first cell are each a whole row of a table.
func isUnsplit(name, cell string) bool {
	split := func(text string) []string {
		return strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune(",;| ", c) })
	}
	cells := split(cell)
	areSeveral := len(split(name)) > 1 && len(cells) > 1
	return areSeveral && kindOf(cell) == textCell && slices.ContainsFunc(cells[1:], spelling.IsNumber)
}
