package saleslines

import (
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/history/layout"
	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/rowkinds"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// This file finds the column of the quantities where no header names it, and checks one that was guessed.

// findValueByData returns the column of quantities where no header names it: the only one that could be it.
func findValueByData(r *reading.Reader) (int, error) {
	if r.CountsRows() {
		r.Notef("each row counts as one unit")
		return eachRowIsOne, nil
	}
	columns := r.Unassigned(isSpoiledQuantity(r))
	if r.Kind == reading.Forecast {
		var err error
		columns, err = findForecastColumn(r)
		if err != nil {
			return 0, err
		}
	} else if columns == nil {
		isOther := r.Named("calendar headers", "location headers")
		columns = r.Unassigned(r.IsNumeric, profile.Not(isOther), profile.Not(r.IsExplained))
	}
	if len(columns) == 1 && !r.Named("money headers")(columns[0]) {
		r.Assign(layout.ValueRole(r).Name, columns...)
		return columns[0], nil
	}
	q := r.AskFor(layout.ValueRole(r), columns)
	if r.Kind == reading.Demand {
		q = q.Offer(countRows())
		if !slices.ContainsFunc(columns, r.CouldBeQuantities) || r.Named("money headers")(columns[0]) &&
			len(columns) == 1 {
			slices.Reverse(q.Answers)
		}
	}
	return 0, q
}

func countRows() question.Answer {
	return question.Choose("quantity-column", reading.NoQuantityColumn).If("each row is one unit")
}

// isSpoiledQuantity tests whether a column is named as the quantity but has cells such as "5 boxes". They
// are to be reported, and no other column may take its place.
func isSpoiledQuantity(r *reading.Reader) profile.Test {
	return func(column int) bool {
		return r.Named(reading.QuantityRole().Headers())(column) && r.IsText(column) &&
			slices.ContainsFunc(r.Sample(column), spelling.HasDigit)
	}
}

// findForecastColumn returns the one column that could hold the forecast, where no header says "forecast".
func findForecastColumn(r *reading.Reader) ([]int, error) {
	isInterval := func(column int) bool { return lexicon.HasAny("interval", r.Words(column)) }
	isOther := r.Named("not forecast headers")
	isModel := func(column int) bool { return r.Header[column] != "" && !isInterval(column) && !isOther(column) }
	isActual := r.Named("actual headers")
	columns := r.BestFor(reading.QuantityRole(), r.IsNumeric, isModel, profile.Not(isActual))
	if columns == nil {
		columns = r.Unassigned(r.IsNumeric, isModel, profile.Not(isActual))
	}
	if columns == nil {
		columns = r.Unassigned(r.IsNumeric, isModel)
	}
	if names := r.ColumnNames(columns); len(names) > 1 {
		return nil, r.Ask("has several columns that could be the forecast: %s",
			wording.Listed(names, wording.ManyNames)).
			Offer(question.SupplyColumn("forecast", names...).Like("forecast=" + names[0]).Worded("choose with %s"))
	}
	return columns, nil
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
	f := summarize(r, t)
	finding := ""
	switch {
	case rowkinds.NamesIncomingGoods(header):
		finding = "are of goods that came in or were taken back, by its header"
	case isNamed || f.count < fewestToJudge:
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
	fewestToJudge    = 6    // fewer quantities may rise or be equal by chance
	mostFallingShare = 0.05 // of the steps between serial numbers, which may go the other way
)

// A summary describes the quantities of a table, in the order of the file.
type summary struct {
	count, rises, falls, withCents int
	least, greatest                float64
}

func summarize(r *reading.Reader, t *linesTable) summary {
	f := summary{least: math.Inf(1)}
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
func (f summary) isMonotonic() bool {
	const fewestSteps = 4
	with := max(f.rises, f.falls)
	against := min(f.rises, f.falls)
	return with >= fewestSteps && float64(against) <= mostFallingShare*float64(with)
}
