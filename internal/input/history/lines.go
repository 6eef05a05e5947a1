package history

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/table"
)

// readLines reads a table with a row for each sale, or for each item and period.
func (r *reader) readLines(when []int) (*ledger, error) {
	if len(when) == 0 && (r.options.QuantityColumn == "" || r.options.ItemColumn != "" || r.fitting(itemRole(), r.isFilled) != nil) {
		return nil, r.undecided(dateRole(), nil)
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
	l, err := r.newLedger(t.calendar, []int{quantity})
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
			r.drop(row, "there is no item", "")
			continue
		} else if slices.ContainsFunc(key, func(column int) bool { return namesTotal(r.Cell(row, column)) || r.isSubtotal(row, column) }) {
			r.drop(row, aTotal, name)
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
			l.spoil(item, row, overfull)
		case period == badDate:
			l.spoil(item, row, t.complaint(row))
		default:
			if covered[period] = true; table.IsBlank(r.Cell(row, quantity)) {
				r.drop(row, "there is no quantity", "")
			}
			stockouts.mark(l, item, int(period), row)
			l.enter(item, int(period), row, quantity)
		}
	}
	for item, row := range latest {
		l.items[item].Attributes = r.readAttributes(attributes, row)
	}
	if empty := len(slices.DeleteFunc(covered, func(has bool) bool { return has })); empty > 0 {
		r.notef("%ss without any row count as zero: %d", t.period.Noun(), empty)
	}
	return l, nil
}

func (r *reader) findLineColumns(when []int) (key []int, quantity int, attributes []attributeColumn, err error) {
	// A column that the user names is out of reach of the guesses.
	quantities, err := r.claim(quantityRole(), r.options.QuantityColumn, r.isNumeric)
	if err != nil {
		return nil, 0, nil, err
	} else if len(quantities) > 1 {
		return nil, 0, nil, fault.At("--quantity-column", "names %d columns; name one, or give --layout columns if each is an item", len(quantities))
	}
	if key, err = r.claim(itemRole(), r.options.ItemColumn, r.isFilled); err != nil {
		return nil, 0, nil, err
	}
	if labels := r.free(r.isLabel, not(r.isSpoiledQuantity)); key == nil && labels != nil && len(when) > 0 && r.repeats(when) {
		if len(labels) > 1 {
			return nil, 0, nil, r.undecided(itemRole(), labels)
		}
		key = labels
		r.use("item", key...)
	}
	if attributes, err = r.findAttributes(); err != nil {
		return nil, 0, nil, err
	}
	if quantities == nil {
		if quantities = r.free(r.isSpoiledQuantity); quantities == nil {
			quantities = r.free(r.isNumeric, not(r.named(calendarNames+","+locationNames)))
		}
		if len(quantities) != 1 || r.named("revenue,amount,total,value usd,sales amount,sales value,receita,faturamento,valor total,id")(quantities[0]) {
			return nil, 0, nil, r.undecided(quantityRole(), quantities)
		}
		r.use("quantity", quantities...)
	}
	if places := r.free(r.named(locationNames), r.isFilled); places != nil {
		r.notef("demand is summed over column %q; to keep its values apart, give --item-column %q",
			r.Header[places[0]], strings.Join(r.names(append(places[:1], key...)), ","))
	}
	return key, quantities[0], attributes, nil
}

// isSpoiledQuantity reports whether a column is named as the quantity but has cells such as "5 boxes". They
// are to be reported, and no other column may take its place.
func (r *reader) isSpoiledQuantity(column int) bool {
	return r.named(quantityRole().headers)(column) && r.isText(column) &&
		slices.ContainsFunc(r.Sample(column), func(cell string) bool { return strings.ContainsAny(cell, "0123456789") })
}

// lineNamer returns what gives each row's item. Without a column for it there is one item, unless the
// files of a folder cover the same periods: each is then an item.
func (r *reader) lineNamer(key []int, quantity int, t *timeline) func(row int) string {
	if key != nil {
		return func(row int) string { return r.key(row, key) }
	}
	fileOf := make([]string, len(t.labels))
	for row, period := range t.periods {
		if period < 0 || t.period != t.native {
			continue
		}
		if fileOf[period] != "" && fileOf[period] != r.File(row) {
			r.notef("the files cover the same periods and name no items, so each file is an item")
			return func(row int) string { return strings.TrimSuffix(filepath.Base(r.File(row)), filepath.Ext(r.File(row))) }
		}
		fileOf[period] = r.File(row)
	}
	name := r.name(quantity)
	return func(int) string { return name }
}
