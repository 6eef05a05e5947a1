package ledger

import (
	"cmp"
	"slices"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/wording"
)

const (
	// returnLookBack is the number of periods with sales in which the order behind a return is looked for.
	// The limit keeps the work linear.
	returnLookBack = 400
	// mostSourcePeriods is the most periods that one return is taken from. A return that is larger than their
	// sales takes back something that the history does not show, and netting it would erase real demand.
	mostSourcePeriods = 3

	// Negative rows that match no sale are taken for returns only up to this share of the sales. Even
	// mail-order clothing stays below it, whereas goods receipts about equal the issues.
	mostReturnedShare = 0.5
	// fewestReceipts keeps one or two large returns from being mistaken for goods receipts.
	fewestReceipts = 3
)

// netReturns takes each item's returns off the sales that they take back, and sums its values.
func (l *Ledger) netReturns() error {
	var sold, returned float64
	var returnRows int
	var withUnmatched []Series
	for item := range l.Items {
		series := &l.Items[item]
		returns := l.separateReturns(item)
		for _, value := range series.Values {
			if value > 0 {
				sold += value
			}
		}
		for _, e := range returns {
			returned += e.quantity
		}
		returnRows += len(returns)
		series.Unmatched = 0 - takeBack(series.Values, returns)
		if series.Unmatched < 0 {
			withUnmatched = append(withUnmatched, *series)
		}
	}
	areMany := returnRows >= fewestReceipts && returned > mostReturnedShare*sold
	if areMany && l.Reader.IsLines() && l.Reader.Options.Returns == "" {
		return l.askAboutReceipts(returnRows, returned, sold)
	}
	if len(withUnmatched) > 0 {
		most := slices.MinFunc(withUnmatched, func(a, b Series) int { return cmp.Compare(a.Unmatched, b.Unmatched) })
		l.Reader.Warnf("returns that are larger than the sales around them count in the totals, but not in any "+
			"period: %s, the most %.10g of %q",
			wording.Counted(len(withUnmatched), "item"), -most.Unmatched, most.Name)
	}
	return nil
}

func (l *Ledger) askAboutReceipts(rows int, returned, sold float64) error {
	r := l.Reader
	header := r.ColumnName(l.valueColumns[0])
	saleSign := ">"
	otherSign := "<"
	if r.Options.Sign == "negative" {
		saleSign, otherSign = otherSign, saleSign
	}
	return r.Ask("%d rows with the opposite sign would take back %.10g of the %.10g units sold", rows, returned, sold).
		Offer(
			question.Give("where", header+saleSign+"0").If("they are goods receipts"),
			question.Give("returns", header+otherSign+"0").If("they are returns"))
}

// separateReturns gives an item the values of its sales, and returns its returns as positive quantities,
// without those that cancel a sale of the same size.
func (l *Ledger) separateReturns(item int) (returns []entry) {
	series := &l.Items[item]
	for period, value := range series.Values {
		if value < 0 {
			returns = append(returns, entry{period, -value})
			series.Values[period] = 0
		}
	}
	if series.Values != nil {
		return returns
	}
	entries := l.entries[item]
	strikeCancelledOrders(entries)
	for i, e := range entries {
		if e.quantity < 0 {
			returns = append(returns, entry{e.period, -e.quantity})
			entries[i].quantity = 0
		}
	}
	series.Values = l.sum(entries)
	l.entries[item] = nil
	return returns
}

// strikeCancelledOrders strikes out each negative entry together with the latest sale of the same size that is
// not after it. A cancelled order so leaves no spike, even if other sales came in between.
func strikeCancelledOrders(entries []entry) {
	if !slices.ContainsFunc(entries, func(e entry) bool { return e.quantity < 0 }) {
		return
	}
	// Within a period the sales come first, because an export may list the newest line at the top.
	rank := func(e entry) int {
		if e.quantity < 0 {
			return 2*e.period + 1
		}
		return 2 * e.period
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return rank(a) - rank(b) })
	salesOfSize := map[float64][]int{}
	for i, e := range entries {
		if e.quantity > 0 {
			salesOfSize[e.quantity] = append(salesOfSize[e.quantity], i)
			continue
		}
		if same := salesOfSize[-e.quantity]; len(same) > 0 {
			entries[same[len(same)-1]].quantity = 0
			entries[i].quantity = 0
			salesOfSize[-e.quantity] = same[:len(same)-1]
		}
	}
}

// takeBack takes the returns off the values, and returns the quantity of those that fit nowhere.
func takeBack(values []float64, returns []entry) (unmatched float64) {
	if len(returns) == 0 {
		return 0
	}
	var withSales []int
	for period, value := range values {
		if value > 0 {
			withSales = append(withSales, period)
		}
	}
	for _, e := range returns {
		sources := sourcesOf(e, values, withSales)
		if sources == nil {
			unmatched += e.quantity
		}
		for _, period := range sources {
			taken := min(e.quantity, values[period])
			values[period] -= taken
			e.quantity -= taken
		}
	}
	return unmatched
}

// sourcesOf returns the periods that a return comes off: the latest that is large enough to have held the
// order, or else the few nearest if together they are. Later periods make up that number where the sale may
// have been before the history began.
func sourcesOf(e entry, values []float64, withSales []int) []int {
	next, _ := slices.BinarySearch(withSales, e.period+1)
	earlier := withSales[max(0, next-returnLookBack):next]
	later := withSales[next:min(len(withSales), next+returnLookBack)]
	var nearest []int
	available := 0.0
	consider := func(period int) {
		if len(nearest) < mostSourcePeriods && values[period] > 0 {
			nearest = append(nearest, period)
			available += values[period]
		}
	}
	for _, period := range slices.Backward(earlier) {
		if values[period] >= e.quantity {
			return []int{period}
		}
		consider(period)
	}
	for _, period := range later {
		consider(period)
	}
	if available < e.quantity {
		return nil
	}
	return nearest
}
