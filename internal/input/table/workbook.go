package table

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/packed"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/typed"
	"github.com/restock-sim/restock/internal/input/workbook"
)

// longestColumnGap is the number of empty columns from which a sheet's gap is closed. One stray cell in the
// last column would otherwise make each row 16,384 cells long. Shorter gaps stay, so that columns keep their numbers.
const longestColumnGap = 26

// gridOfBook reads the sheet that is asked for, or the only one with a table.
func gridOfBook(ctx context.Context, f file, book *workbook.Book) (*grid, error) {
	path := f.path
	entry, err := chooseSheet(path, book, f.sheet)
	if err != nil {
		return nil, err
	}
	sheet, err := book.Read(entry)
	if err != nil {
		return nil, err
	}
	g := newGrid(path)
	g.format = book.Format
	g.uses1904 = book.Uses1904
	g.room = new(packed.RoomOf(len(f.content)))
	if book.IsGarbled {
		g.warnings.Add(askForEncoding(path))
	}
	if hasNamedSheets(book) {
		g.format += fmt.Sprintf(", sheet %q", entry.Name)
	}
	others := slices.DeleteFunc(sheetNames(book), func(name string) bool { return name == entry.Name })
	if len(others) > 0 {
		g.notes = append(g.notes, "sheets that are not read: "+strings.Join(others, ", "))
	}
	if sheet.HasHiddenRows {
		g.warnings.Add(question.About(path, "rows that are hidden or filtered out are read like the others").
			Offer(question.Supply("where").Worded("leave rows out with %s")))
	}
	return g, g.addSheet(ctx, sheet)
}

func (g *grid) addSheet(ctx context.Context, sheet *workbook.Sheet) error {
	places := columnPlaces(sheet)
	size := 0
	for _, row := range sheet.Rows {
		size += places[row.Cells[len(row.Cells)-1].Column] + 1
	}
	if size > maxCells {
		return tooManyCells(g.path)
	}
	stored := storedNumbers{}
	g.stored = stored
	merges := newMergeFiller(sheet.Merges, places)
	var cells []string
	for i, row := range sheet.Rows {
		cells = cells[:0]
		for _, cell := range row.Cells {
			stored.add(typed.Cell{Text: cell.Text, IsNumber: cell.Kind == workbook.Number})
			if cell.Kind == workbook.Unsaved {
				// A number stands in, so that the row keeps its kind while the header is looked for.
				cell.Text = "0"
				g.unsaved = append(g.unsaved, position{g.len(), places[cell.Column]})
			}
			cells = withCell(cells, places[cell.Column], cell.Text)
		}
		if err := cmp.Or(ctx.Err(), g.addRow(row.Line, merges.fill(row.Line, cells))); err != nil {
			return err
		}
		sheet.Rows[i].Cells = nil // so that the sheet and the grid are not both in memory as a whole
	}
	return nil
}

// columnPlaces returns the grid's column for each column of a sheet that has a value.
func columnPlaces(sheet *workbook.Sheet) map[int32]int {
	places := map[int32]int{}
	for _, row := range sheet.Rows {
		for _, cell := range row.Cells {
			places[cell.Column] = 0
		}
	}
	previous := int32(-1)
	place := -1
	for _, column := range slices.Sorted(maps.Keys(places)) {
		step := int(column - previous)
		if step > longestColumnGap {
			step = 1
		}
		place += step
		places[column] = place
		previous = column
	}
	return places
}

// withCell sets a cell, which may lie beyond the row's last.
func withCell(cells []string, column int, text string) []string {
	for len(cells) <= column {
		cells = append(cells, "")
	}
	cells[column] = text
	return cells
}

// A mergeFiller repeats a name that is merged downwards in each of its rows. A quantity is never repeated.
type mergeFiller struct {
	starting map[int][]merge // by first line
	open     []merge
}

type merge struct {
	column, lastLine int
	text             string
}

func newMergeFiller(merges []workbook.Merge, places map[int32]int) *mergeFiller {
	m := &mergeFiller{starting: map[int][]merge{}}
	for _, own := range merges {
		if place, hasValues := places[own.Column]; hasValues {
			m.starting[own.FirstLine] = append(m.starting[own.FirstLine], merge{column: place, lastLine: own.LastLine})
		}
	}
	return m
}

// fill returns the cells of a line with the names that are merged into it from above. It must be given the lines
// in their order.
func (m *mergeFiller) fill(line int, cells []string) []string {
	m.open = slices.DeleteFunc(m.open, func(above merge) bool { return above.lastLine < line })
	for _, above := range m.open {
		if above.column >= len(cells) || cells[above.column] == "" {
			cells = withCell(cells, above.column, above.text)
		}
	}
	for _, own := range m.starting[line] {
		if own.column < len(cells) && (own.column == 0 || !isQuantity(cells[own.column])) {
			own.text = cells[own.column]
			m.open = append(m.open, own)
		}
	}
	return cells
}

// isQuantity reports whether a cell is a number, and not a code with leading zeros.
func isQuantity(cell string) bool {
	return spelling.IsNumber(cell) && (len(cell) < 2 || cell[0] != '0' || !spelling.HasDigit(cell[1:2]))
}
