// Package itemkey owns what names an item in a table, which may be several columns such as a store and a
// product, and the matching of one table's items with another's.
package itemkey

import (
	"cmp"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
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

// Unnamed returns the key of the only item of a table that names none. Without a stand-in for its name it is "demand".
func Unnamed(standIn string) Key {
	return Key{Values: []string{cmp.Or(standIn, "demand")}, Unnamed: true}
}

// Of returns the key of each of some rows.
func Of[Row any](rows []Row, keyOf func(*Row) Key) []Key {
	keys := make([]Key, len(rows))
	for i := range rows {
		keys[i] = keyOf(&rows[i])
	}
	return keys
}

// Name returns the values joined, as in "North / A-100".
func (k Key) Name() string {
	if len(k.Values) == 1 {
		return k.Values[0]
	}
	filled := slices.DeleteFunc(slices.Clone(k.Values), func(value string) bool { return value == "" })
	return strings.Join(filled, table.KeySeparator)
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
		words := spelling.Words(header)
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

// LookUp finds a name that the user typed among a table's, as it is written or, if only one fits, in
// another letter case. The name may be empty if the table has only one.
func LookUp(path, name string, names []string) (int, error) {
	name = spelling.Clean(name)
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
