package saleslines

import (
	"cmp"
	"slices"

	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/reading"
)

// convertUnits multiplies each quantity by what --units says that its unit holds. It refuses an item that is
// left with quantities in two units.
func convertUnits(r *reading.Reader, l *ledger.Ledger, t *linesTable) error {
	factors, err := r.Sizes()
	if err != nil {
		return err
	}
	column := r.AssignUnits(factors)
	if column < 0 && len(factors) > 0 && !r.Options.ForPlan { // a plan's other tables may have them
		return r.Ask("has no column that holds the units of --units").Offer(reading.UnitRole().Answer())
	}
	if column < 0 {
		return nil
	}
	firstRow := slices.Repeat([]int{-1}, len(l.Items))
	units := map[string]string{} // by cell
	unitAt := func(row int) string {
		cell := r.Cell(row, column)
		if _, ok := units[cell]; !ok {
			units[cell] = reading.UnitNamed(cell)
		}
		return units[cell]
	}
	for row, at := range t.Slots {
		unit := unitAt(row)
		if unit == "" {
			continue
		}
		if firstRow[at.Item] < 0 {
			firstRow[at.Item] = row
		}
		first := unitAt(firstRow[at.Item])
		if unit != first && (factors[unit] == 0 || factors[first] == 0) {
			return r.AskForSizes(l.Items[at.Item].Name, column, firstRow[at.Item], row)
		}
		t.Quantities[row] *= cmp.Or(factors[unit], 1)
	}
	return nil
}
