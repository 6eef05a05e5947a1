package history

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
)

// This file looks for rows that are not demand, such as goods receipts, cancelled orders and transfers. A column
// with few values sorts the rows into kinds, and each kind is judged by its signs, its sizes and its name.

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
	outsizeFactor = 10 // times an item's mean sale; promotions and trade customers seldom reach it
	mostOutsizing = 5  // kinds in a column of unknown meaning, for outsized rows to count against it
	// mostReturnedByKind is the share of the sales up to which a kind of negative rows passes for returns.
	mostReturnedByKind = 0.25
	oneSignShare       = 0.9 // of a kind's rows, for it to count as a kind of negative rows
)

// applyReturns makes the rows that meet --returns negative, whatever sign the file gives them.
func (r *reader) applyReturns(t *linesTable) error {
	if r.Options.Returns == "" {
		return nil
	}
	condition, err := r.Condition("--returns", r.Options.Returns)
	if err != nil {
		return err
	}
	if condition.Column < 0 {
		return fault.At(r.Path, "has no column %q for --returns; %s",
			condition.Header, fault.Suggest(condition.Header, r.Header))
	}
	condition.WarnOfAbsentValues("--returns")
	if r.IsUnassigned(condition.Column) {
		r.Assign("returns", condition.Column)
	}
	for row := range t.slots {
		if condition.Holds(row) {
			t.quantities[row] = 0 - math.Abs(t.quantities[row])
		}
	}
	return nil
}

// checkKindsOfRow refuses a table in which a column that the user has not spoken of marks rows that are
// unlikely to be demand.
func (r *reader) checkKindsOfRow(l *ledger, t *linesTable) error {
	positive, negative := 0, 0
	for row := range t.slots {
		if t.quantities[row] > 0 {
			positive++
		} else if t.quantities[row] < 0 {
			negative++
		}
	}
	if negative > positive && r.Options.Sign == "" {
		return nil // the sign comes first, and is asked for later
	}
	isUnrelated := func(column int) bool {
		return r.Named(reading.LocationNames)(column) || reading.HasOneOf(r.Words(column), unrelatedHeaderWords)
	}
	for _, column := range r.Unassigned(reading.Not(r.IsFiltered), reading.Not(isUnrelated), r.CouldBeCode) {
		kinds := r.sortIntoKinds(t, column, len(l.items))
		if len(kinds) < 2 || !r.variesWithinItems(t, column) && !r.namesKinds(column) {
			continue
		}
		if err := r.judgeKinds(column, kinds); err != nil {
			return err
		}
	}
	return nil
}

