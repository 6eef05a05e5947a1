package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A header is the rows from start up to end, with one name a column. A file without one has start == end.
type header struct {
	start, end int
	names      []string
}

func (h header) notes() (notes []string) {
	if h.start > 0 {
		notes = append(notes, fmt.Sprintf("title rows above the table are passed over: %d", h.start))
	}
	if h.end == h.start {
		notes = append(notes, "there is no header, so the columns are numbered")
	} else if h.end > h.start+1 {
		notes = append(notes, fmt.Sprintf("the header spans %d rows", h.end-h.start))
	}
	return notes
}

// lookahead is the number of rows by which the header is found.
const lookahead = 60

func findHeader(g *grid) header {
	start := firstFullRow(g)
	if isData(g, start) {
		if start == 0 || g.filled(start-1) < 2 || 2*g.extent(start-1) <= g.extent(start) {
			h := header{start: start, end: start}
			for row := start; row < min(g.len(), start+lookahead); row++ {
				for len(h.names) < g.extent(row) {
					h.names = append(h.names, fmt.Sprint("column ", len(h.names)+1))
				}
			}
			return h
		}
		start-- // a header that leaves its last columns without a name
	}
	h := header{start: start, end: start + 1}
	for h.end < min(g.len()-1, start+3) && continuesHeader(g, h.end) {
		h.end++
	}
	if start > 0 && groupsColumns(g, start-1) {
		h.start--
	}
	h.names = joinNames(g, h.start, h.end)
	return h
}

// firstFullRow passes over titles: rows that are narrower than the table, or mostly empty.
func firstFullRow(g *grid) int {
	var extents, fills []int
	for row := range min(g.len(), lookahead) {
		extents, fills = append(extents, g.extent(row)), append(fills, g.filled(row))
	}
	// Lines of one cell are titles and footers, however many there are.
	widths := slices.DeleteFunc(slices.Sorted(slices.Values(extents)), func(width int) bool { return width < 2 })
	if len(widths) == 0 {
		row := 0
		for row+2 < len(extents) && kindOf(g.cell(row, 0)) == textCell && kindOf(g.cell(row+1, 0)) == textCell {
			row++
		}
		if row+2 >= len(extents) {
			return 0
		}
		return row
	}
	usual, fullest := widths[len(widths)/2], slices.Max(fills)
	// A row of names after an empty one outranks a title as wide as the table, such as a range of dates.
	for row := range min(len(extents)-1, 12) {
		if fills[row] == fullest && isAllText(g, row) {
			if row > 0 && g.lines[row] > g.lines[row-1]+1 {
				return row
			}
			break
		}
	}
	for row := range extents {
		if extents[row] >= usual && 2*fills[row] > fullest || fills[row] > 3 && 4*fills[row] >= 3*fullest {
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
	for below := row + 1; below < min(g.len(), row+12); below++ {
		counts[kindOf(g.cell(below, column))]++
	}
	counts[blankCell] = 0
	return cellKind(slices.Index(counts[:], slices.Max(counts[:])))
}

// isData reports whether a row is of the same kind as those below it. Numbers that rise from left to
// right, in a row without a date, are the names of periods.
func isData(g *grid, row int) bool {
	var numbers []float64
	dates := 0
	for column := range g.extent(row) {
		cell := g.cell(row, column)
		kind, below := kindOf(cell), kindBelow(g, row, column)
		switch {
		case kind == blankCell && column == 0 && below != blankCell:
			return false
		case kind == blankCell || below == blankCell:
		case kind != below:
			return false
		case kind == dateCell:
			dates++
		case kind == numberCell:
			number, _ := Numbers{}.Parse(cell)
			numbers = append(numbers, number)
		}
	}
	rising := len(numbers) > 1 && slices.IsSorted(numbers) && len(slices.Compact(slices.Clone(numbers))) == len(numbers)
	return dates > 0 || len(numbers) > 0 && !rising && !namesYears(g, row)
}

// namesYears reports whether a row holds years, each of which stands over several columns.
func namesYears(g *grid, row int) bool {
	years := map[int]bool{}
	first := -1
	for column := range g.extent(row) {
		year, err := strconv.Atoi(g.cell(row, column))
		switch {
		case err == nil && year >= 1950 && year <= 2100:
			if years[year] = true; first < 0 {
				first = column
			}
		case first >= 0 && kindOf(g.cell(row, column)) == numberCell:
			return false
		}
	}
	return first >= 0 && row+1 < g.len() && 2*len(years) <= g.extent(row+1)-first
}

// continuesHeader reports whether a row has names where the rows below it have numbers.
func continuesHeader(g *grid, row int) bool {
	if namesYears(g, row-1) && !isData(g, row) {
		return true
	}
	names, numeric := 0, 0
	for column := range g.extent(row) {
		kind, below := kindOf(g.cell(row, column)), kindBelow(g, row, column)
		if kind == below && (kind == numberCell || kind == dateCell) {
			return false
		}
		if below == numberCell {
			if numeric++; kind == textCell || kind == dateCell {
				names++
			}
		}
	}
	// One word among the numbers is a bad cell of the first item, unless that row has no item.
	return 2*names > numeric && (names > 1 || g.cell(row, 0) == "")
}

// groupsColumns reports whether a sparse row above the header names groups of its columns.
func groupsColumns(g *grid, row int) bool {
	if g.extent(row) < 2 || g.lines[row+1] != g.lines[row]+1 {
		return false
	}
	seen, wanting := map[string]bool{}, false
	for column := range g.extent(row + 1) {
		name := g.cell(row+1, column)
		wanting = wanting || name != "" && seen[name] || name == "" && g.cell(row, column) != ""
		seen[name] = true
	}
	return wanting || datesColumns(g, row)
}

// datesColumns reports whether the years in a row make rising dates of the names below them. A fiscal
// year above April to March does not.
func datesColumns(g *grid, row int) bool {
	var days []int32
	year := ""
	for column := range g.extent(row + 1) {
		year = cmp.Or(g.cell(row, column), year)
		if date, ok := ParseDate(year+" "+g.cell(row+1, column), "ymd"); ok && len(year) == 4 && date.Grain != DayGrain && date.Grain != YearGrain {
			days = append(days, date.Day)
		}
	}
	return len(days) > 1 && slices.IsSorted(days)
}

// joinNames reads each column's name downwards. A name in an upper row also holds for the blank cells
// to its right, as a merged cell does.
func joinNames(g *grid, start, end int) []string {
	width := 0
	for row := start; row < end; row++ {
		width = max(width, g.extent(row))
	}
	parts := make([][]string, width)
	for row := start; row < end; row++ {
		carried := ""
		for column := range width {
			cell := strings.Join(strings.Fields(g.cell(row, column)), " ")
			if cell != "" {
				carried = cell
			} else if row < end-1 && g.cell(end-1, column) != "" {
				cell = carried
			}
			if cell != "" && !slices.Contains(parts[column], cell) {
				parts[column] = append(parts[column], cell)
			}
		}
	}
	names := make([]string, width)
	for column := range names {
		names[column] = strings.Join(parts[column], " ")
	}
	return names
}

// isUnsplit reports whether the only column's name and first cell are each a whole row of a table.
func isUnsplit(name, cell string) bool {
	split := func(text string) []string {
		return strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune(",;| ", c) })
	}
	cells := split(cell)
	return len(split(name)) > 1 && len(cells) > 1 && kindOf(cell) == textCell && slices.ContainsFunc(cells[1:], IsNumber)
}
