// Package itemlist owns what a table says of items besides their demand, in an item list or beside a history.
package itemlist

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
)

// A List gives the attributes of items, a row each.
type List struct {
	Items   []Item // in the order of the file
	Account reading.Account

	positions map[string]int
	folded    map[string]int // by upper-case name; -1 if several items share it
}

// An Item is one row of an item list. Its Problem is that of its attributes.
type Item struct {
	Name string
	Attributes
}

// Find returns the item of that name or, if only one fits, of that name in another letter case.
func (l *List) Find(name string) (Item, bool) {
	at, ok := l.positions[name]
	if !ok {
		at, ok = l.folded[strings.ToUpper(name)]
	}
	if !ok || at < 0 {
		return Item{}, false
	}
	return l.Items[at], true
}

// Read reads an item list from a file or a folder. A cell that cannot be read gives its item a
// Problem, and does not stop the others.
func Read(path string, options reading.Options) (*List, error) {
	r, err := reading.Open(path, "items", options)
	if err != nil {
		return nil, err
	}
	r.Account.Layout = reading.ItemsLayout
	var key []int
	if r.Options.ItemColumn != "" || !r.LeadsWithCodes() {
		key, err = r.AssignRole(reading.ItemRole(), r.Options.ItemColumn, r.IsFilled)
	}
	if err != nil {
		return nil, err
	}
	columns, err := FindColumns(r)
	if err != nil {
		return nil, err
	}
	if key == nil && r.Roles[0] == "" {
		key = []int{0}
		r.Assign("item", 0)
	} else if key == nil {
		return nil, r.AskFor(reading.ItemRole(), nil)
	}
	if len(columns) == 0 {
		return nil, fault.At(path, "has no column that an item list can have, such as price, lead time, order cost or pack size. The columns are %s", reading.Listed(r.Header, 40))
	}
	list := &List{positions: map[string]int{}, folded: map[string]int{}}
	var rows []int
	for row := range r.Len() {
		name := strings.Clone(r.JoinedCells(row, key))
		if r.DropIfRemark(row, key) {
			continue
		} else if name == "" {
			r.Drop(row, "there is no item", "")
			continue
		}
		item := Item{name, ReadAttributes(r, columns, row)}
		if r.Overfull(row) {
			item.Problem = r.Place(row) + ": " + reading.OverfullReason
		}
		at, repeated := list.positions[name]
		switch {
		case !repeated:
			list.add(item)
			rows = append(rows, row)
		case reflect.DeepEqual(list.Items[at], item):
			r.Drop(row, "it repeats an earlier row", name)
		case list.Items[at].Problem == "":
			list.Items[at].Problem = fmt.Sprintf("%s: the item is also at %s, with other values; keep one row", r.Place(row), r.Place(rows[at]))
		}
	}
	if len(list.Items) == 0 {
		return nil, r.NothingLeft()
	}
	list.Account = r.CloseAccount(len(list.Items))
	return list, nil
}

func (l *List) add(item Item) {
	upper := strings.ToUpper(item.Name)
	if _, taken := l.folded[upper]; taken {
		l.folded[upper] = -1
	} else {
		l.folded[upper] = len(l.Items)
	}
	l.positions[item.Name], l.Items = len(l.Items), append(l.Items, item)
}
