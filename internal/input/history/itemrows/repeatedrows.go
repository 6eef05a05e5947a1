package itemrows

import (
	"math"
	"path/filepath"

	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

type cellAt struct{ row, column int }

// A repeat is a row that has figures for an item and some periods that an earlier row has too.
type repeat struct {
	item, earlier, later int
	columns              []int // in which both have a value
}

// findRepeats returns the repeats among the rows of so many items.
func findRepeats(r *reading.Reader, rows []itemRow, items int, columns []int) (repeats []repeat) {
	if len(rows) == items {
		return nil
	}
	// The latest few rows are enough for exports that follow one another, and keep the work linear.
	const mostCompared = 24
	rowsAt := map[ledger.Slot][]int{} // by the item and the first period of the row
	for _, row := range rows {
		at := ledger.Slot{Item: row.item, Period: row.periods[0]}
		for _, earlier := range rowsAt[at][max(0, len(rowsAt[at])-mostCompared):] {
			shared := sharedColumns(r, earlier, row.row, columns)
			if shared == nil {
				continue
			}
			repeats = append(repeats, repeat{row.item, earlier, row.row, shared})
			if r.File(earlier) == r.File(row.row) {
				break
			}
		}
		rowsAt[at] = append(rowsAt[at], row.row)
	}
	return repeats
}

// sharedColumns returns the columns in which two rows both have a value.
func sharedColumns(r *reading.Reader, a, b int, columns []int) (shared []int) {
	for _, column := range columns {
		if !spelling.IsBlank(r.Cell(a, column)) && !spelling.IsBlank(r.Cell(b, column)) {
			shared = append(shared, column)
		}
	}
	return shared
}

// supersededCells returns the cells that do not count because another file has them too. Repeats are added up,
// unless they are in different files and mostly equal, as in exports that overlap. Of two cells that then differ
// the smaller is superseded, since its period was not over yet.
func supersededCells(r *reading.Reader, l *ledger.Ledger, repeats []repeat) (map[cellAt]bool, error) {
	superseded := map[cellAt]bool{}
	var compared, equal int
	var overlap repeat
	for _, own := range repeats {
		if r.File(own.earlier) == r.File(own.later) {
			continue
		}
		if l.Starts == nil {
			return nil, r.AskAt(own.later, "%q is also at %s, and the headers have no year to tell the "+
				"periods apart; write them as Jan-24, or keep one row", l.Items[own.item].Name, r.Place(own.earlier))
		}
		overlap = own
		for _, column := range own.columns {
			earlier, _ := l.Numbers.Parse(r.Cell(own.earlier, column))
			later, _ := l.Numbers.Parse(r.Cell(own.later, column))
			if math.Abs(earlier) < math.Abs(later) {
				superseded[cellAt{own.earlier, column}] = true
			} else {
				superseded[cellAt{own.later, column}] = true
			}
			if earlier != 0 || later != 0 {
				compared++
			}
			if earlier != 0 && earlier == later {
				equal++
			}
		}
	}
	if equal > 0 && float64(equal) >= timeaxis.OverlapShare*float64(compared) {
		r.Warnf("%s overlaps %s, so the periods that both have count once",
			filepath.Base(r.File(overlap.later)), filepath.Base(r.File(overlap.earlier)))
		return superseded, nil
	}
	if len(repeats) > 0 {
		r.Warn(r.Ask("rows that repeat an item are added to it, such as %s to %s",
			r.Place(repeats[0].later), r.Place(repeats[0].earlier)).
			Offer(reading.ItemRole().Answer().To("keep them apart").Worded("name all the columns of an item with %s")))
	}
	return nil, nil
}
