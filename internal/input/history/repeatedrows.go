package history

import (
	"math"
	"path/filepath"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/table"
)

type cellAt struct{ row, column int }

// compareRepeatedRows looks at the rows that give an item figures for the same periods. They are added up,
// unless they are in different files and mostly equal, as in exports that overlap. It then returns the cells
// that the other file supersedes; of two that differ that is the smaller, whose period was not over yet.
func (r *reader) compareRepeatedRows(l *ledger, t rowsTable, rows []itemRow) (map[cellAt]bool, error) {
	superseded := map[cellAt]bool{}
	earlierRows := map[slot][]int{} // by the item and the first period of the row
	var firstRepeat, firstOverlap [2]int
	repeats, compared, equal := 0, 0, 0
	for _, row := range rows {
		at := slot{row.item, row.periods[0]}
		// The latest few rows are enough for exports that follow one another, and keep the work linear.
		const mostCompared = 24
		earlier := earlierRows[at][max(0, len(earlierRows[at])-mostCompared):]
		earlierRows[at] = append(earlierRows[at], row.row)
		for _, other := range earlier {
			shared := r.sharedColumns(other, row.row, t.columns)
			if shared == nil {
				continue
			}
			repeats++
			if repeats == 1 {
				firstRepeat = [2]int{other, row.row}
			}
			if r.File(other) == r.File(row.row) {
				break
			}
			if l.starts == nil {
				return nil, fault.At(r.Place(row.row), "%q is also at %s, and the headers have no year to tell the "+
					"periods apart; write them as Jan-24, or keep one row", l.items[row.item].Name, r.Place(other))
			}
			firstOverlap = [2]int{other, row.row}
			for _, column := range shared {
				old, _ := l.numbers.Parse(r.Cell(other, column))
				current, _ := l.numbers.Parse(r.Cell(row.row, column))
				smaller := row.row
				if math.Abs(old) < math.Abs(current) {
					smaller = other
				}
				superseded[cellAt{smaller, column}] = true
				if old != 0 || current != 0 {
					compared++
				}
				if old != 0 && old == current {
					equal++
				}
			}
		}
	}
	if equal > 0 && float64(equal) >= overlapShare*float64(compared) {
		r.Warnf("%s overlaps %s, so the periods that both have count once",
			filepath.Base(r.File(firstOverlap[1])), filepath.Base(r.File(firstOverlap[0])))
		return superseded, nil
	}
	if repeats > 0 {
		r.Warnf("rows that repeat an item are added to it, such as %s to %s; to keep them apart, name all the "+
			"columns of an item with --item-column", r.Place(firstRepeat[1]), r.Place(firstRepeat[0]))
	}
	return nil, nil
}

// sharedColumns returns the columns in which two rows both have a value.
func (r *reader) sharedColumns(a, b int, columns []int) (shared []int) {
	for _, column := range columns {
		if !table.IsBlank(r.Cell(a, column)) && !table.IsBlank(r.Cell(b, column)) {
			shared = append(shared, column)
		}
	}
	return shared
}
