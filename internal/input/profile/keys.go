package profile

import (
	"slices"
)

// This file finds the columns that tell rows apart.

// Repeats reports whether two rows have the same cells in some columns.
func (c *Columns) Repeats(columns []int) bool { return c.CountRepeats(columns, 1) > 0 }

// CountRepeats counts the rows that have the same cells as an earlier one in some columns, up to a limit.
func (c *Columns) CountRepeats(columns []int, limit int) (repeats int) {
	seen := make(map[string]struct{}, limit)
	for row := 0; row < c.Len() && repeats < limit; row++ {
		if c.FilesAreApart && row > 0 && c.File(row) != c.File(row-1) {
			seen = map[string]struct{}{}
		}
		name, before := c.JoinedCells(row, columns), len(seen)
		seen[name] = struct{}{}
		if len(seen) == before && name != "" && !IsSummary(name) {
			repeats++
		}
	}
	return repeats
}

// HasRecurringValues reports whether a column has several values, which occur twice or more on average.
func (c *Columns) HasRecurringValues(column int) bool {
	count := len(c.Values(column))
	return count > 1 && 2*count <= c.Len()
}

// RecursInSample reports whether a sample of a column has several values, each twice or more on average.
func (c *Columns) RecursInSample(column int) bool {
	distinct := len(c.SampleValues(column))
	return distinct > 1 && 2*distinct <= len(c.Sample(column))
}

// ShareValues reports whether two columns have a value in common, as those of a move's source and destination do.
func (c *Columns) ShareValues(a, b int) bool {
	isInA := map[string]bool{}
	for _, cell := range c.Sample(a) {
		isInA[cell] = true
	}
	return slices.ContainsFunc(c.Sample(b), func(cell string) bool { return isInA[cell] })
}

// MostSingles is the number of columns that are each tried as a part of a key.
const MostSingles = 12

// SmallSubsets returns the sets of columns that are worth trying as a key: each of the first few, then
// each pair of them, then the first three. Each try is a pass over the table, so they are not all tried.
func SmallSubsets(columns []int) (subsets [][]int) {
	const (
		mostInPairs = 5
		triple      = 3
	)
	for _, column := range columns[:min(len(columns), MostSingles)] {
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

// Union returns the columns of some lists, each once, in the order of the table.
func Union(lists ...[]int) []int {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(lists...))))
}
