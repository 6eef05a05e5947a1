package reading

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/table"
)

// KeySeparator stands between the parts of a name that several columns give.
const KeySeparator = " / "

// JoinedCells returns the name that some columns give a row.
func (c *Columns) JoinedCells(row int, columns []int) string {
	if len(columns) == 1 {
		return c.Cell(row, columns[0])
	}
	parts := make([]string, 0, len(columns))
	for _, column := range columns {
		if cell := c.Cell(row, column); cell != "" {
			parts = append(parts, cell)
		}
	}
	return strings.Join(parts, KeySeparator)
}

// Repeats reports whether two rows have the same cells in some columns.
func (r *Reader) Repeats(columns []int) bool { return r.countRepeats(columns, 1) > 0 }

// countRepeats counts the rows that have the same cells as an earlier one in some columns, up to a limit.
func (r *Reader) countRepeats(columns []int, limit int) (repeats int) {
	seen := make(map[string]struct{}, limit)
	for row := 0; row < r.Len() && repeats < limit; row++ {
		if r.Account.Layout == RowsLayout && row > 0 && r.File(row) != r.File(row-1) {
			seen = map[string]struct{}{} // each file may have other periods of the same items
		}
		name, before := r.JoinedCells(row, columns), len(seen)
		seen[name] = struct{}{}
		if len(seen) == before && name != "" && !IsSummary(name) {
			repeats++
		}
	}
	return repeats
}

// LeadsWithCodes reports whether the first column, under a header of the firm's own, names the items
// better than the description that is the only other candidate.
func (r *Reader) LeadsWithCodes() bool {
	others := r.BestFor(ItemRole(), r.IsFilled)
	if len(others) != 1 || !r.Named("description headers")(others[0]) {
		return false
	}
	isKnown := r.Named("row number headers", "location headers", "supplier headers")
	return r.IsUnassigned(0) && len(r.words[0]) > 0 && !isKnown(0) && r.IsFilled(0) && !r.Repeats([]int{0})
}

// AssignItem returns the columns that name the item in a table that is not a demand history, if the user or
// their headers point them out. Otherwise the caller assigns its other columns, and then asks FirstAsItem.
func (r *Reader) AssignItem() ([]int, error) {
	if r.NamedByUser(ItemRole()) == nil && r.LeadsWithCodes() {
		return nil, nil
	}
	return r.AssignRole(ItemRole(), r.IsFilled)
}

// FirstAsItem takes the first column for the item, unless it has another role.
func (r *Reader) FirstAsItem() ([]int, error) {
	if !r.IsUnassigned(0) {
		return nil, r.AskFor(ItemRole(), nil)
	}
	r.Assign(ItemRole().Name, 0)
	return []int{0}, nil
}

// WithPlace adds to a key the column that names a store or another place, if there is one.
func (r *Reader) WithPlace(key []int) []int {
	places := r.NamedByUser(LocationRole())
	if places == nil {
		places = r.Unassigned(r.Named("location headers"), r.IsFilled)
	}
	if places == nil || len(key) > 1 {
		return key
	}
	return union(key, places[:1])
}

// WidenKey adds to a key, where rows repeat it, the fewest columns that tell those rows apart, such as the
// store. The rows are compared within the values of some other columns, such as the year. Failing
// those, it adds a column that tells at least half of them apart, since a row may have been entered twice.
func (r *Reader) WidenKey(key, within []int) []int {
	repeats := r.countRepeats(slices.Concat(key, within), r.Len())
	if repeats == 0 {
		return key
	}
	isOther := func(column int) bool {
		return !slices.Contains(key, column) && !r.Named("description headers", "row number headers")(column)
	}
	isPlace := func(column int) bool {
		return r.Named("location headers")(column) || IsNamed("location headers", r.MeaningOf(column))
	}
	// A column of numbers is a candidate only if its values recur: a store's number does, with each product,
	// whereas a figure such as a stock level seldom does.
	candidates := slices.Concat(
		r.Unassigned(isOther, isPlace),
		r.Unassigned(isOther, Not(isPlace), r.IsText),
		r.Unassigned(isOther, Not(isPlace), r.IsWhole, r.CouldBeCode, r.HasRecurringValues),
	)
	for _, added := range SmallSubsets(candidates) {
		if !r.Repeats(slices.Concat(key, added, within)) {
			return union(key, added)
		}
	}
	best, fewest := key, repeats/2+1
	for _, column := range candidates[:min(len(candidates), mostSingles)] {
		if !isPlace(column) && !r.HasRecurringValues(column) {
			continue
		}
		if left := r.countRepeats(slices.Concat(key, []int{column}, within), fewest); left < fewest {
			best = union(key, []int{column})
			fewest = left
		}
	}
	return best
}

// HasRecurringValues reports whether a column has several values, which occur twice or more on average.
func (c *Columns) HasRecurringValues(column int) bool {
	count := len(c.Values(column))
	return count > 1 && 2*count <= c.Len()
}

// mostSingles is the number of columns that are each tried as a part of a key.
const mostSingles = 12

// SmallSubsets returns the sets of columns that are worth trying as a key: each of the first few, then
// each pair of them, then the first three. Each try is a pass over the table, so they are not all tried.
func SmallSubsets(columns []int) (subsets [][]int) {
	const (
		mostInPairs = 5
		triple      = 3
	)
	for _, column := range columns[:min(len(columns), mostSingles)] {
		subsets = append(subsets, []int{column})
	}
	for i, second := range columns[:min(len(columns), mostInPairs)] {
		for _, first := range columns[:i] {
			subsets = append(subsets, []int{first, second})
		}
	}
	if len(columns) >= triple {
		subsets = append(subsets, columns[:triple])
	}
	return subsets
}

// union returns the columns of both lists, in the order of the table.
func union(a, b []int) []int {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}

// LookUp finds a name that the user typed among a table's, as it is written or, if only one fits, in
// another letter case. The name may be empty if the table has only one.
func LookUp(path, name string, names []string) (int, error) {
	name = table.Clean(name)
	if name == "" && len(names) == 1 {
		return 0, nil
	}
	if name == "" {
		return 0, fault.At(path, "has %d items, so name one; %s", len(names), fault.Suggest("", names))
	}
	var alike []int
	for i, known := range names {
		if known == name {
			return i, nil
		}
		if strings.EqualFold(known, name) {
			alike = append(alike, i)
		}
	}
	if len(alike) == 1 {
		return alike[0], nil
	}
	return 0, fault.At(path, "has no item %q; %s", name, fault.Suggest(name, names))
}
