package history

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// maxValues bounds items times periods, at eight bytes each.
const maxValues = 100_000_000

// A ledger sums quantities by item and period, whatever the layout.
type ledger struct {
	r *reader
	*periodIndex
	numbers table.Numbers
	absent  float64 // the value of a period for which the item has no cell

	items     []Series
	positions map[string]int
	entries   [][]entry // by item
	stockouts map[slot]bool

	sales, returns int // the cells above and below zero
}

type slot struct{ item, period int }

// An entry is a quantity in a period, or NaN for a blank.
type entry struct {
	period   int
	quantity float64
}

func (r *reader) newLedger(c *periodIndex, quantities []int) (*ledger, error) {
	numbers, err := r.Numbers(quantities, r.Options.Decimal)
	return &ledger{r: r, periodIndex: c, numbers: numbers, absent: math.NaN(), positions: map[string]int{}, stockouts: map[slot]bool{}}, err
}

// item returns the position of an item, which it adds if it is new.
func (l *ledger) item(name string) (int, error) {
	at, ok := l.positions[name]
	if ok {
		return at, nil
	}
	if at = len(l.items); (at+1)*len(l.labels) > maxValues {
		return 0, fault.At(l.r.Path, "has more than %d items over %d %ss, and the limit is %d million values; give a longer --period, or split it by item",
			at, len(l.labels), l.period.Noun(), maxValues/1_000_000)
	}
	name = strings.Clone(name) // so that the file's text can be freed
	l.positions[name], l.items, l.entries = at, append(l.items, Series{Name: name}), append(l.entries, nil)
	if len(name) > 5 && name[1] != 'E' && strings.Contains(name, "E+") && table.IsNumber(name) {
		l.items[at].Problem = fmt.Sprintf("%s: a spreadsheet has rounded the code %q, so it may stand for several items; export the codes as text", l.r.Path, name)
	}
	if l.r.Account.Layout != reading.LinesLayout && l.period == l.native {
		l.items[at].Values = slices.Repeat([]float64{l.absent}, len(l.labels))
	}
	return at, nil
}

// enter adds a cell to an item's demand.
func (l *ledger) enter(item, period, row, column int) {
	cell := l.r.Cell(row, column)
	quantity, ok := l.numbers.Parse(cell)
	if !ok {
		if quantity = math.NaN(); reading.MarksStockout(cell) {
			l.stockouts[slot{item, period}] = true
		} else if !table.IsBlank(cell) {
			l.spoilCell(item, row, column, "is not a number; mend it, or leave it blank")
		}
	}
	if l.r.Options.Sign == "negative" {
		quantity = 0 - quantity
	}
	if quantity > 0 {
		l.sales++
	} else if quantity < 0 {
		l.returns++
	}
	// A table that has one cell a period is summed in place, in half the memory.
	switch values := l.items[item].Values; {
	case values == nil:
		l.entries[item] = append(l.entries[item], entry{period, quantity})
	case math.IsNaN(values[period]):
		values[period] = quantity
	case ok:
		values[period] += quantity
	}
}

func (l *ledger) spoilCell(item, row, column int, complaint string) {
	if l.items[item].Problem == "" {
		l.spoil(item, row, fmt.Sprintf("%q in column %q %s", reading.Excerpt(l.r.Cell(row, column)), l.r.Header[column], complaint))
	}
}

// spoil gives an item its first problem.
func (l *ledger) spoil(item, row int, problem string) {
	if l.items[item].Problem == "" {
		l.items[item].Problem = l.r.Place(row) + ": " + problem
	}
}

// noteCoverage reports periods that the table lacks or has twice, given the rows or columns of each.
func (l *ledger) noteCoverage(counts []int, noun string) {
	if at := slices.Index(counts, 0); at >= 0 {
		missing := len(slices.DeleteFunc(slices.Clone(counts), func(count int) bool { return count > 0 }))
		l.r.Notef("%ss without a %s count as blank: %d, the first %s", l.period.Noun(), noun, missing, l.labels[at])
	}
	if at := slices.IndexFunc(counts, func(count int) bool { return count > 1 }); at >= 0 && l.period == l.native {
		l.r.Notef("%ss of the same %s are summed, the first in %s", noun, l.period.Noun(), l.labels[at])
	}
}

// close nets the returns, takes out the periods without stock, and completes the account.
func (l *ledger) close() (*Demand, error) {
	r := l.r
	if len(l.items) == 0 {
		return nil, r.NothingLeft()
	}
	if l.returns > max(2, l.sales) && r.Options.Sign == "" {
		return nil, fault.At(r.Path, "has more negative quantities (%d) than positive ones (%d); give --sign negative if sales are written so, or --sign positive if these are returns", l.returns, l.sales)
	}
	unmatched, blanks, problems := 0, 0, 0
	for item := range l.items {
		series := &l.items[item]
		if series.Values == nil {
			cancel(l.entries[item])
			series.Values, l.entries[item] = l.sum(l.entries[item]), nil
		}
		if series.Unmatched = absorb(series.Values); series.Unmatched < 0 {
			unmatched++
		}
	}
	for at := range l.stockouts {
		l.items[at.item].Values[at.period] = math.NaN()
	}
	for _, series := range l.items {
		for _, value := range series.Values {
			if math.IsNaN(value) {
				blanks++
			}
		}
		if series.Problem != "" {
			problems++
		}
	}
	for _, count := range []struct {
		n    int
		what string
	}{
		{l.returns, "returns and cancellations, netted against the sales that they take back"},
		{unmatched, "items with more returned than sold, whose demand is zero"},
		{len(l.stockouts), l.period.Noun() + "s of an item that are out of stock, and left out"},
		{blanks - len(l.stockouts), l.period.Noun() + "s of an item that are blank, and left out"},
		{problems, "items with a cell that cannot be read"},
		{l.caseTwins(), "items whose names differ from another's only in letter case, and are kept apart"},
	} {
		if count.n > 0 {
			r.Notef("%s: %d", count.what, count.n)
		}
	}
	r.Account.Period, r.Account.Periods = l.period, len(l.labels)
	r.Account.First, r.Account.Last = l.labels[0], l.labels[len(l.labels)-1]
	return &Demand{Period: l.period, Labels: l.labels, Items: l.items, Account: r.CloseAccount(len(l.items))}, nil
}

// sum adds up an item's entries. A period with a blank is unknown, unless it has other transactions.
func (l *ledger) sum(entries []entry) []float64 {
	values := slices.Repeat([]float64{l.absent}, len(l.labels))
	blank := func(e entry) bool { return math.IsNaN(e.quantity) }
	for _, e := range entries {
		if blank(e) {
			values[e.period] = math.NaN()
		}
	}
	for _, e := range entries {
		if !blank(e) && math.IsNaN(values[e.period]) {
			values[e.period] = e.quantity
		} else if !blank(e) {
			values[e.period] += e.quantity
		}
	}
	// In a folder, a blank may only mean that the period is in another file.
	if l.r.Account.Layout != reading.LinesLayout && len(l.r.Files) == 1 {
		for _, e := range entries {
			if blank(e) {
				values[e.period] = math.NaN()
			}
		}
	}
	return values
}

func (l *ledger) caseTwins() int {
	seen := make(map[string]bool, len(l.items))
	for _, series := range l.items {
		seen[strings.ToUpper(series.Name)] = true
	}
	return len(l.items) - len(seen)
}
