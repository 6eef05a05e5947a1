package itemkey

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// A Fit says how well a table's items match those of a history.
type Fit struct {
	Table, History reading.Account
	Items          []Key    // of the history
	Joined         int      // how many of those the table has
	Unused         []string // the names in the table that match none
}

// Doubt returns the question about a table that joins less than half of the items that it could, or nil. It offers a
// column of either table that would join more. The doubt is certain if there is one, and no item is joined without it.
func (f Fit) Doubt() (q *question.Question, isCertain bool) {
	if len(f.Unused) == 0 || 2*f.Joined >= min(len(f.Items), f.Joined+len(f.Unused)) {
		return nil, false
	}
	share := "none"
	if f.Joined > 0 {
		share = fmt.Sprint("only ", f.Joined)
	}
	q = question.About(f.Table.Path, "has %s of the items of %s: it has %q, and that has %q",
		share, f.History.Path, f.Unused[0], f.Items[0].Name())
	var products []string
	for _, key := range f.Items {
		products = append(products, key.Product())
	}
	role := reading.ItemRole().Name
	if f.Table.Kind == reading.Kits {
		role = "kit"
	}
	if alias, count := bestAlias(f.Table.Aliases, products); count > 2*f.Joined {
		answer := question.Give("column", f.Table.Kind.Prefix(role+"="+alias))
		return q.Offer(answer.If("its column %q names the items", alias)), f.Joined == 0
	}
	var unused []string
	for _, name := range f.Unused {
		unused = append(unused, strings.Split(name, table.KeySeparator)...)
	}
	if alias, count := bestAlias(f.History.Aliases, unused); count > 2*f.Joined && f.Items[0].Columns != nil {
		columns := slices.Clone(f.Items[0].Columns)
		columns[f.Items[0].ProductPlace()] = alias
		answer := question.Give("column", reading.Demand.Prefix(reading.ItemRole().Name+"="+strings.Join(columns, ",")))
		q = q.Offer(answer.If("the history's column %q names the items", alias))
		return q, f.Joined == 0 && 2*count > len(f.Unused)
	}
	return q.MendBy("if they are the same items, write their codes alike"), false
}

// bestAlias returns the column that has the most of some names, in any letter case, and how many it has.
func bestAlias(aliases []reading.Alias, names []string) (handle string, most int) {
	isName := map[string]bool{}
	for _, name := range names {
		isName[strings.ToUpper(name)] = true
	}
	for _, alias := range aliases {
		count := 0
		for _, value := range alias.Values {
			if isName[strings.ToUpper(value)] {
				count++
			}
		}
		if count > most {
			handle = alias.Handle
			most = count
		}
	}
	return handle, most
}
