package history

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// maxValues bounds items times periods, at eight bytes each.
const maxValues = 100_000_000

// A ledger sums quantities by item and period, whatever the layout.
type ledger struct {
	r *reader
	*periodAxis
	valueColumns []int
	numbers      table.Numbers
	dashIsZero   bool
	absent       float64 // the value of a period for which the item has no cell

	items     []Series
	positions map[string]int // by name
	entries   [][]entry      // by item, unless its values are summed in place
	stockouts map[slot]bool

	sales, returns int // the cells above and below zero
}

// A slot is one period of one item.
type slot struct{ item, period int }

// An entry is a quantity in a period, or NaN for a blank.
type entry struct {
	period   int
	quantity float64
}

func (r *reader) newLedger(axis *periodAxis, valueColumns []int) (*ledger, error) {
	l := &ledger{r: r, periodAxis: axis, absent: math.NaN(), positions: map[string]int{}, stockouts: map[slot]bool{}}
	if r.isLines() && r.Kind == reading.Demand {
		l.absent = 0
	}
	l.valueColumns = valueColumns
	l.dashIsZero = r.dashIsZero(valueColumns)
	var err error
	l.numbers, err = r.Numbers(valueColumns, r.Options.Decimal)
	return l, err
}

// dashIsZero reports whether a dash stands for zero, as in a spreadsheet's accounting format. That format
// writes every zero so, and so a table that also has plain zeros means something else by it.
func (r *reader) dashIsZero(columns []int) bool {
	if r.Options.Dash != "" || r.Kind == reading.InStock {
		return r.Options.Dash == reading.DashIsZero
	}
	hasDash := false
	for row := range r.Len() {
		for _, column := range columns {
			cell := r.Cell(row, column)
			if strings.HasPrefix(cell, "0") && strings.Trim(cell, "0.,") == "" {
				return false
			}
			hasDash = hasDash || table.IsDash(cell)
		}
	}
	if hasDash {
		r.Warn(r.Ask(`"-" is read as zero, because no cell has 0`).
			Offer(question.Choose("dash", "blank").If("it means that the figure is unknown")))
	}
	return hasDash
}

// item returns the position of an item, which it adds with the key that newKey gives if it is new.
func (l *ledger) item(name string, newKey func() itemkey.Key) (int, error) {
	if at, ok := l.positions[name]; ok {
		return at, nil
	}
	at := len(l.items)
	if (at+1)*len(l.labels) > maxValues {
		return 0, l.r.Ask("has more than %d items over %d %ss, and the limit is %d million values",
			at, len(l.labels), l.Period.Noun(), maxValues/1_000_000).
			MendBy("split it by item").Offer(question.Supply("period").Worded("give a longer %s"))
	}
	series := Series{Key: newKey()}
	series.Name = series.Key.Name()
	if code := slices.IndexFunc(series.Key.Values, isRoundedCode); code >= 0 {
		series.Problem = fmt.Sprintf("%s: a spreadsheet has rounded the code %q, so it may stand for several items; "+
			"export the codes as text", l.r.Path, series.Key.Values[code])
	}
	// A table that has one cell a period is summed in place, in half the memory.
	if !l.r.isLines() && !l.isSummed() {
		series.Values = slices.Repeat([]float64{l.absent}, len(l.labels))
	}
	l.positions[series.Name] = at
	l.items = append(l.items, series)
	l.entries = append(l.entries, nil)
	return at, nil
}

// isRoundedCode reports whether a code is such as 5.60123E+12.
func isRoundedCode(code string) bool { return strings.Index(code, "E+") > 1 && table.IsNumber(code) }

// defaultItemName stands in for the name of the only item of a table that names none.
const defaultItemName = "demand"

// unnamed returns the key of the item of a table that names none.
func unnamed(standIn string) itemkey.Key {
	return itemkey.Key{Values: []string{standIn}, Unnamed: true}
}

// enter adds a cell to an item's figures.
func (l *ledger) enter(at slot, row, column int) {
	if l.r.Kind == reading.InStock {
		stockoutColumn{column: column, saysInStock: true}.mark(l, at, row)
		return
	}
	l.add(at, l.quantity(at, row, column))
}

