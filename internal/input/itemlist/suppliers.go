package itemlist

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// SupplierTerms are what only a table of suppliers says.
type SupplierTerms struct {
	TruckVolume, TruckWeight, TruckUnits *float64
	OrderDays                            calendar.Weekdays
	ClosedFrom, ClosedUntil              time.Time // both or neither
}

func (t *SupplierTerms) columns() []attribute {
	return []attribute{
		column("truck volume", &t.TruckVolume, cell.size),
		column("truck weight", &t.TruckWeight, cell.size),
		column("truck units", &t.TruckUnits, cell.amount),
		text("order days", &t.OrderDays, cell.weekdays).timed(),
		date("closed from", &t.ClosedFrom),
		date("closed until", &t.ClosedUntil),
	}
}

// ReadSuppliers reads a table with a row for each supplier, and more rows for more closures. Its other columns are
// those of an item list. A row that cannot be read has a Problem.
func ReadSuppliers(ctx context.Context, path string, options reading.Options) (*List, error) {
	return readNamed(ctx, path, reading.Suppliers, options, func(row *Item) string {
		const longestClosure = 5 // years
		switch {
		case row.ClosedFrom.IsZero() != row.ClosedUntil.IsZero():
			return `a closure needs both "closed from" and "closed until"`
		case row.ClosedUntil.Before(row.ClosedFrom) ||
			row.ClosedUntil.After(row.ClosedFrom.AddDate(longestClosure, 0, 0)):
			return fmt.Sprintf(`"closed until" must be from "closed from" to %d years after it`, longestClosure)
		}
		return ""
	})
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
	key, err := r.AssignRole(role, r.IsFilled)
	if err == nil && len(key) != 1 {
		err = r.AskFor(role, key)
	}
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
		if r.Cell(row, key[0]) == "" {
			r.Drop(row, "it names no "+role.Name, "")
			continue
		}
		item := Item{Name: r.Cell(row, key[0]), Place: r.Place(row), Attributes: ReadAttributes(r, columns, row)}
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

func (c cell) weekdays() (calendar.Weekdays, error) { return calendar.ParseWeekdays(c.text) }

// size reads a volume or a weight. Where the cell or its header has a unit, it is converted to cubic metres or
// kilograms.
func (c cell) size() (*float64, error) {
	number, unit := table.SplitUnit(strings.TrimSuffix(strings.TrimSuffix(c.text, "³"), "m3"))
	c.text = number
	amount, err := c.amount()
	if err == nil {
		*amount *= cmp.Or(sizeOf(table.Plain(unit)), c.sizeUnit, 1)
	}
	return amount, err
}

// sizeOf returns the cubic metres or the kilograms in a unit, or 0 if it is none of theirs.
func sizeOf(unit string) float64 {
	const thousand, pound, cubicFoot = 1000, 0.45359237, 0.028316846592
	for list, size := range map[string]float64{
		"base sizes": 1, "thousandths": 1.0 / thousand, "tonnes": thousand, "pounds": pound, "cubic feet": cubicFoot,
	} {
		if lexicon.Has(list, unit) {
			return size
		}
	}
	return 0
}

// isOffer reports whether a row that repeats an item is another way to buy it: from another supplier, or at another
// price from another quantity on.
func isOffer(first, row Attributes) bool {
	differ := func(a, b *float64) bool { return *cmp.Or(a, new(0.0)) != *cmp.Or(b, new(0.0)) }
	isBreak := row.Price != nil && differ(first.Price, row.Price) && differ(first.MinOrder, row.MinOrder)
	return isBreak || row.Supplier != "" && first.Supplier != "" && !strings.EqualFold(row.Supplier, first.Supplier)
}
