// Package ledger owns the last stage of reading a history: the sums by item and period, whatever the layout, with
// their blanks, stockouts and returns, and the weight of the rows that could not be entered.
package ledger

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// maxValues bounds items times periods, at eight bytes each.
const maxValues = 100_000_000

// A Ledger sums quantities by item and period, whatever the layout.
type Ledger struct {
	Reader *reading.Reader
	*timeaxis.Axis
	valueColumns []int
	Numbers      spelling.Numbers
	dashIsZero   bool
	blanks       blanks
	absent       float64 // the value of a period for which the item has no cell

	Items        []Series
	positions    map[string]int // by name
	entries      [][]entry      // by item, unless its values are summed in place
	Stockouts    map[Slot]bool
	timeOut      map[itemDay]float64 // for how long there was no stock
	isOutInHours bool                // and not in days
	Drivers      []drivers.Driver    // that the items' marks are of

	sales, Returns int // the cells above and below zero
}

// A Slot is one period of one item.
type Slot struct{ Item, Period int }

// An entry is a quantity in a period, or NaN for a blank.
type entry struct {
	period   int
	quantity float64
}

// New returns an empty ledger for the quantities in some columns.
func New(r *reading.Reader, axis *timeaxis.Axis, valueColumns []int) (*Ledger, error) {
	l := &Ledger{Reader: r, Axis: axis, absent: math.NaN(), positions: map[string]int{}, Stockouts: map[Slot]bool{}}
	if r.IsLines() && r.Kind == reading.Demand {
		l.absent = 0
	}
	l.valueColumns = valueColumns
	l.timeOut = map[itemDay]float64{}
	l.blanks = blanks{isWritten: make([]bool, len(axis.Labels)), isMarked: map[Slot]bool{}}
	l.dashIsZero = dashIsZero(r, valueColumns)
	var err error
	l.Numbers, err = r.NumbersIn(valueColumns...)
	return l, err
}

// dashIsZero reports whether a dash stands for zero, as in a spreadsheet's accounting format. That format
// writes every zero so, and so a table that also has plain zeros means something else by it.
func dashIsZero(r *reading.Reader, columns []int) bool {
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
			hasDash = hasDash || spelling.IsDash(cell)
		}
	}
	if hasDash {
		r.Warn(r.Ask(`"-" is read as zero, because no cell has 0`).
			Offer(question.Choose("dash", "blank").If("it means that the figure is unknown")))
	}
	return hasDash
}

// Expect makes room for about so many items, in a ledger that has none yet.
func (l *Ledger) Expect(items int) {
	l.Items = make([]Series, 0, items)
	l.entries = make([][]entry, 0, items)
	l.positions = make(map[string]int, items)
}

// Item returns the position of an item, which it adds with the key that newKey gives if it is new.
func (l *Ledger) Item(name string, newKey func() itemkey.Key) (int, error) {
	if at, ok := l.positions[name]; ok {
		return at, nil
	}
	at := len(l.Items)
	if (at+1)*len(l.Labels) > maxValues {
		return 0, l.Reader.Ask("has more than %d items over %d %ss, and the limit is %d million values",
			at, len(l.Labels), l.Period.Noun(), maxValues/1_000_000).
			MendBy("split it by item").Offer(question.Supply("period").Worded("give a longer %s"))
	}
	series := Series{Key: newKey()}
	series.Name = series.Key.Name()
	if code := slices.IndexFunc(series.Key.Values, isRoundedCode); code >= 0 {
		series.Problem = fmt.Sprintf("%s: a spreadsheet has rounded the code %q, so it may stand for several items; "+
			"export the codes as text", l.Reader.Path, series.Key.Values[code])
	}
	// A table that has one cell a period is summed in place, in half the memory.
	if !l.Reader.IsLines() && !l.IsSummed() {
		series.Values = slices.Repeat([]float64{l.absent}, len(l.Labels))
	}
	if at == cap(l.Items) {
		l.Items = slices.Grow(l.Items, at) // append grows a long list by only a quarter, and so copies it more often
	}
	l.positions[series.Name] = at
	l.Items = append(l.Items, series)
	l.entries = append(l.entries, nil)
	return at, nil
}

