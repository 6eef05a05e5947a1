package saleslines

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/history/layout"
	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/rowkinds"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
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

// checkQuantityColumn refuses a column of quantities that was guessed, if its numbers are serial numbers,
// codes, prices or receipts.
func checkQuantityColumn(r *reading.Reader, t *linesTable) error {
	role := reading.QuantityRole()
	if t.value == eachRowIsOne || r.NamedByUser(role) != nil {
		return nil
	}
	header := r.ColumnName(t.value)
	isNamed := r.Named(role.Headers())(t.value)
	isHinted := role.Rank(r.Words(t.value)) >= 0
	f := profileOf(r, t)
	finding := ""
	switch {
	case rowkinds.NamesIncomingGoods(header):
		finding = "are of goods that came in or were taken back, by its header"
	case isNamed || f.count < fewestForProfile:
	case r.IsWhole(t.value) && f.isMonotonic() && (!isHinted || f.least >= layout.LeastSerialNumber):
		finding = "run in sequence, as the numbers of tickets or documents do"
	case r.IsWhole(t.value) && !isHinted && f.least >= layout.LeastCode && f.greatest < (1+layout.CodeRange)*f.least:
		finding = "are large and nearly equal, as codes are"
	case !r.IsWhole(t.value) && !isHinted && !ledger.VariesWithinItems(r, t.Lines, t.value):
		finding = "never change for an item, as a price does not"
	}
	if finding != "" {
		others := r.ColumnNames(r.Likeliest(role, r.Unassigned(r.CouldBeQuantities)))
		answers := []question.Answer{role.Answer(others...).Worded("name the quantities with %s"), countRows()}
		if len(others) == 0 {
			slices.Reverse(answers)
		}
		return r.Ask("column %q would be the quantity, but its numbers %s", header, finding).Offer(answers...)
	}
	confirm := role.Answer(header).Worded("%s confirms or changes that")
	switch {
	case !isHinted && !isSpoiledQuantity(r)(t.value) && hasHeader(r):
		r.Warn(r.Ask("column %q is read as the quantity, being the only one of numbers", header).Offer(confirm))
	case lexicon.HasAny("sales", r.Words(t.value)) && 2*f.withCents > f.count:
		r.Warn(r.Ask("column %q is read as units, but looks like money", header).Offer(confirm))
	}
	return nil
}

func hasHeader(r *reading.Reader) bool { return r.Header[0] != "column 1" }

const (
	fewestForProfile = 6    // fewer quantities may rise or be equal by chance
	mostFallingShare = 0.05 // of the steps between serial numbers, which may go the other way
)

// A profile summarizes the quantities of a table, in the order of the file.
type profile struct {
	count, rises, falls, withCents int
	least, greatest                float64
}

func profileOf(r *reading.Reader, t *linesTable) profile {
	f := profile{least: math.Inf(1)}
	previous := math.NaN()
	for row := range t.Slots {
		quantity := t.Quantities[row]
		if math.IsNaN(quantity) {
			continue
		}
		f.count++
		f.least = min(f.least, quantity)
		f.greatest = max(f.greatest, quantity)
		if quantity > previous {
			f.rises++
		} else if quantity < previous {
			f.falls++
		}
		previous = quantity
		cell := r.Cell(row, t.value)
		if quantity != math.Trunc(quantity) && strings.LastIndexAny(cell, ".,") == len(cell)-len(".00") {
			f.withCents++
		}
	}
	return f
}

// isMonotonic reports whether the quantities move in one direction only, which is down in a file that has its
// newest rows first.
func (f profile) isMonotonic() bool {
	const fewestSteps = 4
	with := max(f.rises, f.falls)
	against := min(f.rises, f.falls)
	return with >= fewestSteps && float64(against) <= mostFallingShare*float64(with)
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
