// Package itemlist owns what a table says of items besides their demand: in an item list, in a stock table,
// or in the columns beside a history.
package itemlist

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
)

// A List gives the attributes of items, a row each.
type List struct {
	Items   []Item // in the order of the file
	Account reading.Account
}

// An Item is one row of a list. Its Problem is that of its attributes.
type Item struct {
	Name string
	Key  itemkey.Key
	Attributes
	Offers  []Attributes   // its further rows, which are other ways to buy it
	Place   question.Place // of a row that names a supplier or a location
	Batches []Batch        // the part of its stock that has a date of expiry
}

// Read reads an item list from a file or a folder. A cell that cannot be read gives its item a Problem, and
// does not stop the others.
func Read(ctx context.Context, path string, options reading.Options) (*List, error) {
	r, key, columns, err := open(ctx, path, reading.Items, options)
	if err != nil {
		return nil, err
	}
	if len(columns) == 0 {
		return nil, r.WithColumns(r.Ask("has no column that an item list can have, such as price, lead time, order " +
			"cost or pack size").Offer(question.SupplyColumn("price").Worded("name them as in %s")))
	}
	return readRows(r, key, columns)
}

// ReadStock reads a table of today's stock. Its items have no attributes but those of stock, each of which is nil
// where its cell is blank. If it has dates of expiry, an item may have a row for each batch.
func ReadStock(ctx context.Context, path string, options reading.Options) (*List, error) {
	r, key, columns, err := open(ctx, path, reading.Stock, options)
	if err != nil {
		return nil, err
	}
	if !hasRole(columns, onHandRole) && !hasRole(columns, availableRole) {
		return nil, askForStock(r)
	}
	return readRows(r, key, columns)
}

func hasRole(columns []Column, role string) bool {
	return slices.ContainsFunc(columns, func(column Column) bool { return column.role == role })
}

func keyRoles() []reading.Role { return []reading.Role{reading.ItemRole(), reading.LocationRole()} }

// open reads a table, and finds the columns that name its items and those that hold the attributes.
func open(ctx context.Context, path string, kind reading.Kind, options reading.Options) (
	r *reading.Reader, key []int, columns []Column, err error,
) {
	r, err = reading.Open(ctx, path, kind, options)
	if err != nil {
		return nil, nil, nil, err
	}
	if err := r.AssignNamed(keyRoles()...); err != nil {
		return nil, nil, nil, err
	}
	key, err = r.AssignItem()
	if err != nil {
		return nil, nil, nil, err
	}
	columns, err = FindColumns(r)
	if err == nil && key == nil {
		key, err = r.FirstAsItem()
	}
	return r, key, columns, err
}

func readRows(r *reading.Reader, itemColumns []int, columns []Column) (*List, error) {
	key := r.WidenKey(r.WithPlace(itemColumns), nil)
	r.Assign(reading.ItemRole().Name, key...)
	if err := checkUnread(r, columns); err != nil {
		return nil, err
	}
	keyOf := itemkey.Reader(r, key)
	list := &List{}
	positions := map[string]int{} // in the list, by name
	var rowOf []int
	hasBatches := hasRole(columns, expiryRole)
	err := r.EachItem(itemColumns, key, func(row int) error {
		item := Item{Key: keyOf(row), Attributes: ReadAttributes(r, columns, row)}
		item.Name = item.Key.Name()
		item.settleStock()
		if r.Overfull(row) {
			item.Problem = r.AskAt(row, reading.OverfullReason).Error()
		}
		at, isRepeated := positions[item.Name]
		switch {
		case !isRepeated || hasBatches:
			positions[item.Name] = len(list.Items)
			list.Items = append(list.Items, item)
			rowOf = append(rowOf, row)
		case reflect.DeepEqual(list.Items[at], item):
			r.Drop(row, "it repeats an earlier row", item.Name)
		case isOffer(list.Items[at].Attributes, item.Attributes):
			list.Items[at].Offers = append(list.Items[at].Offers, item.Attributes)
		case list.Items[at].Problem == "":
			list.Items[at].Problem = fmt.Sprintf("%s: the item is also at %s, with other values; keep one row",
				r.Place(row), r.Place(rowOf[at]))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(list.Items) == 0 {
		return nil, r.NothingLeft()
	}
	list.Account = r.CloseAccount(len(list.Items))
	return list, nil
}

// nameRole returns the column that names the rows of a kind of table that is not one of items.
func nameRole(kind reading.Kind) reading.Role {
	if kind == reading.Locations {
		return reading.Role{Name: "location", Words: "location"}
	}
	return reading.Role{Name: "supplier", Words: "supplier"}
}

// readNamed reads a table whose rows are not items, but give defaults for them. A check returns a row's problem, if
// any.
func readNamed(
	ctx context.Context, path string, kind reading.Kind, options reading.Options, check func(*Item) string,
) (*List, error) {
	r, err := reading.Open(ctx, path, kind, options)
	if err != nil {
		return nil, err
	}
	role := nameRole(kind)
	if err := r.AssignNamed(role); err != nil {
		return nil, err
	}
	key, err := r.AssignOne(role)
	if err != nil {
		return nil, err
	}
	columns, err := FindColumns(r)
	if err != nil {
		return nil, err
	}
	list := &List{}
	names := map[string]bool{}
	for row := range r.Len() {
		if r.Cell(row, key) == "" {
			r.Drop(row, "it names no "+role.Name, "")
			continue
		}
		item := Item{Name: r.Cell(row, key), Place: r.Place(row), Attributes: ReadAttributes(r, columns, row)}
		problem := check(&item)
		if r.Overfull(row) {
			problem = reading.OverfullReason
		}
		if problem != "" && item.Problem == "" {
			item.Problem = item.Place.String() + ": " + problem
		}
		names[item.Name] = true
		list.Items = append(list.Items, item)
	}
	for _, column := range r.Unassigned(r.IsNumeric) {
		r.Warn(r.Ask("column %q is not read, so it changes no order", r.ColumnName(column)).Offer(
			question.Supply("column").Like("MEANING=" + r.ColumnName(column)).Worded("give it a meaning with %s")))
	}
	if list.Items == nil && kind == reading.Locations {
		return nil, fault.At(path, "names no location; give it a row for each")
	}
	list.Account = r.CloseAccount(len(names))
	return list, r.Cancelled()
}
