package history

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// readLines reads a table with a row for each sale, or for each item and period.
func (r *reader) readLines(when []int) (*ledger, error) {
	if len(when) == 0 && (r.Options.QuantityColumn == "" || r.Options.ItemColumn != "" || r.BestFor(reading.ItemRole(), r.IsFilled) != nil) {
		return nil, r.AskFor(reading.DateRole(), nil)
	}
	stockouts, err := r.findStockouts()
	if err != nil {
		return nil, err
	}
	key, quantity, attributes, err := r.findLineColumns(when)
	if err != nil {
		return nil, err
	}
	t, err := r.readTimeline(when)
	if err != nil {
		return nil, err
	}
	l, err := r.newLedger(t.periodIndex, []int{quantity})
	if err != nil {
		return nil, err
	}
	l.absent = 0
	nameOf := r.lineNamer(key, quantity, t)
	var latest []int // each item's last row in time, which has its attributes
	covered := make([]bool, len(t.labels))
	for row, period := range t.periods {
		name := nameOf(row)
		if period == dropped {
			continue
		} else if name == "" {
			r.Drop(row, "there is no item", "")
			continue
		} else if slices.ContainsFunc(key, func(column int) bool { return reading.NamesTotal(r.Cell(row, column)) || r.IsSubtotal(row, column) }) {
			r.Drop(row, reading.TotalReason, name)
			continue
		}
		item, err := l.item(name)
		if err != nil {
			return nil, err
		}
		if item == len(latest) {
			latest = append(latest, row)
		} else if period >= t.periods[latest[item]] {
			latest[item] = row
		}
		switch {
		case r.Overfull(row):
			l.spoil(item, row, reading.OverfullReason)
		case period == badDate:
			l.spoil(item, row, t.complaint(row))
		default:
			if covered[period] = true; table.IsBlank(r.Cell(row, quantity)) {
				r.Drop(row, "there is no quantity", "")
			}
			stockouts.mark(l, item, int(period), row)
			l.enter(item, int(period), row, quantity)
		}
	}
	for item, row := range latest {
		l.items[item].Attributes = itemlist.ReadAttributes(r.Reader, attributes, row)
	}
	if empty := len(slices.DeleteFunc(covered, func(has bool) bool { return has })); empty > 0 {
		r.Notef("%ss without any row count as zero: %d", t.period.Noun(), empty)
	}
	return l, nil
}

func (r *reader) findLineColumns(when []int) (key []int, quantity int, attributes []itemlist.Column, err error) {
	// A column that the user names is out of reach of the guesses.
	quantities, err := r.AssignRole(reading.QuantityRole(), r.Options.QuantityColumn, r.IsNumeric)
	if err != nil {
		return nil, 0, nil, err
	} else if len(quantities) > 1 {
		return nil, 0, nil, fault.At("--quantity-column", "names %d columns; name one, or give --layout columns if each is an item", len(quantities))
	}
	if key, err = r.AssignRole(reading.ItemRole(), r.Options.ItemColumn, r.IsFilled); err != nil {
		return nil, 0, nil, err
	}
	if labels := r.Unassigned(r.IsLabel, reading.Not(r.isSpoiledQuantity)); key == nil && labels != nil && len(when) > 0 && r.Repeats(when) {
		if len(labels) > 1 {
			return nil, 0, nil, r.AskFor(reading.ItemRole(), labels)
		}
		key = labels
		r.Assign("item", key...)
	}
	if attributes, err = itemlist.FindColumns(r.Reader); err != nil {
		return nil, 0, nil, err
	}
	if quantities == nil {
		if quantities = r.Unassigned(r.isSpoiledQuantity); quantities == nil {
			quantities = r.Unassigned(r.IsNumeric, reading.Not(r.Named(reading.CalendarNames+","+reading.LocationNames)))
		}
		if len(quantities) != 1 || r.Named("revenue,amount,total,value usd,sales amount,sales value,receita,faturamento,valor total,id")(quantities[0]) {
			return nil, 0, nil, r.AskFor(reading.QuantityRole(), quantities)
		}
		r.Assign("quantity", quantities...)
	}
	if places := r.Unassigned(r.Named(reading.LocationNames), r.IsFilled); places != nil {
		r.Notef("demand is summed over column %q; to keep its values apart, give --item-column %q",
			r.Header[places[0]], strings.Join(r.ColumnNames(append(places[:1], key...)), ","))
	}
	return key, quantities[0], attributes, nil
}

// isSpoiledQuantity reports whether a column is named as the quantity but has cells such as "5 boxes". They
// are to be reported, and no other column may take its place.
func (r *reader) isSpoiledQuantity(column int) bool {
	return r.Named(reading.QuantityRole().Headers)(column) && r.IsText(column) &&
		slices.ContainsFunc(r.Sample(column), func(cell string) bool { return strings.ContainsAny(cell, "0123456789") })
}

// lineNamer returns what gives each row's item. Without a column for it there is one item, unless the
// files of a folder cover the same periods: each is then an item.
func (r *reader) lineNamer(key []int, quantity int, t *timeline) func(row int) string {
	if key != nil {
		return func(row int) string { return r.JoinedCells(row, key) }
	}
	fileOf := make([]string, len(t.labels))
	for row, period := range t.periods {
		if period < 0 || t.period != t.native {
			continue
		}
		if fileOf[period] != "" && fileOf[period] != r.File(row) {
			r.Notef("the files cover the same periods and name no items, so each file is an item")
			return func(row int) string { return strings.TrimSuffix(filepath.Base(r.File(row)), filepath.Ext(r.File(row))) }
		}
		fileOf[period] = r.File(row)
	}
	name := r.ColumnName(quantity)
	return func(int) string { return name }
}
