package reading

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/table"
)

// DropIfRemark reports whether a row is a total, a footer or a comment, and drops it if so. The key is
// the columns that tell the rows apart.
func (r *Reader) DropIfRemark(row int, key []int) bool {
	switch first, alone := r.firstCell(row); {
	case r.isTotal(row, key):
		r.Drop(row, TotalReason, first)
	case alone && len(r.Header) > 1 && (first[0] == '#' || strings.Contains(first, " ") && !table.IsDate(first) && r.Len()-row <= 5):
		r.Drop(row, "a remark", first)
	default:
		return false
	}
	return true
}

const TotalReason = "a total of other rows"

// firstCell returns a row's first cell that is filled, and whether it is the only one.
func (r *Reader) firstCell(row int) (first string, alone bool) {
	for column := range r.Header {
		if cell := r.Cell(row, column); cell != "" && first != "" {
			return first, false
		} else if cell != "" {
			first = cell
		}
	}
	return first, first != ""
}

// isTotal reports whether a row sums up others. If it has a key, only that counts: "Media" in another
// FindColumn is a category and not a mean.
func (r *Reader) isTotal(row int, key []int) bool {
	if r.JoinedCells(row, key) == "" {
		first, _ := r.firstCell(row)
		return IsSummary(first)
	}
	return slices.ContainsFunc(key, func(column int) bool { return IsSummary(r.Cell(row, column)) || r.IsSubtotal(row, column) })
}

// IsSubtotal reports whether a cell is such as "A-100 Total" or "Total A-100" below the rows of A-100. A
// product may have the word in its own name, so the word alone is not enough.
func (r *Reader) IsSubtotal(row, column int) bool {
	cell := r.Cell(row, column)
	if row == 0 || !strings.Contains(cell, "otal") && !strings.Contains(cell, "OTAL") {
		return false
	}
	above := r.Cell(row-1, column)
	rest, ok := strings.CutPrefix(cell, above+" ")
	if !ok {
		rest, ok = strings.CutSuffix(cell, " "+above)
	}
	return ok && IsNamed(rest, "total,subtotal,total for")
}

// IsSummary reports whether a name is that of a row or column which sums up the others.
func IsSummary(name string) bool {
	// This runs for every row, so dates and codes, which end in a digit or have no word, leave early.
	if len(name) < 3 || len(name) > 24 || !strings.ContainsAny(name[:1], "TtGgSsAaMm12") ||
		name[len(name)-1] <= '9' && name[len(name)-1] >= '0' && name[0] != 'T' && name[0] != 't' {
		return false
	}
	parts := Words(name)
	if len(parts) == 2 && slices.Contains(parts, "total") && slices.ContainsFunc(parts, IsYear) {
		return true
	}
	return IsOneOf(strings.Join(parts, " "), summaryNames)
}

// NamesTotal is isSummary without the words, such as "Sum" or "Media", that may name the item of a dated line.
func NamesTotal(name string) bool {
	return IsSummary(name) && strings.Contains(strings.ToLower(name), "tota")
}
