package catalogue

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/wording"
	"github.com/restock-sim/restock/internal/result"
)

// A Supplier is a firm that items are bought from.
type Supplier struct {
	Name     string
	Terms    result.Terms
	Schedule calendar.Schedule

	defaults itemlist.Attributes // for its items; their Problem is that of any of its rows
	hasItems bool
}

// readSuppliers enters the suppliers of the table. A supplier's further rows add closures, and fill in blanks.
func (b *builder) readSuppliers() {
	if b.Suppliers == nil {
		return
	}
	for _, row := range b.Suppliers.Items {
		s := b.supplier(row.Name)
		if !row.ClosedFrom.IsZero() {
			s.Schedule.Closures = append(s.Schedule.Closures,
				calendar.Closure{From: row.ClosedFrom, Until: row.ClosedUntil})
		}
		a := s.defaults.Or(row.Attributes)
		s.Schedule.Weekdays |= row.OrderDays
		s.Terms = result.Terms{
			OrderCost:    cmp.Or(s.Terms.OrderCost, orZero(row.OrderCost)),
			MinimumValue: cmp.Or(s.Terms.MinimumValue, orZero(row.MinOrderValue)),
			Truck: cmp.Or(s.Terms.Truck, result.Load{
				Volume: orZero(row.TruckVolume), Weight: orZero(row.TruckWeight), Units: orZero(row.TruckUnits),
			}),
		}
		a.OrderCost, a.MinOrderValue = nil, nil // those are for an order as a whole
		s.defaults = a
	}
}

// supplier returns the one supplier of a name, in any letter case, or nil for no name.
func (b *builder) supplier(name string) *Supplier {
	key := purchases.Folded(name)
	if name != "" && b.suppliers[key] == nil {
		b.suppliers[key] = &Supplier{Name: name}
	}
	return b.suppliers[key]
}

// withSupplier returns a series' attributes with its supplier named, and that supplier's defaults in their blanks.
func (b *builder) withSupplier(place int, a itemlist.Attributes) itemlist.Attributes {
	if b.isSupplied(place) {
		return a
	}
	if a.Supplier == "" && b.Supply != nil {
		a.Supplier = b.Supply.For(b.Demand.Items[place].Name, "").Supplier
	}
	if s := b.supplier(a.Supplier); s != nil {
		return a.Or(s.defaults)
	}
	return a
}

// setSupplier gives an item its supplier and its size. A minimum in money is one for the supplier's whole order.
func (b *builder) setSupplier(it *Item, a itemlist.Attributes) {
	it.Volume, it.Weight = orZero(a.Volume), orZero(a.Weight)
	it.Terms.MinimumValue = orZero(a.MinOrderValue)
	s := b.supplier(a.Supplier)
	if s == nil {
		return
	}
	s.hasItems = true
	s.Terms.MinimumValue = max(s.Terms.MinimumValue, it.Terms.MinimumValue)
	it.Supplier = s
	if b.calendar.HasDates() {
		it.Schedule = s.Schedule
	}
	if truck := s.Terms.Truck; truck != (result.Load{}) && s.Terms.Trucks(it.Size()) == 0 {
		it.flag("it has no volume or weight, so it is taken to need no room in its supplier's trucks")
	}
}

// shareTerms gives an item the terms of its supplier, once all the items have added to those.
func (it *Item) shareTerms() {
	if it.Supplier != nil {
		it.Terms = it.Supplier.Terms
	}
	if it.Terms.MinimumValue > 0 && it.Price == nil && it.NotOrdered == "" {
		it.flag("it has no price, so it counts for nothing towards the minimum order value")
	}
	for _, offer := range it.Offers {
		offer.shareTerms()
	}
}

// supplierWarnings returns what looks wrong in how the table of suppliers fits the items.
func (b *builder) supplierWarnings() (warnings []string) {
	if b.Suppliers == nil {
		return nil
	}
	var unused []string
	isDated := false
	for _, row := range b.Suppliers.Items {
		s := b.supplier(row.Name)
		isDated = isDated || s.Schedule.Weekdays != 0 || s.Schedule.Closures != nil
		if !s.hasItems && s.defaults.Problem == "" && !slices.Contains(unused, row.Name) {
			unused = append(unused, row.Name)
		}
	}
	if unused != nil {
		warnings = append(warnings, fmt.Sprintf("no item is bought from %s of --suppliers; the item list's "+
			`column "supplier" must have the same names`, wording.Listed(unused, wording.FewNames)))
	}
	if isDated && !b.calendar.HasDates() {
		warnings = append(warnings,
			"the suppliers' order days and closures are not used, because the history has no dates")
	}
	return warnings
}
