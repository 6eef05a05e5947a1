// Package itemkey owns what names an item in a table, which may be several columns such as a store and a
// product, and the matching of one table's items with another's.
package itemkey

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// A Key names an item.
type Key struct {
	Columns []string `json:"columns"` // the headers; nil where each item is a column
	Values  []string `json:"values"`  // one a column, or the name alone
	// Unnamed is set for the item of a table that names none. Its value only stands in for a name.
	Unnamed bool `json:"-"`
}

// Named returns the key of an item that has only a name.
func Named(name string) Key { return Key{Values: []string{name}} }

// Name returns the values joined, as in "North / A-100".
func (k Key) Name() string {
	if len(k.Values) == 1 {
		return k.Values[0]
	}
	filled := slices.DeleteFunc(slices.Clone(k.Values), func(value string) bool { return value == "" })
	return strings.Join(filled, reading.KeySeparator)
}

// Reader returns the function that gives the key which some columns give a row.
func Reader(r *reading.Reader, columns []int) func(row int) Key {
	headers := r.ColumnNames(columns)
	return func(row int) Key {
		values := make([]string, len(columns))
		for i, column := range columns {
			values[i] = strings.Clone(r.Cell(row, column)) // so that the file's text can be freed
		}
		return Key{Columns: headers, Values: values}
	}
}

// ProductPlace returns the place of the value that names the product, and not the store: the first under a header for
// items, or else the last that is not under one for locations.
func (k Key) ProductPlace() (place int) {
	for i, header := range k.Columns {
		words := table.Words(header)
		if reading.ItemRole().Rank(words) >= 0 {
			return i
		}
		if reading.LocationRole().Rank(words) < 0 {
			place = i
		}
	}
	return place
}

// Product returns the name of the key's product.
func (k Key) Product() string { return k.Values[k.ProductPlace()] }

// WithProduct returns the key of another product in the same store.
func (k Key) WithProduct(name string) Key { return k.With(k.ProductPlace(), name) }

// With returns the key with another value in one place.
func (k Key) With(place int, value string) Key {
	values := slices.Clone(k.Values)
	values[place] = value
	return Key{Columns: k.Columns, Values: values}
}
