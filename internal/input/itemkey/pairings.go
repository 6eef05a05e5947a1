package itemkey

import (
	"slices"

	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A pairing compares some key columns of a history, one by one, with as many of another table.
type pairing struct{ itemColumns, rowColumns []int }

// mostPairings bounds the work for keys of many columns whose headers all differ. It is 4!, so keys of up
// to four columns are tried in every order.
const mostPairings = 24

// pairings returns the ways to pair length columns of one key with as many of another. Those that use the last
// columns come first, because the product usually follows the place.
func pairings(item, row Key, length int) (all []pairing) {
	var extend func(p pairing, itemColumn int)
	extend = func(p pairing, itemColumn int) {
		if itemColumn < 0 && len(p.itemColumns) == length && !isOnlyPlaces(item, row, p) {
			all = append(all, p)
		}
		if itemColumn < 0 || len(all) == mostPairings || len(p.itemColumns)+itemColumn+1 < length {
			return
		}
		for rowColumn := len(row.Values) - 1; rowColumn >= 0 && len(p.itemColumns) < length; rowColumn-- {
			if !slices.Contains(p.rowColumns, rowColumn) && canPair(item, itemColumn, row, rowColumn) {
				extend(pairing{
					itemColumns: append(slices.Clone(p.itemColumns), itemColumn),
					rowColumns:  append(slices.Clone(p.rowColumns), rowColumn),
				}, itemColumn-1)
			}
		}
		// A column may be left unpaired only if the other key has none with the same header.
		if row.columnLike(item.header(itemColumn)) < 0 {
			extend(p, itemColumn-1)
		}
	}
	extend(pairing{}, len(item.Values)-1)
	return all
}

// canPair pairs a column with its namesake if it has one, and never a product with a place.
func canPair(item Key, itemColumn int, row Key, rowColumn int) bool {
	itemHeader := item.header(itemColumn)
	rowHeader := row.header(rowColumn)
	if row.columnLike(itemHeader) >= 0 || item.columnLike(rowHeader) >= 0 {
		return spelling.Plain(itemHeader) == spelling.Plain(rowHeader)
	}
	isMismatch := isPlace(itemHeader) && isProduct(rowHeader) || isProduct(itemHeader) && isPlace(rowHeader)
	return !isMismatch
}

// isOnlyPlaces reports whether a pairing would give a product the rows of other products in its store.
func isOnlyPlaces(item, row Key, p pairing) bool {
	for i, itemColumn := range p.itemColumns {
		if !isPlace(item.header(itemColumn)) && !isPlace(row.header(p.rowColumns[i])) {
			return false
		}
	}
	return len(p.rowColumns) < len(row.Values) && len(p.itemColumns) < len(item.Values)
}

func isPlace(header string) bool { return profile.IsNamed("location headers", header) }

func isProduct(header string) bool { return profile.IsNamed(reading.ItemRole().Headers(), header) }

func (k Key) header(column int) string {
	if k.Columns == nil {
		return ""
	}
	return k.Columns[column]
}

// columnLike returns the column with a header, in any letter case and spacing, or -1.
func (k Key) columnLike(header string) int {
	plain := spelling.Plain(header)
	return slices.IndexFunc(k.Columns, func(own string) bool { return plain != "" && spelling.Plain(own) == plain })
}