// isRoundedCode reports whether a code is such as 5.60123E+12.
func isRoundedCode(code string) bool { return strings.Index(code, "E+") > 1 && spelling.IsNumber(code) }

// EnterCell adds a cell to an item's figures.
func (l *Ledger) EnterCell(at Slot, row, column int) {
	if l.Reader.Kind == reading.InStock {
		flagColumn{column: column, saysInStock: true}.mark(l, at, row)
		return
	}
	cell := l.Reader.Cell(row, column)
	quantity := l.quantityIn(cell, at, row, column)
	l.blanks.note(at, cell, quantity)
	if cell == "" && l.Reader.Options.Blank == reading.BlankIsZero {
		quantity = 0
	}
	l.add(at, quantity)
}

// Quantity returns what a cell says was sold, or NaN if it does not say.
func (l *Ledger) Quantity(at Slot, row, column int) float64 {
	return l.quantityIn(l.Reader.Cell(row, column), at, row, column)
}

func (l *Ledger) quantityIn(cell string, at Slot, row, column int) float64 {
	quantity, ok := l.Numbers.Parse(cell)
	switch {
	case ok && l.Reader.Options.Sign == "negative":
		return 0 - quantity // unlike -quantity, this is never a negative zero
	case ok:
		return quantity
	case l.dashIsZero && spelling.IsDash(cell):
		return 0
	case profile.MarksStockout(cell):
		l.Stockouts[at] = true
	case !spelling.IsBlank(cell) && !spelling.IsDash(cell):
		l.setCellProblem(at.Item, row, column, "is not a number; mend it, or leave it blank")
	}
	return math.NaN()
}

// add enters a quantity, which is NaN for a blank.
func (l *Ledger) add(at Slot, quantity float64) {
	if quantity > 0 {
		l.sales++
	} else if quantity < 0 {
		l.Returns++
	}
	if values := l.Items[at.Item].Values; values != nil {
		values[at.Period] = sumKnown(values[at.Period], quantity)
	} else {
		l.entries[at.Item] = append(l.entries[at.Item], entry{at.Period, quantity})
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

func (l *Ledger) setCellProblem(item, row, column int, complaint string) {
	if l.Items[item].Problem == "" {
		l.SetProblem(item, l.Reader.AskAboutCell(row, column, complaint))
	}
}

// SetProblem gives an item its first problem.
func (l *Ledger) SetProblem(item int, problem *question.Question) {
	if l.Items[item].Problem == "" {
		l.Items[item].Problem = problem.Error()
	}
}

// NoteGaps reports the periods that the table lacks, given the number of rows or columns of each.
func (l *Ledger) NoteGaps(counts []int, noun string) {
	missing := len(slices.DeleteFunc(slices.Clone(counts), func(count int) bool { return count > 0 }))
	switch {
	case missing == 0 || l.Reader.Kind != reading.Demand:
	case l.absent == 0 || l.Reader.Options.Blank == reading.BlankIsZero:
		l.Reader.Notef("%ss without a %s count as zero: %d", l.Period.Noun(), noun, missing)
	default:
		l.Reader.Notef("%ss without a %s count as blank: %d, the first %s",
			l.Period.Noun(), noun, missing, l.Labels[slices.Index(counts, 0)])
	}
}

// sum adds up an item's entries. A period with a blank is unknown, unless it has other transactions.
func (l *Ledger) sum(entries []entry) []float64 {
	values := slices.Repeat([]float64{l.absent}, len(l.Labels))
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
	if !l.Reader.IsLines() && len(l.Reader.Files) == 1 {
		markBlanks()
	}
	return values
}