// sortIntoKinds returns the kinds of row in a column, the one with the most sales first, or nil if the column
// has too many values, or values that hardly recur.
func (r *reader) sortIntoKinds(t *linesTable, column, items int) []*kindOfRow {
	const leastMeanRows = 2
	byValue := map[string]*kindOfRow{}
	var kinds []*kindOfRow
	rows := 0
	for row := range t.slots {
		quantity := t.quantities[row]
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
	if len(kinds) < 2 || rows < leastMeanRows*len(kinds) && !r.namesKinds(column) {
		return nil
	}
	slices.SortStableFunc(kinds, func(a, b *kindOfRow) int { return (b.rows - b.negativeRows) - (a.rows - a.negativeRows) })
	type sales struct{ count, sum, largest float64 }
	usual := make([]sales, items)
	for row, at := range t.slots {
		if quantity := t.quantities[row]; quantity > 0 && r.Cell(row, column) == kinds[0].value {
			own := usual[at.item]
			usual[at.item] = sales{own.count + 1, own.sum + quantity, max(own.largest, quantity)}
		}
	}
	for row, at := range t.slots {
		quantity := t.quantities[row]
		own := usual[at.item]
		if own.count == 0 || quantity == 0 || math.IsNaN(quantity) {
			continue
		}
		kind := byValue[r.Cell(row, column)]
		kind.comparedRows++
		if quantity >= outsizeFactor*own.sum/own.count {
			kind.outsizedRows++
		}
		if -quantity > own.largest {
			kind.unsoldRows++
		}
	}
	return kinds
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

// judgeKinds stops at the first kind of row that is unlikely to be demand, and warns of a column that sorts
// the rows in a way that it cannot judge.
func (r *reader) judgeKinds(column int, kinds []*kindOfRow) error {
	sold := 0.0
	for _, kind := range kinds {
		sold += kind.sold
	}
	var suspects []string
	finding := ""
	for _, kind := range kinds {
		if doubt := r.doubtAbout(column, kind, kinds, sold); doubt != "" {
			suspects = append(suspects, kind.value)
			finding = cmp.Or(finding, fmt.Sprintf("the rows with %q %s", kind.value, doubt))
		}
	}
	header := r.ColumnName(column)
	isUnknown := func(kind *kindOfRow) bool { return !kind.isNegative() && !namesSale(kind.value) }
	switch {
	case suspects != nil:
		list := strings.Join(suspects, ",")
		return fault.At(r.Path, "column %q has %s, and %s. Leave them out with --where %q; or give --returns %q if "+
			"they take sales back, or --ignore-columns %[1]q if every row counts",
			header, describeKinds(kinds), finding, header+"!="+list, header+"="+list)
	case !r.namesKinds(column) || !slices.ContainsFunc(kinds[1:], isUnknown):
	case reading.HasOneOf(r.Words(column), movementHeaderWords):
		return fault.At(r.Path, "column %q has %s, and not every movement of stock is demand. Choose with --where %q, "+
			"or give --ignore-columns %[1]q if every row counts", header, describeKinds(kinds), header+"="+kinds[0].value)
	default:
		r.Warnf("column %q has %s, and all count as demand; choose with --where, or confirm with --ignore-columns %[1]q",
			header, describeKinds(kinds))
	}
	return nil
}

// doubtAbout says why a kind of row is unlikely to be demand, or returns "".
func (r *reader) doubtAbout(column int, kind *kindOfRow, kinds []*kindOfRow, sold float64) string {
	name := kind.value
	isYes, isYesOrNo := reading.ParseYesNo(name)
	isFlag := len(kinds) == 2 && (isYesOrNo || name == "0" || name == "1")
	if isFlag && (isYes || name == "1") {
		name = r.Header[column] // a yes under "cancelled" is a cancelled row
	}
	switch {
	case namesReturn(name) && kind.isNegative():
	case namesReturn(name):
		return "count as sales, although their name says that they undo one"
	case namesOtherMovement(name):
		return "are named as something other than a sale"
	case kind.isNegative() && !namesSale(name) && r.sortsBySign(column, kinds):
		if kind.returned > mostReturnedByKind*sold || 2*kind.unsoldRows > kind.comparedRows && kind.unsoldRows > 0 {
			return fmt.Sprintf("would take back %g of the %g units sold, as goods receipts would", kind.returned, sold)
		}
	case isFlag || namesSale(name) || len(kinds) > mostOutsizing && !r.namesKinds(column):
	case 2*kind.outsizedRows > kind.comparedRows:
		return fmt.Sprintf("are %d times the size of the others or more", outsizeFactor)
	}
	return ""
}

// sortsBySign reports whether a column tells the negative rows from the others, and has not merely a rare value
// that happens to be on a negative row.
func (r *reader) sortsBySign(column int, kinds []*kindOfRow) bool {
	all, sorted := 0, 0
	for _, kind := range kinds {
		all += kind.negativeRows
		if kind.isNegative() {
			sorted += kind.negativeRows
		}
	}
	return r.namesKinds(column) || 2*sorted > all && len(kinds) <= mostOutsizing
}

// namesKinds reports whether a column's header says that it holds a status or a type.
func (r *reader) namesKinds(column int) bool {
	return reading.HasOneOf(r.Words(column), kindHeaderWords+","+movementHeaderWords)
}

func describeKinds(kinds []*kindOfRow) string {
	var parts []string
	for _, kind := range kinds[:min(len(kinds), reading.FewNames)] {
		parts = append(parts, fmt.Sprintf("%q (%s, %g units)",
			reading.Excerpt(kind.value), reading.Counted(kind.rows, "row"), kind.sold-kind.returned))
	}
	if len(kinds) > len(parts) {
		parts = append(parts, fmt.Sprint(len(kinds)-len(parts), " more"))
	}
	return strings.Join(parts, ", ")
}
