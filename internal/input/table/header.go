package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A header is the rows from start up to end, with one name a column. A file without one has start == end.
type header struct {
	start, end int
	names      []string
	isGiven    bool // by a source that names its columns
	warnings   question.Doubts
}

func (h header) notes() (notes []string) {
	if h.start > 0 {
		notes = append(notes, fmt.Sprintf("title rows: %d", h.start))
	}
	if h.end == h.start && !h.isGiven {
		notes = append(notes, "there is no header, so the columns are numbered")
	} else if h.end > h.start+1 {
		notes = append(notes, fmt.Sprintf("the header spans %d rows", h.end-h.start))
	}
	return notes
}

const (
	lookahead      = 60 // the rows by which the header is found
	nearRows       = 12 // the rows by which the kind of a column is judged, and in which a title may stand
	mostHeaderRows = 3
)

type cellKind int

const (
	blankCell cellKind = iota
	numberCell
	dateCell
	textCell
)

func kindOf(cell string) cellKind {
	switch {
	case spelling.IsBlank(cell) || spelling.IsDash(cell):
		return blankCell
	case spelling.IsNumber(cell):
		return numberCell
	case spelling.IsDate(cell):
		return dateCell
	}
	return textCell
}

func findHeader(g *grid) header {
	if g.names != nil {
		return header{names: g.names, isGiven: true}
	}
	start := firstFullRow(g)
	if isData(g, start) {
		if start == 0 || g.filled(start-1) < 2 || 2*g.extent(start-1) <= g.extent(start) {
			return numberedHeader(g, start)
		}
		start-- // a header that leaves its last columns without a name
	}
	h := header{start: start, end: start + 1}
	for h.end < min(g.len()-1, start+mostHeaderRows) && continuesHeader(g, h.end) {
		h.end++
	}
	if start > 0 && groupsColumns(g, start-1) {
		h.start--
	}
	h.joinNames(g)
	return h
}

func numberedHeader(g *grid, start int) header {
	h := header{start: start, end: start}
	for row := start; row < min(g.len(), start+lookahead); row++ {
		for len(h.names) < g.extent(row) {
			h.names = append(h.names, fmt.Sprint("column ", len(h.names)+1))
		}
	}
	return h
}

// firstFullRow passes over titles: rows that are narrower than the table, or mostly empty.
func firstFullRow(g *grid) int {
	const (
		nearlyFull  = 0.75 // of the filled cells of the fullest row
		widestTitle = 3    // filled cells
	)
	var extents, fills []int
	for row := range min(g.len(), lookahead) {
		extents = append(extents, g.extent(row))
		fills = append(fills, g.filled(row))
	}
	// Lines of one cell are titles and footers, however many there are.
	widths := slices.DeleteFunc(slices.Sorted(slices.Values(extents)), func(width int) bool { return width < 2 })
	if len(widths) == 0 {
		return headerOfOneColumn(g, len(extents))
	}
	usual := widths[len(widths)/2]
	fullest := slices.Max(fills)
	// A row of names after an empty one outranks a title as wide as the table, such as a range of dates.
	for row := range min(len(extents)-1, nearRows) {
		if fills[row] == fullest && isAllText(g, row) {
			if row > 0 && g.lines[row] > g.lines[row-1]+1 {
				return row
			}
			break
		}
	}
	for row, filled := range fills {
		isAsWide := extents[row] >= usual && 2*filled > fullest
		if isAsWide || filled > widestTitle && float64(filled) >= nearlyFull*float64(fullest) {
			return row
		}
	}
	return 0
}

// headerOfOneColumn returns the last of the lines of text above the values, or 0 if all are text.
func headerOfOneColumn(g *grid, rows int) int {
	for row := 0; row+2 < rows; row++ {
		if kindOf(g.cell(row, 0)) != textCell || kindOf(g.cell(row+1, 0)) != textCell {
			return row
		}
	}
	return 0
}

func isAllText(g *grid, row int) bool {
	for column := range g.extent(row) {
		if kindOf(g.cell(row, column)) != textCell {
			return false
		}
	}
	return true
}

// kindBelow returns the commonest kind among the next few cells of a column that are filled.
func kindBelow(g *grid, row, column int) cellKind {
	var counts [textCell + 1]int
	for below := row + 1; below < min(g.len(), row+nearRows); below++ {
		counts[kindOf(g.cell(below, column))]++
	}
	counts[blankCell] = 0
	return cellKind(slices.Index(counts[:], slices.Max(counts[:])))
}

// isData reports whether a row is of the same kind as those below it, and its numbers name nothing.
func isData(g *grid, row int) bool {
	var numeric []int
	hasDate := false
	for column := range g.extent(row) {
		kind := kindOf(g.cell(row, column))
		switch below := kindBelow(g, row, column); {
		case kind == blankCell && column == 0 && below != blankCell:
			return false
		case kind == blankCell || below == blankCell:
		case kind != below:
			return false
		case kind == dateCell:
			hasDate = true
		case kind == numberCell:
			numeric = append(numeric, column)
		}
	}
	return hasDate || numeric != nil && !namesColumns(g, row, numeric) && !namesYears(g, row)
}

