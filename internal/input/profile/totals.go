package profile

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// FirstCell returns a row's first cell that is filled, and whether it is the only one.
func (c *Columns) FirstCell(row int) (first string, isAlone bool) {
	for column := range c.Header {
		cell := c.Cell(row, column)
		if cell != "" && first != "" {
			return first, false
		}
		first = cmp.Or(first, cell)
	}
	return first, first != ""
}

// IsTotal reports whether a row sums up others. If it has a key, only the key is looked at, because in another
// column a word such as "Media", which is Spanish for a mean, is likely to be a category.
func (c *Columns) IsTotal(row int, key []int) bool {
	if c.JoinedCells(row, key) == "" {
		first, _ := c.FirstCell(row)
		return IsSummary(first)
	}
	return slices.ContainsFunc(key, func(column int) bool {
		return IsSummary(c.Cell(row, column)) || c.isSubtotal(row, column)
	})
}

// IsTotalLine reports whether the key of a dated line names a total. Words such as "Sum" or "Media" do not
// count here, because they may name an item.
func (c *Columns) IsTotalLine(row int, key []int) bool {
	return slices.ContainsFunc(key, func(column int) bool {
		cell := c.Cell(row, column)
		hasStem := func(stem string) bool { return strings.Contains(strings.ToLower(cell), stem) }
		return IsSummary(cell) && slices.ContainsFunc(lexicon.Entries("total stems"), hasStem) ||
			c.isSubtotal(row, column)
	})
}

// isSubtotal reports whether a cell is such as "A-100 Total" or "Total A-100" below the rows of A-100. A
// product may have the word in its own name, so the word alone is not enough.
func (c *Columns) isSubtotal(row, column int) bool {
	if row == 0 {
		return false
	}
	cell, above := c.Cell(row, column), c.Cell(row-1, column)
	rest := len(cell) - len(above) - 1 // the bytes beside the name above and a space
	switch {
	case rest <= 0:
		return false
	case cell[len(above)] == ' ' && strings.HasPrefix(cell, above):
		return IsNamed("subtotal", cell[len(above)+1:])
	}
	return cell[rest] == ' ' && strings.HasSuffix(cell, above) && IsNamed("subtotal", cell[:rest])
}

// IsSummary reports whether a name is that of a row or column which sums up the others.
func IsSummary(name string) bool {
	// This runs for every row, so cheap tests of the length and the first and last character rule out most names.
	const longest = 24
	if name == "" || len(name) > longest {
		return false
	}
	mayLeadWithYear := name[0] == '1' || name[0] == '2' // as in "2024 total"
	endsInDigit := unicode.IsDigit(rune(name[len(name)-1]))
	if !lexicon.SharesInitial("total", name) &&
		(endsInDigit || !mayLeadWithYear && !lexicon.SharesInitial("summaries", name)) {
		return false
	}
	words := spelling.Words(name)
	if len(words) == 2 && lexicon.HasAny("total", words) && slices.ContainsFunc(words, spelling.IsYear) {
		return true
	}
	return lexicon.Has("summaries", strings.Join(words, " "))
}
