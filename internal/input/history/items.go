package history

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/restock-sim/restock/core/fault"
)

// An ItemList gives the attributes of items, a row each.
type ItemList struct {
	Items      []Item // in the order of the file
	Understood Understood

	positions map[string]int
	folded    map[string]int // by upper-case name; -1 if several items share it
}

// An Item is one row of an item list. Its Problem is that of its attributes.
type Item struct {
	Name string
	Attributes
}

// Find returns the item of that name or, if only one fits, of that name in another letter case.
func (l *ItemList) Find(name string) (Item, bool) {
	at, ok := l.positions[name]
	if !ok {
		at, ok = l.folded[strings.ToUpper(name)]
	}
	if !ok || at < 0 {
		return Item{}, false
	}
	return l.Items[at], true
}

// ReadItems reads an item list from a file or a folder. A cell that cannot be read gives its item a
// Problem, and does not stop the others.
func ReadItems(path string, options Options) (*ItemList, error) {
	r, err := open(path, "items", options)
	if err != nil {
		return nil, err
	}
	r.account.Layout = itemsLayout
	var key []int
	if r.options.ItemColumn != "" || !r.leadsWithCodes() {
		key, err = r.claim(itemRole(), r.options.ItemColumn, r.isFilled)
	}
	if err != nil {
		return nil, err
	}
	columns, err := r.findAttributes()
	if err != nil {
		return nil, err
	}
	if key == nil && r.roles[0] == "" {
		key = []int{0}
		r.use("item", 0)
	} else if key == nil {
		return nil, r.undecided(itemRole(), nil)
	}
	if len(columns) == 0 {
		return nil, fault.At(path, "has no column that an item list can have, such as price, lead time, order cost or pack size. The columns are %s", listed(r.Header, 40))
	}
	list := &ItemList{positions: map[string]int{}, folded: map[string]int{}}
	var rows []int
	for row := range r.Len() {
		name := strings.Clone(r.key(row, key))
		if r.isRemark(row, key) {
			continue
		} else if name == "" {
			r.drop(row, "there is no item", "")
			continue
		}
		item := Item{name, r.readAttributes(columns, row)}
		if r.Overfull(row) {
			item.Problem = r.Place(row) + ": " + overfull
		}
		at, repeated := list.positions[name]
		switch {
		case !repeated:
			list.add(item)
			rows = append(rows, row)
		case reflect.DeepEqual(list.Items[at], item):
			r.drop(row, "it repeats an earlier row", name)
		case list.Items[at].Problem == "":
			list.Items[at].Problem = fmt.Sprintf("%s: the item is also at %s, with other values; keep one row", r.Place(row), r.Place(rows[at]))
		}
	}
	if len(list.Items) == 0 {
		return nil, r.nothingLeft()
	}
	list.Understood = r.understood(len(list.Items))
	return list, nil
}

func (l *ItemList) add(item Item) {
	upper := strings.ToUpper(item.Name)
	if _, taken := l.folded[upper]; taken {
		l.folded[upper] = -1
	} else {
		l.folded[upper] = len(l.Items)
	}
	l.positions[item.Name], l.Items = len(l.Items), append(l.Items, item)
}
