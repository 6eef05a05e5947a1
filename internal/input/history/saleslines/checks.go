package saleslines

import (
	"cmp"
	"math"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/history/layout"
	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/rowkinds"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/units"
)

// checkLines refuses a reading of sales lines that their data contradict. On the way it applies --units and
// --returns to the quantities.
func checkLines(r *reading.Reader, l *ledger.Ledger, t *linesTable) error {
	for _, check := range []func() error{
		func() error { return checkIsHistory(r, l, t) },
		func() error { return checkQuantityColumn(r, t) },
		func() error { return convertUnits(r, l, t) },
		func() error { return applyReturns(r, t) },
		func() error { return checkPlaces(r, t) },
		func() error { return rowkinds.Check(r, t.Lines, len(l.Items)) },
		func() error { return rowkinds.CheckCancellations(r, t.Lines) },
	} {
		if err := cmp.Or(check(), r.Cancelled()); err != nil {
			return err
		}
	}
	warnOfSummedSeries(r, t)
	settlePrices(r, l, t)
	return nil
}

// checkIsHistory refuses a table in which no item has a second row. That is an item master, whose date is
// that of a first or last sale, and whose history, if it has one, is in its columns.
func checkIsHistory(r *reading.Reader, l *ledger.Ledger, t *linesTable) error {
	const fewestItems = 5 // fewer may each have sold only once
	rows := 0
	for range t.Slots {
		rows++
	}
	if rows < 2 || rows > len(l.Items) || r.Options.Layout != "" || t.Dates == nil {
		return nil
	}
	q := r.Ask("has one row for each item, so it looks like an item list and not like sales dated by %q",
		r.ColumnName(t.Dates.Columns[0]))
	if periods := layout.FindPeriodColumns(r).Columns; len(periods) > 2 {
		q = q.Offer(question.Choose("layout", reading.RowsLayout).
			If("%q to %q are its periods", r.Header[periods[0]], r.Header[periods[len(periods)-1]]))
	}
	if q.Answers != nil || rows >= fewestItems && len(t.Labels) > 1 {
		return q.Offer(question.Choose("layout", reading.LinesLayout).If("each row is a sale"))
	}
	return nil
}

// applyReturns makes the rows that meet --returns negative, whatever sign the file gives them.
func applyReturns(r *reading.Reader, t *linesTable) error {
	if r.Options.Returns == "" {
		return nil
	}
	condition, err := r.Condition("--returns", r.Options.Returns)
	if err != nil {
		return err
	}
	if condition.Column < 0 {
		return r.Ask("has no column %q", condition.Header).
			Offer(question.Supply("returns").Worded(" for %s; " + fault.Suggest(condition.Header, r.Header)))
	}
	condition.WarnOfAbsentValues("--returns")
	if r.IsUnassigned(condition.Column) {
		r.Assign("returns", condition.Column)
	}
	for row := range t.Slots {
		if condition.Holds(row) {
			t.Quantities[row] = 0 - math.Abs(t.Quantities[row])
		}
	}
	return nil
}

// convertUnits multiplies each quantity by what --units says that its unit holds. It refuses an item that is
// left with quantities in two units.
func convertUnits(r *reading.Reader, l *ledger.Ledger, t *linesTable) error {
	column, err := units.Find(r)
	switch {
	case err != nil:
		return err
	case column.Position < 0 && column.HasSizes() && !r.Options.ForPlan: // a plan's other tables may have them
		return r.Ask("has no column that holds the units of --units").Offer(reading.UnitRole().Answer())
	case column.Position < 0:
		return nil
	}
	for row, at := range t.Slots {
		if err := column.Check(row, l.Items[at.Item].Name); err != nil {
			return err
		}
		t.Quantities[row] *= cmp.Or(column.Size(r.Cell(row, column.Position)), 1)
	}
	return nil
}
