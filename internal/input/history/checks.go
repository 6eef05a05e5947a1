package history

import (
	"math"
	"strings"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
)

// checkLines refuses a reading of sales lines that their data contradict. On the way it applies --units and
// --returns to the quantities.
func (r *reader) checkLines(l *ledger, t *linesTable) error {
	if err := r.checkIsHistory(l, t); err != nil {
		return err
	}
	if err := r.checkQuantityColumn(t); err != nil {
		return err
	}
	if err := r.convertUnits(l, t); err != nil {
		return err
	}
	if err := r.applyReturns(t); err != nil {
		return err
	}
	if err := r.checkKindsOfRow(l, t); err != nil {
		return err
	}
	if err := r.checkCancellations(t); err != nil {
		return err
	}
	r.warnOfSummedSeries(t)
	return nil
}

// checkIsHistory refuses a table in which no item has a second row. That is an item master, whose date is
// that of a first or last sale, and whose history, if it has one, is in its columns.
func (r *reader) checkIsHistory(l *ledger, t *linesTable) error {
	const fewestItems = 5 // fewer may each have sold only once
	rows := 0
	for range t.slots {
		rows++
	}
	if rows < 2 || rows > len(l.items) || r.Options.Layout != "" || t.dates == nil {
		return nil
	}
	q := r.Ask("has one row for each item, so it looks like an item list and not like sales dated by %q",
		r.ColumnName(t.dates.Columns[0]))
	if periods := r.findPeriodColumns().columns; len(periods) > 2 {
		q.Offer(question.Choose("layout", reading.RowsLayout).
			If("%q to %q are its periods", r.Header[periods[0]], r.Header[periods[len(periods)-1]]))
	}
	if q.Answers != nil || rows >= fewestItems && len(t.labels) > 1 {
		return q.Offer(question.Choose("layout", reading.LinesLayout).If("each row is a sale"))
	}
	return nil
}

// checkQuantityColumn refuses a column of quantities that was guessed, if its numbers are serial numbers,
// codes, prices or receipts.
func (r *reader) checkQuantityColumn(t *linesTable) error {
	role := reading.QuantityRole()
	if t.value == eachRowIsOne || r.NamedByUser(role) != nil {
		return nil
	}
	header := r.ColumnName(t.value)
	isNamed := r.Named(role.Headers())(t.value)
	isHinted := role.Rank(r.Words(t.value)) >= 0
	f := r.profile(t)
	finding := ""
	switch {
	case namesIncomingGoods(header):
		finding = "are of goods that came in or were taken back, by its header"
	case isNamed || f.count < fewestForProfile:
	case r.IsWhole(t.value) && f.isMonotonic() && (!isHinted || f.least >= leastSerialNumber):
		finding = "run in sequence, as the numbers of tickets or documents do"
	case r.IsWhole(t.value) && !isHinted && f.least >= leastCode && f.greatest < (1+codeRange)*f.least:
		finding = "are large and nearly equal, as codes are"
	case !r.IsWhole(t.value) && !isHinted && !r.variesWithinItems(t, t.value):
		finding = "never change for an item, as a price does not"
	}
	if finding != "" {
		return r.Ask("column %q would be the quantity, but its numbers %s", header, finding).
			Offer(role.Answer().Worded("name the quantities with %s"), countRows())
	}
	confirm := role.Answer(header).Worded("%s confirms or changes that")
	switch {
	case !isHinted && !r.isSpoiledQuantity(t.value) && r.hasHeader():
		r.Warn(r.Ask("column %q is read as the quantity, being the only one of numbers", header).Offer(confirm))
	case lexicon.HasAny("sales", r.Words(t.value)) && 2*f.withCents > f.count:
		r.Warn(r.Ask("column %q is read as units, but looks like money", header).Offer(confirm))
	}
	return nil
}

func (r *reader) hasHeader() bool { return r.Header[0] != "column 1" }

const (
	fewestForProfile  = 6      // fewer quantities may rise or be equal by chance
	leastSerialNumber = 1000   // smaller numbers that rise may be demand with a trend
	leastCode         = 10_000 // five digits
	codeRange         = 0.1    // of the least code; demand that large varies by a greater share
	mostFallingShare  = 0.05   // of the steps between serial numbers, which may go the other way
)

// A profile summarizes the quantities of a table, in the order of the file.
type profile struct {
	count, rises, falls, withCents int
	least, greatest                float64
}

func (r *reader) profile(t *linesTable) profile {
	f := profile{least: math.Inf(1)}
	previous := math.NaN()
	for row := range t.slots {
		quantity := t.quantities[row]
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
