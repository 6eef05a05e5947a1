package table

import (
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/packed"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A grid holds the rows of one file that are not empty. All its text is one string, so that a cell costs
// four bytes beyond its text and the garbage collector has nothing to trace.
type grid struct {
	path, format string
	separator    byte // 0 for a workbook
	notes        []string
	warnings     question.Doubts
	names        []string // of the columns, if the source knows them; the rows then have no header
	isQueried    bool
	room         *packed.Room // what is left of it, if the source can repeat its cells
	uses1904     bool
	unsaved      []position      // a workbook's formulas that have no saved value
	stored       map[string]bool // cells such as 1.234 that a workbook holds as numbers

	text   string
	ends   []uint32 // where each cell ends in the text, after a first 0
	starts []uint32 // each row's first cell, and one more for the end
	lines  []uint32
	blanks []uint8 // how many empty cells each row had after its last filled one, up to 255

	draft strings.Builder
}

type position struct{ row, column int }

func newGrid(path string) *grid { return &grid{path: path, ends: []uint32{0}, starts: []uint32{0}} }

// expect makes room for about so many rows and cells.
func (g *grid) expect(rows, cells int) {
	const mostRows = 1 << 24 // a text may be all line ends
	rows = min(rows, mostRows)
	g.ends = slices.Grow(g.ends, min(cells, maxCells))
	g.starts = slices.Grow(g.starts, rows)
	g.lines = slices.Grow(g.lines, rows)
	g.blanks = slices.Grow(g.blanks, rows)
}

func (g *grid) addRow(line int, cells []string) error {
	all := len(cells)
	for len(cells) > 0 && spelling.Clean(cells[len(cells)-1]) == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 0 || isRule(cells) {
		return nil
	}
	for _, cell := range cells {
		if g.room != nil && !g.room.Take(1, cell) {
			return beyondRoom(g.path)
		}
		cell = spelling.Clean(cell)
		g.draft.Grow(len(cell)) // which doubles the room, whereas writing adds a quarter and so copies more often
		g.draft.WriteString(cell)
		if len(g.ends) > maxCells || g.draft.Len() > maxBytes {
			return tooManyCells(g.path)
		}
		g.ends = append(g.ends, uint32(g.draft.Len()))
	}
	g.starts = append(g.starts, uint32(len(g.ends)-1))
	g.lines = append(g.lines, uint32(line))
	g.blanks = append(g.blanks, uint8(min(all-len(cells), math.MaxUint8)))
	g.text = g.draft.String()
	return nil
}

// isRule reports whether a row is only drawn: the dashes that a database prints below a header, or the
// fence of pasted Markdown.
func isRule(cells []string) bool {
	if len(cells) == 1 && strings.HasPrefix(cells[0], "```") {
		return true
	}
	return !slices.ContainsFunc(cells, func(cell string) bool { return strings.Trim(cell, "-=:+ ") != "" }) &&
		slices.ContainsFunc(cells, func(cell string) bool { return len(strings.TrimSpace(cell)) >= len("---") })
}

func (g *grid) len() int { return len(g.lines) }

func (g *grid) isEmpty() bool { return g.len() == 0 && g.names == nil }

// extent returns the number of cells up to a row's last that is filled.
func (g *grid) extent(row int) int { return int(g.starts[row+1] - g.starts[row]) }

// allCells returns the number of cells that a row had, with the empty ones at its end.
func (g *grid) allCells(row int) int { return g.extent(row) + int(g.blanks[row]) }

func (g *grid) place(row int) question.Place {
	return question.Place{File: g.path, Line: int(g.lines[row])}
}

func (g *grid) filled(row int) (count int) {
	for column := range g.extent(row) {
		if g.cell(row, column) != "" {
			count++
		}
	}
	return count
}

func (g *grid) cell(row, column int) string {
	if column < 0 || column >= g.extent(row) {
		return ""
	}
	at := int(g.starts[row]) + column
	return g.text[g.ends[at]:g.ends[at+1]]
}

func (g *grid) same(a, b int) bool {
	if g.extent(a) != g.extent(b) {
		return false
	}
	for column := range g.extent(a) {
		if !strings.EqualFold(g.cell(a, column), g.cell(b, column)) {
			return false
		}
	}
	return true
}
