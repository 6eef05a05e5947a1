// Package filldown is for tables that write a cell only on the first of the rows that it holds for, as many exports do
// with an order's date and status.
package filldown

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/wording"
)

// Named fills the columns of a list with commas, as the user asks.
func Named(c *profile.Columns, list string) {
	if list == "" {
		return
	}
	columns, absent := c.Positions(list)
	if absent != nil {
		c.Notef("there is no column %s to fill down", wording.Listed(absent, wording.FewNames))
	}
	// A cell to the left starts a new group, so that an order without a status does not get the last one's. The
	// columns are filled from the right, while those to their left still show where the groups start.
	slices.Sort(columns)
	for i := range slices.Backward(columns) {
		refill(c, columns[i:i+1], func(row int) bool {
			return c.JoinedCells(row, columns[:i+1]) == "" && !c.IsTotal(row, nil)
		})
	}
}

// Documents fills columns unasked, where each line repeats the number of its document.
func Documents(c *profile.Columns) {
	if len(c.Header) > profile.MostLineColumns {
		return
	}
	for document := range c.Header {
		continues := func(row int) bool { return row > 0 && c.Cell(row, document) == c.Cell(row-1, document) }
		if columns := firstLineColumns(c, document, continues); columns != nil {
			refill(c, columns, continues)
			c.Notef("on the further lines of each %q, these are as on its first: %s",
				c.ColumnName(document), wording.Listed(c.ColumnNames(columns), wording.FewNames))
			return
		}
	}
}

// refill gives each row that continues a group the cells of the group's first row, in some columns.
func refill(c *profile.Columns, columns []int, continues func(row int) bool) {
	rowOf := make([]int32, c.Len())
	for row := range rowOf {
		rowOf[row] = int32(row)
		if row > 0 && continues(row) {
			rowOf[row] = rowOf[row-1]
		}
	}
	c.Refill(columns, rowOf)
	c.Refresh()
}

// firstLineColumns returns the columns that are blank on all the further lines of each document, if one of them is
// filled on just the first lines. It leaves out numbers, which are sums for the document, and the item.
func firstLineColumns(c *profile.Columns, document int, continues func(row int) bool) (columns []int) {
	const judgedRows = 2000
	const fewestFurtherLines = 3 // one or two cells may be blank by chance
	couldBeCarried := func(column int) bool {
		return c.IsFilled(column) && !c.IsNumeric(column) && !c.Named("item headers")(column)
	}
	marksFirstLines := func(column int) bool {
		further := 0
		for row := range min(c.Len(), judgedRows) {
			isFurther := continues(row)
			if isFurther != (c.Cell(row, column) == "") || c.Cell(row, document) == "" {
				return false
			}
			if isFurther {
				further++
			}
		}
		return further >= fewestFurtherLines && couldBeCarried(column)
	}
	if c.Passing(marksFirstLines) == nil || c.IsDated(document) {
		return nil
	}
	isBlankFurther := func(column int) bool {
		for row := range c.Len() {
			if c.Cell(row, column) != "" && continues(row) {
				return false
			}
		}
		return true
	}
	return c.Passing(couldBeCarried, isBlankFurther)
}

// Offer adds to a question about a column's blank cells the answer that fills them from above, with the
// columns that are blank in the same rows. It comes first if the data show groups: another column is blank in just
// those rows, or no value comes twice.
func Offer(c *profile.Columns, q *question.Question, column int) *question.Question {
	if c.Cell(0, column) == "" || len(c.Header) > profile.MostLineColumns {
		return q
	}
	var handles []string
	alike := 0
	for other := range c.Header {
		isWithin, isAlike := c.IsFilled(other), true
		for row := 0; row < c.Len() && isWithin; row++ {
			isBlank, isOtherBlank := c.Cell(row, column) == "", c.Cell(row, other) == ""
			isWithin = !isBlank || isOtherBlank
			isAlike = isAlike && isBlank == isOtherBlank
		}
		if isWithin && (other == column || !c.IsNumeric(other)) {
			handles = append(handles, c.Handle(other))
		}
		if isWithin && isAlike {
			alike++
		}
	}
	answer := question.Give("fill-down", strings.Join(handles, ",")).If("a blank stands for the cell above it")
	if alike > 1 || !c.Repeats([]int{column}) {
		q.Answers = slices.Insert(q.Answers, 0, answer)
		return q
	}
	return q.Offer(answer)
}
