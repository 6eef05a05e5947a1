// Package rowkinds looks for sales lines that are not demand, such as goods receipts, cancelled orders and transfers.
// A column with few values sorts the rows into kinds, and each kind is judged by its signs, its sizes and its name.
package rowkinds

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// mostKinds is the number of values up to which a column is taken to sort the rows into kinds. An ERP uses a
// few dozen types of movement.
const mostKinds = 40

// A kindOfRow is the rows that have one value in such a column.
type kindOfRow struct {
	value string
	rows  int // with a quantity other than 0

	sold, returned float64 // the sums of its positive quantities and of its negative ones, both above 0
	negativeRows   int
	// comparedRows are of items that also have sales of the commonest kind. Of those, outsizedRows are many
	// times the item's mean sale, and unsoldRows take back more than its largest.
	comparedRows, outsizedRows, unsoldRows int
}

const (
	outsizeFactor = 10  // times an item's mean sale; promotions and trade customers seldom reach it
	oneSignShare  = 0.9 // of a kind's rows, for it to count as a kind of negative rows
)

// Check refuses a table in which a column that the user has not spoken of marks rows that are
// unlikely to be demand.
func Check(r *reading.Reader, t *ledger.Lines, items int) error {
	var positive, negative int
	for row := range t.Slots {
		if t.Quantities[row] > 0 {
			positive++
		} else if t.Quantities[row] < 0 {
			negative++
		}
	}
	if negative > positive && r.Options.Sign == "" {
		return nil // the kinds cannot be judged until the sign is known, and checkSign asks for it
	}
	isUnrelated := func(column int) bool {
		words := r.Words(column)
		return !namesStatus(words) && lexicon.HasAny("who what or how", words)
	}
	for _, column := range r.Unassigned(profile.Not(r.IsFiltered), profile.Not(isUnrelated), r.CouldBeCode) {
		kinds := sortIntoKinds(r, t, column, items)
		if kinds == nil {
			continue
		}
		s := kindColumn{
			column:            column,
			header:            r.ColumnName(column),
			words:             r.Words(column),
			kinds:             kinds,
			isText:            r.IsText(column),
			variesWithinItems: ledger.VariesWithinItems(r, t, column),
		}
		if !s.variesWithinItems && !namesStatus(s.words) && !namesMovements(s.words) {
			continue // it describes the items
		}
		for _, kind := range kinds {
			s.sold += kind.sold
		}
		if err := askAboutKinds(r, s); err != nil {
			return err
		}
	}
	return nil
}

// CheckCancellations refuses a table in which a column such as "Cancelled at" or "Return reason" is filled for
// only some of the sales. Any value marks the row, so the values need not recur.
func CheckCancellations(r *reading.Reader, t *ledger.Lines) error {
	isCancellation := func(column int) bool { return namesReturn(r.Header[column]) }
	for _, column := range r.Unassigned(isCancellation, profile.Not(r.IsFiltered), profile.Not(r.IsNumeric)) {
		var marked, blank kindOfRow
		for row := range t.Slots {
			cell := r.Cell(row, column)
			isYes, isYesOrNo := spelling.ParseYesNo(cell)
			switch quantity := t.Quantities[row]; {
			case quantity <= 0 || math.IsNaN(quantity):
			case cell == "":
				blank.add(quantity)
			case !spelling.IsBlank(cell) && (isYes || !isYesOrNo):
				marked.add(quantity)
			}
		}
		if marked.rows == 0 || marked.rows >= blank.rows || !ledger.VariesWithinItems(r, t, column) {
			continue
		}
		header := r.ColumnName(column)
		return r.Ask("column %q is filled in %s (%.10g units), which would count as sales",
			header, wording.Counted(marked.rows, "row"), marked.sold).Offer(
			question.Give("where", header+"=").Worded("leave them out with %s"),
			reading.Ignore(header).If("every row counts"))
	}
	return nil
}

// sortIntoKinds returns the kinds of row in a column, the one with the most sales first, or nil if the column
// has too many values, or values that hardly recur.
func sortIntoKinds(r *reading.Reader, t *ledger.Lines, column, items int) []*kindOfRow {
	const leastMeanRows = 2
	byValue := map[string]*kindOfRow{}
	var kinds []*kindOfRow
	rows := 0
	for row := range t.Slots {
		quantity := t.Quantities[row]
		if quantity == 0 || math.IsNaN(quantity) {
			continue
		}
		value := r.Cell(row, column)
		kind := byValue[value]
		if kind == nil && len(kinds) == mostKinds {
			return nil
		}
		if kind == nil {
			kind = &kindOfRow{value: value}
			byValue[value] = kind
			kinds = append(kinds, kind)
		}
		rows++
		kind.add(quantity)
	}
	if len(kinds) < 2 || rows < leastMeanRows*len(kinds) && !namesKinds(r.Words(column)) {
		return nil
	}
	salesOf := func(kind *kindOfRow) int { return kind.rows - kind.negativeRows }
	slices.SortStableFunc(kinds, func(a, b *kindOfRow) int { return salesOf(b) - salesOf(a) })
	kindOf := func(row int) *kindOfRow { return byValue[r.Cell(row, column)] }
	compareSizes(t, items, kindOf, kinds[0])
	return kinds
}

// compareSizes counts in each kind the rows that are out of scale with their item's sales of the usual kind.
func compareSizes(t *ledger.Lines, items int, kindOf func(row int) *kindOfRow, usualKind *kindOfRow) {
	type sales struct{ count, sum, largest float64 }
	usual := make([]sales, items)
	for row, at := range t.Slots {
		if quantity := t.Quantities[row]; quantity > 0 && kindOf(row) == usualKind {
			own := usual[at.Item]
			usual[at.Item] = sales{own.count + 1, own.sum + quantity, max(own.largest, quantity)}
		}
	}
	for row, at := range t.Slots {
		quantity := t.Quantities[row]
		own := usual[at.Item]
		if own.count == 0 || quantity == 0 || math.IsNaN(quantity) {
			continue
		}
		kind := kindOf(row)
		kind.comparedRows++
		if quantity >= outsizeFactor*own.sum/own.count {
			kind.outsizedRows++
		}
		if -quantity > own.largest {
			kind.unsoldRows++
		}
	}
}

func (k *kindOfRow) add(quantity float64) {
	k.rows++
	if quantity > 0 {
		k.sold += quantity
	} else {
		k.returned -= quantity
		k.negativeRows++
	}
}

func (k *kindOfRow) isNegative() bool { return float64(k.negativeRows) >= oneSignShare*float64(k.rows) }

func (k *kindOfRow) meanSale() float64 { return k.sold / float64(k.rows) }