// namesColumns reports whether the numbers in some columns of a row are the names of periods or items. They then
// count in steps of one, or are dates or codes of another size than the figures below. That they rise is not
// enough, since demand may.
func namesColumns(g *grid, row int, columns []int) bool {
	const (
		otherSize  = 10 // times the figure below
		fewColumns = 3  // so few may count in steps of one by chance
	)
	if len(columns) < 2 {
		return false
	}
	var steps, rises, unlikeBelow, dates int
	previous := math.NaN()
	for _, column := range columns {
		number, _ := spelling.Numbers{}.Parse(g.cell(row, column))
		below, _ := spelling.Numbers{}.Parse(g.cell(row+1, column))
		if math.Abs(number-previous) == 1 {
			steps++
		}
		if number > previous {
			rises++
		}
		if number > otherSize*max(math.Abs(below), otherSize) {
			unlikeBelow++
		}
		if _, isDate := spelling.ParseDate(g.cell(row, column), "dmy"); isDate {
			dates++
		}
		previous = number
	}
	pairs := len(columns) - 1
	allRise := rises == pairs
	// Two steps in three are enough, because the numbers of weeks or months start again with each year.
	countsOn := steps == pairs || 3*steps >= 2*pairs && (allRise || len(columns) > fewColumns)
	hasCaption := kindOf(g.cell(row, 0)) == textCell
	if hasCaption && areCodesAlike(g.cell(row, 0), g.cell(row+1, 0)) {
		return false
	}
	return countsOn && (allRise || hasCaption) || dates == len(columns) && (allRise || hasCaption) ||
		allRise && 2*unlikeBelow > len(columns)
}

// areCodesAlike reports whether two cells are codes of one pattern, such as A-100 and B-205, or two letters.
func areCodesAlike(a, b string) bool {
	pattern := spelling.Pattern(a)
	return pattern == spelling.Pattern(b) && (strings.Contains(pattern, "0") || len(a) == 1 && len(b) == 1)
}

// continuesHeader reports whether a row has names where the rows below it have numbers or dates.
func continuesHeader(g *grid, row int) bool {
	if namesYears(g, row-1) && !isData(g, row) {
		return true
	}
	var names, numeric int
	for column := range g.extent(row) {
		kind := kindOf(g.cell(row, column))
		below := kindBelow(g, row, column)
		cell := g.cell(row, column)
		goesOnBelow := kind == textCell && cell == g.cell(row+1, column) && cell != g.cell(row-1, column)
		if kind == below && (kind == numberCell || kind == dateCell) || goesOnBelow && column == 0 {
			return false
		}
		if below != numberCell && (below != dateCell || kind != textCell) {
			continue
		}
		numeric++
		if kind == textCell || kind == dateCell {
			names++
		}
	}
	// One word among the numbers is a bad cell of the first item, unless that row has no item, or the row above
	// has gaps as one of groups does.
	isBelowGroups := g.cell(row-1, 0) != "" && g.filled(row-1) < g.extent(row-1) && isAllText(g, row)
	return 2*names > numeric && (names > 1 || g.cell(row, 0) == "" || isBelowGroups)
}

// groupsColumns reports whether a sparse row above the header names groups of its columns. It does if the header
// needs that, because it repeats a name, lacks one, or has periods without their years.
func groupsColumns(g *grid, row int) bool {
	if g.extent(row) < 2 || g.lines[row+1] != g.lines[row]+1 {
		return false
	}
	seen := map[string]bool{}
	for column := range g.extent(row + 1) {
		name := g.cell(row+1, column)
		if name != "" && seen[name] || name == "" && g.cell(row, column) != "" {
			return true
		}
		seen[name] = true
	}
	years, _ := yearsOver(g, row)
	return years != nil
}

// joinNames reads each column's name downwards. A name in an upper row also holds for the blank cells to its
// right, as a merged cell does; a year holds for its periods, wherever it stands over them.
func (h *header) joinNames(g *grid) {
	width := 0
	for row := h.start; row < h.end; row++ {
		width = max(width, g.extent(row))
	}
	last := h.end - 1
	parts := make([][]string, width)
	for row := h.start; row <= last; row++ {
		var years map[int]int
		if row == last-1 {
			years = h.yearsIn(g, row)
		}
		carried := ""
		for column := range width {
			cell := strings.Join(strings.Fields(g.cell(row, column)), " ")
			carried = cmp.Or(cell, carried)
			if row < last && g.cell(last, column) != "" {
				cell = carried
			}
			if year, isPeriod := years[column]; isPeriod {
				cell = strconv.Itoa(year)
			} else if years != nil && yearIn(cell) > 0 {
				cell = ""
			}
			if cell != "" && !slices.Contains(parts[column], cell) {
				parts[column] = append(parts[column], cell)
			}
		}
	}
	for _, own := range parts {
		h.names = append(h.names, strings.Clone(strings.Join(own, " "))) // so that the file's text can be freed
	}
}

// yearsIn is yearsOver with a warning if some of the years are not written.
func (h *header) yearsIn(g *grid, row int) map[int]int {
	years, areInferred := yearsOver(g, row)
	if areInferred {
		h.warnings.Add(question.About(g.path, "the header gives the year of only some periods, and those of the "+
			"others follow from their order; check the first and the last period"))
	}
	return years
}
