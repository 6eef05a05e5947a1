package timeaxis

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// OverlapShare is how much of what two files hold for the same dates is identical, if the exports overlap. It is
// below 1 because the older may end in the middle of a period, and a few rows are corrected in between.
const OverlapShare = 0.75

// FewestOverlapping keeps one or two rows that are equal by chance from being taken for an overlap.
const FewestOverlapping = 3

// A fileSpan is the rows of one file of a folder, and the times that they span.
type fileSpan struct {
	firstRow, endRow int
	first, last      int32
}

func fileSpans(r *reading.Reader, t *Timeline) (spans []fileSpan) {
	for row, period := range t.Periods {
		if period < 0 {
			continue
		}
		moment := t.Times[row]
		if len(spans) == 0 || r.File(spans[len(spans)-1].firstRow) != r.File(row) {
			spans = append(spans, fileSpan{firstRow: row, first: moment, last: moment})
		}
		span := &spans[len(spans)-1]
		span.endRow = row + 1
		span.first = min(span.first, moment)
		span.last = max(span.last, moment)
	}
	return spans
}

// DropOverlap counts once the rows that two files of a folder both have, where their dates overlap and most of
// their rows for those dates are the same. Files of different stores share dates too, but few rows.
func DropOverlap(r *reading.Reader, t *Timeline) {
	spans := fileSpans(r, t)
	var earlier []fileSpan
	for _, span := range spans {
		others := slices.DeleteFunc(slices.Clone(earlier), func(other fileSpan) bool {
			return other.last < span.first || other.first > span.last
		})
		// The nearest few files are enough for exports that follow one another, and keep the work linear.
		const mostCompared = 3
		for _, other := range others[max(0, len(others)-mostCompared):] {
			dropCopies(r, t, other, span)
		}
		earlier = append(earlier, span)
	}
}

// dropCopies drops the rows of a later file that an earlier one has too, if the two overlap.
func dropCopies(r *reading.Reader, t *Timeline, earlier, later fileSpan) {
	first := max(earlier.first, later.first)
	last := min(earlier.last, later.last)
	sharedRows := func(span fileSpan) (rows []int) {
		for row := span.firstRow; row < span.endRow; row++ {
			if t.Periods[row] >= 0 && t.Times[row] >= first && t.Times[row] <= last {
				rows = append(rows, row)
			}
		}
		return rows
	}
	earlierRows := sharedRows(earlier)
	laterRows := sharedRows(later)
	originals := map[string]int{}
	for _, row := range earlierRows {
		originals[RowText(r, t, row)]++
	}
	var copies []int
	for _, row := range laterRows {
		if text := RowText(r, t, row); originals[text] > 0 {
			originals[text]--
			copies = append(copies, row)
		}
	}
	if len(copies) == 0 || float64(len(copies)) < OverlapShare*float64(min(len(earlierRows), len(laterRows))) {
		return
	}
	earlierFile := filepath.Base(r.File(earlier.firstRow))
	laterFile := filepath.Base(r.File(later.firstRow))
	if len(copies) < FewestOverlapping {
		r.Warnf("%s repeats %s of %s, and both are counted; remove the repeat if the exports overlap",
			laterFile, wording.Counted(len(copies), "row"), earlierFile)
		return
	}
	for _, row := range copies {
		t.Periods[row] = Dropped
		r.PassOver(row, "another file has the same row", "")
	}
	r.Warnf("%s overlaps %s, so the %d rows that both have count once; if they are different sales, add a column "+
		"that tells them apart", laterFile, earlierFile, len(copies))
}

// RowText returns all that a row says, however its date is spelled and wherever it stands in its file.
func RowText(r *reading.Reader, t *Timeline, row int) string {
	var text strings.Builder
	fmt.Fprint(&text, t.Times[row])
	for column, header := range r.Header {
		cell := r.Cell(row, column)
		if t.Dates != nil && slices.Contains(t.Dates.Columns, column) {
			cell = strings.TrimPrefix(cell, spelling.WithoutTime(cell))
		}
		if header != "" { // a column without a header is the running number of a data frame
			text.WriteString("\x00" + cell)
		}
	}
	return text.String()
}

// WarnOfPastedOverlap warns of a long run of rows that a file has twice, as it does when one export is pasted
// below another. Single rows repeat in any list of sales, so nothing is dropped.
func WarnOfPastedOverlap(r *reading.Reader, t *Timeline) {
	const (
		shortestRun  = 8  // rows
		mostRestarts = 20 // places at which the dates go back; each costs a pass over the rows before it
	)
	restarts := 0
	for row := 1; row+shortestRun <= r.Len() && restarts < mostRestarts; row++ {
		goesBack := t.Periods[row] >= 0 && t.Periods[row-1] >= 0 && t.Times[row] < t.Times[row-1]
		if !goesBack {
			continue
		}
		restarts++
		for original := range row - shortestRun + 1 {
			run := 0
			for run < shortestRun && t.Times[original+run] == t.Times[row+run] &&
				RowText(r, t, original+run) == RowText(r, t, row+run) {
				run++
			}
			if run == shortestRun && r.File(original) == r.File(row) {
				r.Warnf("the rows from %s on repeat those from %s on, and both are counted; remove them if two "+
					"exports overlap", r.Place(row), r.Place(original))
				return
			}
		}
	}
}
