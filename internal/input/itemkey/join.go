package itemkey

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/input/wording"
)

// Matches are what a table holds for each item of a history.
type Matches[T any] struct {
	Of       []T      // in the order of the history's items; the zero value where the table has nothing
	Unused   []string // the names in the table that match no item of the history
	Warnings question.Doubts
}

// A Matching says which rows of a table belong to each item of a history.
type Matching struct {
	// Rows has the positions of the rows of each item. There are several if the table has several with one
	// key, or if it is by store and product and the history by product alone.
	Rows [][]int
	// Shared is set for an item whose rows also belong to another, as where the table is by product alone
	// and the history by store and product.
	Shared []bool
	Unused []string // the names of the rows that belong to no item, each once
}

// Join matches the items of a history with the rows of another table. Key columns with the same header are
// compared with each other. The others are paired in the way that matches the most keys, and need not all
// be used. Letter case counts only where it tells two keys apart.
func Join(items, rows []Key) Matching {
	best := make([][]int, len(items))
	switch {
	case len(items) == 0 || len(rows) == 0:
	case len(items) == 1 && (items[0].Unnamed || rows[0].Unnamed) && len(namesOf(rows)) == 1:
		// Each table has one item and one of them does not name it, so they are taken for the same.
		for row := range rows {
			best[0] = append(best[0], row)
		}
	default:
		best = bestMatch(items, rows)
	}
	owners := make([]int, len(rows))
	for _, own := range best {
		for _, row := range own {
			owners[row]++
		}
	}
	matching := Matching{Rows: best, Shared: make([]bool, len(items))}
	for item, own := range best {
		matching.Shared[item] = len(own) > 0 && owners[own[0]] > 1
	}
	var unused []Key
	for row, key := range rows {
		if owners[row] == 0 {
			unused = append(unused, key)
		}
	}
	matching.Unused = namesOf(unused)
	return matching
}

// JoinQuantities is Join for a table of quantities, such as stock. It refuses a row that belongs to several
// items, because each would count the whole of it.
func JoinQuantities(path string, items, rows []Key) (Matching, error) {
	matching := Join(items, rows)
	if item := slices.Index(matching.Shared, true); item >= 0 {
		return Matching{}, question.About(path, "has one figure for %q, which the history splits by %s",
			rows[matching.Rows[item][0]].Name(), wording.Listed(items[item].Columns, wording.FewNames)).
			MendBy("give the table the same columns").
			Offer(question.SupplyColumn("item").Like("item=HEADER,HEADER").If("their headers differ").
				Worded("name them with %s"))
	}
	return matching, nil
}

func namesOf(keys []Key) []string {
	return table.Distinct(len(keys), func(row int) string { return keys[row].Name() })
}

// bestMatch tries the pairings of columns from the longest down, and stops at the first length at which
// any key matches.
func bestMatch(items, rows []Key) [][]int {
	// One column may hold the joined names, as in a plan that is read back.
	best, bestCount := match(items, rows, Key.Name, Key.Name)
	if len(items[0].Values) == len(rows[0].Values) {
		if len(items[0].Values) == 1 {
			return best
		}
		best = make([][]int, len(items))
		bestCount = 0
	}
	for length := min(len(items[0].Values), len(rows[0].Values)); length > 0 && bestCount == 0; length-- {
		for _, p := range pairings(items[0], rows[0], length) {
			matched, count := match(items, rows, projection(p.itemColumns), projection(p.rowColumns))
			if count > bestCount {
				best = matched
				bestCount = count
			}
		}
	}
	return best
}

// projection returns the function that joins the values which a key has in some of its columns.
func projection(columns []int) func(Key) string {
	return func(key Key) string {
		parts := make([]string, len(columns))
		for i, column := range columns {
			parts[i] = key.Values[column]
		}
		return strings.Join(parts, "\x00")
	}
}

// match returns the rows of each item, and how many different keys are in both tables.
func match(items, rows []Key, itemText, rowText func(Key) string) ([][]int, int) {
	rowsOf := map[string][]int{}
	spellings := map[string][]string{} // by their upper case
	for row, key := range rows {
		text := rowText(key)
		if rowsOf[text] == nil {
			upper := strings.ToUpper(text)
			spellings[upper] = append(spellings[upper], text)
		}
		rowsOf[text] = append(rowsOf[text], row)
	}
	isItem := map[string]bool{}
	for _, key := range items {
		isItem[itemText(key)] = true
	}
	matched := make([][]int, len(items))
	common := map[string]bool{}
	for item, key := range items {
		text := itemText(key)
		if alike := spellings[strings.ToUpper(text)]; len(alike) == 1 && !isItem[alike[0]] {
			text = alike[0]
		}
		matched[item] = rowsOf[text]
		if matched[item] != nil {
			common[text] = true
		}
	}
	return matched, len(common)
}
