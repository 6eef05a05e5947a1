package history

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/table"
)

// isRemark reports whether a row is a total, a footer or a comment, and drops it if so. The key is
// the columns that tell the rows apart; "Media" in another column is a category and not a mean.
func (r *reader) isRemark(row int, key []int) bool {
	first, filled := "", 0
	for column := 0; column < len(r.Header) && filled < 2; column++ {
		if cell := r.Cell(row, column); cell != "" {
			if filled++; filled == 1 {
				first = cell
			}
		}
	}
	switch {
	case slices.ContainsFunc(key, func(column int) bool { return isSummary(r.Cell(row, column)) }),
		r.key(row, key) == "" && isSummary(first):
		r.drop(row, "a total of other rows", first)
	case filled == 1 && len(r.Header) > 1 && (first[0] == '#' || strings.Contains(first, " ") && !table.IsDate(first) && r.Len()-row <= 5):
		r.drop(row, "a remark", first)
	default:
		return false
	}
	return true
}

// isSummary reports whether a name is that of a row or column which sums up the others.
func isSummary(name string) bool {
	// This runs for every row, so dates and codes, which end in a digit or have no word, leave early.
	if len(name) < 3 || len(name) > 24 || !strings.ContainsAny(name[:1], "TtGgSsAaMm12") ||
		name[len(name)-1] <= '9' && name[len(name)-1] >= '0' && name[0] != 'T' && name[0] != 't' {
		return false
	}
	parts := words(name)
	if len(parts) == 2 && slices.Contains(parts, "total") && slices.ContainsFunc(parts, isYear) {
		return true
	}
	return isOneOf(strings.Join(parts, " "), summaryNames)
}
