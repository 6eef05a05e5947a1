package reading

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/question"
)

// This file is for tables that write a cell only on the first of the rows that it holds for, as many exports do with
// an order's date and status.

const (
	// mostLineColumns is the width up to which a table is searched for such columns. A wider one has periods or items.
	mostLineColumns = 200
	// fewestFurtherLines keeps one or two cells that are blank by chance from showing a pattern.
	fewestFurtherLines = 3
)

// fillDown applies --fill-down, and does the same unasked where each line repeats the number of its document.
func (r *Reader) fillDown() {
	if list := listFor(r.Options.FillDown, r.Kind); list != "" {
		columns, absent := r.Positions(list)
		if absent != nil {
			r.Notef("there is no column %s to fill down", Listed(absent, FewNames))
		}
		// A cell to the left starts a new group, so that an order without a status does not get the last one's. The
		// columns are filled from the right, while those to their left still show where the groups start.
		slices.Sort(columns)
		for i := range slices.Backward(columns) {
			r.refill(columns[i:i+1], func(row int) bool {
				return r.JoinedCells(row, columns[:i+1]) == "" && !r.isTotal(row, nil)
			})
		}
	}
	if len(r.Header) > mostLineColumns || r.Kind == Items || r.Kind == Stock || r.Kind == Joined {
		return
	}
	for document := range r.Header {
		continues := func(row int) bool { return row > 0 && r.Cell(row, document) == r.Cell(row-1, document) }
		if columns := r.firstLineColumns(document, continues); columns != nil {
			r.refill(columns, continues)
			r.Notef("on the further lines of each %q, these are as on its first: %s",
				r.ColumnName(document), Listed(r.ColumnNames(columns), FewNames))
			return
		}
	}
}

// refill gives each row that continues a group the cells of the group's first row, in some columns.
func (r *Reader) refill(columns []int, continues func(row int) bool) {
	rowOf := make([]int32, r.Len())
	for row := range rowOf {
		rowOf[row] = int32(row)
		if row > 0 && continues(row) {
			rowOf[row] = rowOf[row-1]
		}
	}
	r.Refill(columns, rowOf)
	clear(r.samples)
}

// firstLineColumns returns the columns that are blank on all the further lines of each document, if one of them is
// filled on just the first lines. It leaves out numbers, which are sums for the document, and the item.
func (r *Reader) firstLineColumns(document int, continues func(row int) bool) (columns []int) {
	const judgedRows = 2000
	couldBeCarried := func(column int) bool {
		return r.IsFilled(column) && !r.IsNumeric(column) && !r.Named(ItemRole().Headers())(column)
	}
	marksFirstLines := func(column int) bool {
		further := 0
		for row := range min(r.Len(), judgedRows) {
			isFurther := continues(row)
			if isFurther != (r.Cell(row, column) == "") || r.Cell(row, document) == "" {
				return false
			}
			if isFurther {
				further++
			}
		}
		return further >= fewestFurtherLines && couldBeCarried(column)
	}
	if r.Unassigned(marksFirstLines) == nil || r.IsDated(document) {
		return nil
	}
	isBlankFurther := func(column int) bool {
		for row := range r.Len() {
			if r.Cell(row, column) != "" && continues(row) {
				return false
			}
		}
		return true
	}
	return r.Unassigned(couldBeCarried, isBlankFurther)
}

// OfferFillDown adds to a question about a column's blank cells the answer that fills them from above, with the
// columns that are blank in the same rows. It comes first if the data show groups: another column is blank in just
// those rows, or no value comes twice.
func (r *Reader) OfferFillDown(q *question.Question, column int) *question.Question {
	if r.Cell(0, column) == "" || len(r.Header) > mostLineColumns {
		return q
	}
	var handles []string
	alike := 0
	for other := range r.Header {
		isWithin, isAlike := r.IsFilled(other), true
		for row := 0; row < r.Len() && isWithin; row++ {
			isBlank, isOtherBlank := r.Cell(row, column) == "", r.Cell(row, other) == ""
			isWithin = !isBlank || isOtherBlank
			isAlike = isAlike && isBlank == isOtherBlank
		}
		if isWithin && (other == column || !r.IsNumeric(other)) {
			handles = append(handles, r.Handle(other))
		}
		if isWithin && isAlike {
			alike++
		}
	}
	answer := question.Give("fill-down", strings.Join(handles, ",")).If("a blank stands for the cell above it")
	if alike > 1 || !r.Repeats([]int{column}) {
		q.Answers = slices.Insert(q.Answers, 0, answer)
		return q
	}
	return q.Offer(answer)
}