// quantity returns what a cell says was sold, or NaN if it does not say.
func (l *ledger) quantity(at slot, row, column int) float64 {
	cell := l.r.Cell(row, column)
	quantity, ok := l.numbers.Parse(cell)
	switch {
	case ok && l.r.Options.Sign == "negative":
		return 0 - quantity // unlike -quantity, this is never a negative zero
	case ok:
		return quantity
	case l.dashIsZero && table.IsDash(cell):
		return 0
	case reading.MarksStockout(cell):
		l.stockouts[at] = true
	case !table.IsBlank(cell) && !table.IsDash(cell):
		l.spoilCell(at.item, row, column, "is not a number; mend it, or leave it blank")
	}
	return math.NaN()
}

func (l *ledger) add(at slot, quantity float64) {
	if quantity > 0 {
		l.sales++
	} else if quantity < 0 {
		l.returns++
	}
	if values := l.items[at.item].Values; values != nil {
		values[at.period] = sumKnown(values[at.period], quantity)
	} else {
		l.entries[at.item] = append(l.entries[at.item], entry{at.period, quantity})
	}
}

// sumKnown adds two quantities, of which either may be NaN for a blank. The sum is blank only if both are.
func sumKnown(a, b float64) float64 {
	switch {
	case math.IsNaN(a):
		return b
	case math.IsNaN(b):
		return a
	}
	return a + b
}

func (l *ledger) spoilCell(item, row, column int, complaint string) {
	if l.items[item].Problem == "" {
		cell := reading.Excerpt(l.r.Cell(row, column))
		l.spoil(item, row, fmt.Sprintf("%q in column %q %s", cell, l.r.Header[column], complaint))
	}
}

// spoil gives an item its first problem.
func (l *ledger) spoil(item, row int, problem string) {
	if l.items[item].Problem == "" {
		l.items[item].Problem = l.r.Place(row).String() + ": " + problem
	}
}

// noteGaps reports the periods that the table lacks, given the number of rows or columns of each.
func (l *ledger) noteGaps(counts []int, noun string) {
	missing := len(slices.DeleteFunc(slices.Clone(counts), func(count int) bool { return count > 0 }))
	switch {
	case missing == 0 || l.r.Kind != reading.Demand:
	case l.absent == 0:
		l.r.Notef("%ss without a %s count as zero: %d", l.Period.Noun(), noun, missing)
	default:
		l.r.Notef("%ss without a %s count as blank: %d, the first %s",
			l.Period.Noun(), noun, missing, l.labels[slices.Index(counts, 0)])
	}
}

// sum adds up an item's entries. A period with a blank is unknown, unless it has other transactions.
func (l *ledger) sum(entries []entry) []float64 {
	values := slices.Repeat([]float64{l.absent}, len(l.labels))
	markBlanks := func() {
		for _, e := range entries {
			if math.IsNaN(e.quantity) {
				values[e.period] = math.NaN()
			}
		}
	}
	markBlanks()
	for _, e := range entries {
		values[e.period] = sumKnown(values[e.period], e.quantity)
	}
	// Outside a table of lines, one blank makes the whole sum unknown. That does not hold in a folder, where a
	// blank may only mean that the period is in another file.
	if !l.r.isLines() && len(l.r.Files) == 1 {
		markBlanks()
	}
	return values
}

// closeAccount completes the account with the periods and the items.
func (l *ledger) closeAccount() reading.Account {
	account := l.r.CloseAccount(len(l.items))
	account.Period = l.Period
	account.Periods = len(l.labels)
	account.First = l.labels[0]
	account.Last = l.labels[len(l.labels)-1]
	return account
}

// firstProblem returns an error for a table without items, or with an item that has a problem.
func (l *ledger) firstProblem() error {
	if len(l.items) == 0 {
		return l.r.NothingLeft()
	}
	for _, series := range l.items {
		if series.Problem != "" {
			return fault.Field("", "%s", series.Problem)
		}
	}
	return nil
}
