package table

import (
	"context"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/packed"
	"github.com/restock-sim/restock/internal/input/parquetfile"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/typed"
)

// A typedGrid is a grid while a typed.Sink fills it. Its lines are the numbers of its rows.
type typedGrid struct {
	*grid
	numbers storedNumbers
	rows    int
	texts   []string
}

func newTypedGrid(path, format string) *typedGrid {
	g := &typedGrid{grid: newGrid(path), numbers: storedNumbers{}}
	g.format = format
	return g
}

func (g *typedGrid) Columns(names []string) error {
	for _, name := range names {
		g.names = append(g.names, strings.Join(strings.Fields(spelling.Clean(name)), " "))
	}
	return nil
}

func (g *typedGrid) Row(cells []typed.Cell) error {
	g.rows++
	if g.rows*len(cells) > maxCells { // blank ones too, so that an endless query ends
		return tooManyCells(g.path)
	}
	g.texts = g.texts[:0]
	for _, cell := range cells {
		g.numbers.add(cell)
		g.texts = append(g.texts, cell.Text)
	}
	return g.addRow(g.rows, g.texts)
}

func (g *typedGrid) end() *grid {
	g.stored = g.numbers
	return g.grid
}

func gridOfParquet(ctx context.Context, path string, content []byte) (*grid, error) {
	g := newTypedGrid(path, "Parquet")
	room := packed.RoomOf(len(content))
	g.room = &room
	limits := parquetfile.Limits{
		Cells: int64(room.Cells), PageBytes: int64(min(room.Bytes, maxBytes)), Refusal: beyondRoom(path),
	}
	if room.Cells > maxCells {
		limits.Cells = maxCells
		limits.Refusal = tooManyCells(path)
	}
	var err error
	g.notes, err = parquetfile.Read(ctx, path, content, limits, g)
	return g.end(), err
}

func beyondRoom(path string) error { return fault.At(path, "%s", packed.BeyondRoom) }

// storedNumbers is true for the cells such as 1.234 that a source holds as numbers, and never as text.
type storedNumbers map[string]bool

func (s storedNumbers) add(cell typed.Cell) {
	if len(cell.Text) > spelling.LongestValue || !strings.Contains(cell.Text, ".") {
		return
	}
	if text := spelling.Clean(cell.Text); spelling.ReadNumber(text).IsAmbiguous() {
		isNumber, isKnown := s[text]
		s[text] = cell.IsNumber && (isNumber || !isKnown)
	}
}
