package reading

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/table"
)

// Columns says what the columns of a table are called and what they hold, whatever roles they are given.
type Columns struct {
	*table.Table

	words      [][]string // of each header
	samples    []*sample  // by column, once it is sampled
	holdsFlags bool       // so that yes and no count as numbers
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
		number, isNumber := table.Numbers{}.Parse(cell)
		switch {
		case isNumber && number == math.Trunc(number):
			s.numbers++
			s.wholeNumbers++
		case isNumber || MarksStockout(cell) || c.holdsFlags && isYesOrNo(cell):
			s.numbers++
		case table.IsDate(cell):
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

func isYesOrNo(cell string) bool {
	_, ok := ParseYesNo(cell)
	return ok
}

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

// SampleNumbers returns the cells of a column's sample that are numbers, without footers and the like.
func (c *Columns) SampleNumbers(column int) []string {
	return slices.DeleteFunc(c.Sample(column), func(cell string) bool { return !table.IsNumber(cell) })
}

// IsDated reports whether at least half of a column's values are spelled as dates.
func (c *Columns) IsDated(column int) bool {
	s := c.sample(column)
	return s.cells > 0 && 2*s.dates >= s.cells
}

// HasDates reports whether any of a column's values is spelled as a date.
func (c *Columns) HasDates(column int) bool { return c.sample(column).dates > 0 }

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

// HoldsLevels reports whether a column has numbers other than the 0 and 1 of a flag.
func (c *Columns) HoldsLevels(column int) bool {
	return slices.ContainsFunc(c.Sample(column), func(cell string) bool {
		number, _ := table.Numbers{}.Parse(cell)
		return number != 0 && number != 1
	})
}

// RecursInSample reports whether a sample of a column has several values, each twice or more on average.
func (c *Columns) RecursInSample(column int) bool {
	cells := c.Sample(column)
	distinct := len(slices.Compact(slices.Sorted(slices.Values(cells))))
	return distinct > 1 && 2*distinct <= len(cells)
}

// Words returns the words of a column's header, without a remark in brackets.
func (c *Columns) Words(column int) []string { return c.words[column] }

// ColumnName returns a column's header, or its number if it has none.
func (c *Columns) ColumnName(column int) string {
	return cmp.Or(c.Header[column], fmt.Sprint("column ", column+1))
}

// ColumnNames returns the name of each column.
func (c *Columns) ColumnNames(columns []int) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = c.ColumnName(column)
	}
	return names
}

// Named returns the test of whether a column's header is in any of some lists of the lexicon.
func (c *Columns) Named(lists ...string) ColumnTest {
	return func(column int) bool {
		header := strings.Join(c.words[column], "")
		return slices.ContainsFunc(lists, func(list string) bool { return lexicon.Rank(list, header) >= 0 })
	}
}

// WithColumns ends a question with the table's headers, from which the user has to choose.
func (c *Columns) WithColumns(q *question.Question) *question.Question {
	return q.Remarking("The columns are %s", Listed(c.Header, ManyNames))
}

// Values returns the values of a column, each once, in the order of the file.
func (c *Columns) Values(column int) []string {
	return table.Distinct(c.Len(), func(row int) string { return c.Cell(row, column) })
}
