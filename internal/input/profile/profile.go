// Package profile owns what the headers and the cells of a table show about its columns and rows, whatever the table
// is for: numbers, dates, codes, money, keys and totals.
package profile

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/table"
)

// Columns says what the columns of a table are called and what they hold.
type Columns struct {
	*table.Table
	Decimal, DateOrder string // as the user gives them, or "" if the cells are to show them
	HoldsFlags         bool   // so that yes and no count as numbers
	// FilesAreApart says that no row repeats one of another file, since each may have other periods of its items.
	FilesAreApart bool

	words   [][]string // of each header
	samples []*sample  // by column, once it is sampled
}

// MostLineColumns is the width up to which a table may be one of lines. A wider one has periods or items.
const MostLineColumns = 200

// Of returns the profile of a table.
func Of(t *table.Table) *Columns {
	c := &Columns{Table: t}
	c.Refresh()
	return c
}

// Refresh must follow a change to the table's rows or cells, or the addition of columns.
func (c *Columns) Refresh() {
	for _, header := range c.Header[len(c.words):] {
		c.words = append(c.words, spelling.Words(WithoutBrackets(header)))
	}
	c.samples = make([]*sample, len(c.Header))
}

// A Test says whether a column has some property.
type Test = func(column int) bool

// Not returns the opposite test.
func Not(test Test) Test { return func(column int) bool { return !test(column) } }

// Passing returns the columns that pass all the tests.
func (c *Columns) Passing(tests ...Test) (columns []int) {
	for column := range c.Header {
		if !slices.ContainsFunc(tests, func(test Test) bool { return !test(column) }) {
			columns = append(columns, column)
		}
	}
	return columns
}

// NumbersIn settles the decimal mark of some columns.
func (c *Columns) NumbersIn(columns ...int) (spelling.Numbers, error) {
	return c.Numbers(columns, c.Decimal)
}

// A sample counts the kinds of cell in a sample of a column.
type sample struct {
	cells, numbers, dates, wholeNumbers int
	hasWeekdays                         bool
}

func (c *Columns) sample(column int) sample {
	if c.samples[column] != nil {
		return *c.samples[column]
	}
	s := &sample{}
	cells := c.Sample(column)
	for _, cell := range cells {
		if standsForNoDate(cell) {
			continue
		}
		s.cells++
		number, isNumber := spelling.Numbers{}.Parse(cell)
		switch {
		case isNumber && number == math.Trunc(number):
			s.numbers++
			s.wholeNumbers++
		case isNumber || MarksStockout(cell) || c.HoldsFlags && spelling.IsYesOrNo(cell):
			s.numbers++
		case spelling.IsDate(cell):
			s.dates++
		}
	}
	if s.dates < s.cells && s.numbers == 0 && areDatesWithWeekdays(cells) {
		s.dates = s.cells
		s.hasWeekdays = true
	}
	c.samples[column] = s
	return *s
}

// MarksStockout reports whether a cell says in words that there was no stock.
func MarksStockout(cell string) bool { return lexicon.HasCell("stockout marks", cell) }

// IsFilled reports whether a column has any value.
func (c *Columns) IsFilled(column int) bool { return c.sample(column).cells > 0 }

// IsNumeric reports whether at least half of a column's values are numbers. In a table of in-stock flags,
// yes and no count as numbers.
func (c *Columns) IsNumeric(column int) bool {
	s := c.sample(column)
	return s.cells > 0 && 2*s.numbers >= s.cells
}

// IsWhole reports whether a column is numeric, and all its numbers are whole.
func (c *Columns) IsWhole(column int) bool {
	s := c.sample(column)
	return c.IsNumeric(column) && s.wholeNumbers == s.numbers
}

// SampleValues returns the values of a column's sample, each once, in sorted order.
func (c *Columns) SampleValues(column int) []string {
	return slices.Compact(slices.Sorted(slices.Values(c.Sample(column))))
}

// SampleNumbers returns the cells of a column's sample that are numbers, without footers and the like.
func (c *Columns) SampleNumbers(column int) []string {
	return slices.DeleteFunc(c.Sample(column), func(cell string) bool { return !spelling.IsNumber(cell) })
}

// IsDated reports whether at least half of a column's values are spelled as dates.
func (c *Columns) IsDated(column int) bool {
	s := c.sample(column)
	return s.cells > 0 && 2*s.dates >= s.cells
}

// SampledDates counts the values in a column's sample that are spelled as dates.
func (c *Columns) SampledDates(column int) int { return c.sample(column).dates }

// IsText reports whether a column has values, and they are mostly neither numbers nor dates.
func (c *Columns) IsText(column int) bool {
	return c.IsFilled(column) && !c.IsNumeric(column) && !c.IsDated(column)
}

// IsLabel reports whether a column has text that could name an item.
func (c *Columns) IsLabel(column int) bool {
	return c.IsText(column) && !c.Named("calendar headers")(column)
}

// CouldBeCode reports whether a column has text or whole numbers that could name an item or a place.
func (c *Columns) CouldBeCode(column int) bool {
	return (c.IsText(column) || c.IsWhole(column)) && !c.Named("calendar headers")(column) &&
		!IsSummary(c.Header[column])
}

// HoldsLevels reports whether a column has numbers other than the 0 and 1 of a flag, or the totals of those.
func (c *Columns) HoldsLevels(column int) bool {
	isLevel := func(cell string) bool {
		number, _ := spelling.Numbers{}.Parse(cell)
		return number != 0 && number != 1
	}
	if !slices.ContainsFunc(c.Sample(column), isLevel) {
		return false
	}
	for row := range c.Len() {
		if isLevel(c.Cell(row, column)) && !c.IsTotalLine(row, []int{0, 1}) {
			return true
		}
	}
	return false
}
