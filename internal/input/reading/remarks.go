package reading

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/restock-sim/restock/internal/input/table"
)

// DropIfRemark reports whether a row is a total, a footer or a comment, and passes it over if so. The key
// is the columns that tell the rows apart.
func (r *Reader) DropIfRemark(row int, key []int) bool {
	const footerRows = 5 // at the end of the table, in which a lone cell of several words is a footer
	first, isAlone := r.firstCell(row)
	if r.isTotal(row, key) {
		r.PassOver(row, TotalReason, first)
		return true
	}
	if !isAlone || len(r.Header) == 1 {
		return false
	}
	isFooter := r.Len()-row <= footerRows && strings.Contains(first, " ") && !table.IsDate(first)
	if first[0] == '#' || isFooter {
		r.PassOver(row, "a remark", first)
		return true
	}
	return false
}

// firstCell returns a row's first cell that is filled, and whether it is the only one.
func (r *Reader) firstCell(row int) (first string, isAlone bool) {
	for column := range r.Header {
		cell := r.Cell(row, column)
		if cell != "" && first != "" {
			return first, false
		}
		first = cmp.Or(first, cell)
	}
	return first, first != ""
}

// isTotal reports whether a row sums up others. If it has a key, only the key is looked at, because in another
// column a word such as "Media", which is Spanish for a mean, is likely to be a category.
func (r *Reader) isTotal(row int, key []int) bool {
	if r.JoinedCells(row, key) == "" {
		first, _ := r.firstCell(row)
		return IsSummary(first)
	}
	return slices.ContainsFunc(key, func(column int) bool {
		return IsSummary(r.Cell(row, column)) || r.isSubtotal(row, column)
	})
}

// IsTotalLine reports whether the key of a dated line names a total. Words such as "Sum" or "Media" do not
// count here, because they may name an item.
func (r *Reader) IsTotalLine(row int, key []int) bool {
	return slices.ContainsFunc(key, func(column int) bool {
		cell := r.Cell(row, column)
		return IsSummary(cell) && strings.Contains(strings.ToLower(cell), "tota") || r.isSubtotal(row, column)
	})
}

// isSubtotal reports whether a cell is such as "A-100 Total" or "Total A-100" below the rows of A-100. A
// product may have the word in its own name, so the word alone is not enough.
func (r *Reader) isSubtotal(row, column int) bool {
	cell := r.Cell(row, column)
	// This runs for every row, so "total" and "Total" are looked for without making a copy in lower case.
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
	// This runs for every row, so cheap tests of the length and the first and last character rule out most names.
	const (
		shortest = 3
		longest  = 24
		initials = "TtGgSsAaMm12" // of summaryNames, and of a year, as in "2024 total"
	)
	if len(name) < shortest || len(name) > longest || !strings.Contains(initials, name[:1]) {
		return false
	}
	if unicode.IsDigit(rune(name[len(name)-1])) && !strings.EqualFold(name[:1], "t") {
		return false
	}
	words := table.Words(name)
	if len(words) == 2 && slices.Contains(words, "total") && slices.ContainsFunc(words, IsYear) {
		return true
	}
	return IsOneOf(strings.Join(words, " "), summaryNames)
}
