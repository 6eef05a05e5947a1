package catalogue

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/reading"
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

// A Break is a price for all the units of an order, from some quantity up.
type Break = result.Break

// An Alternative is another supplier of an item.
type Alternative struct {
	Supplier string
	Lead     calendar.Duration
	Schedule calendar.Schedule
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
		orZero := func(figure *float64) float64 { return *cmp.Or(figure, new(0.0)) }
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
	it.Volume, it.Weight = *cmp.Or(a.Volume, new(0.0)), *cmp.Or(a.Weight, new(0.0))
	it.Terms.MinimumValue = *cmp.Or(a.MinOrderValue, new(0.0))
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

// withOffers returns the item of a series, with each way to buy it if the list has several rows for it.
func (b *builder) withOffers(place int) (*Item, error) {
	first := b.attributes(place)
	it, err := b.item(place, b.withSupplier(place, first))
	listed := b.listed.Of[place]
	if err != nil || listed == nil || listed.Offers == nil || it.NotOrdered != "" || it.SuppliedBy != "" {
		return it, err
	}
	// A blank is filled from the supplier's first row, its defaults, and then the item's first row.
	general := first
	general.MinOrder, general.MinOrderValue = nil, nil
	firsts := map[*Supplier]itemlist.Attributes{it.Supplier: first}
	offers := []*Item{new(*it)}
	for _, row := range listed.Offers {
		row.Supplier = cmp.Or(row.Supplier, first.Supplier)
		supplier := b.supplier(row.Supplier)
		if _, isKnown := firsts[supplier]; !isKnown {
			firsts[supplier] = row
		}
		offer, err := b.item(place, b.withSupplier(place, row.Or(firsts[supplier])).Or(general))
		if err != nil {
			return nil, fmt.Errorf("as bought from %s: %w", cmp.Or(row.Supplier, "another row"), err)
		}
		offers = append(offers, offer)
	}
	slices.SortStableFunc(offers, func(a, b *Item) int {
		return cmp.Compare(a.Model.Rules.MinOrder, b.Model.Rules.MinOrder)
	})
	for _, offer := range offers {
		offer.relateTo(offers)
	}
	it.Offers = offers
	it.Alternatives = offers[0].Alternatives
	return it, nil
}

// relateTo gives an offer the price breaks of its own supplier, and the lead times of the others.
func (it *Item) relateTo(offers []*Item) {
	for _, other := range offers {
		switch {
		case other.Supplier == it.Supplier && other.Price != nil:
			it.Breaks = append(it.Breaks, Break{From: other.Model.Rules.MinOrder, Price: *other.Price})
		case other.Supplier != it.Supplier && other.Supplier != nil:
			it.Alternatives = append(it.Alternatives, Alternative{other.Supplier.Name, other.Lead, other.Schedule})
		}
	}
}

// Take makes an item one of its offers.
func (it *Item) Take(offer int) {
	count := len(it.Offers)
	*it = *it.Offers[offer]
	way := ""
	if it.Alternatives != nil && it.Supplier != nil {
		way = " from " + it.Supplier.Name
	}
	if it.Price != nil {
		way += fmt.Sprintf(" at %v", *it.Price)
	}
	if least := it.Model.Rules.MinOrder; least > 1 {
		way += fmt.Sprintf(" in lots of %v or more", least)
	}
	it.note("of its %d offers, buying%s costs least in all", count, way)
}

// UnitValue returns the item's price, or 0 if it has none.
func (it *Item) UnitValue() float64 {
	if it.Price == nil {
		return 0
	}
	return *it.Price
}

// PriceOf returns the price of a unit in an order of some size, or 0 if the item has none.
func (it *Item) PriceOf(quantity float64) float64 {
	return result.PriceOf(quantity, it.UnitValue(), it.Breaks)
}

// Size returns the load of one unit.
func (it *Item) Size() result.Load {
	return result.Load{Volume: it.Volume, Weight: it.Weight, Units: 1}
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
			`column "supplier" must have the same names`, reading.Listed(unused, reading.FewNames)))
	}
	if isDated && !b.calendar.HasDates() {
		warnings = append(warnings,
			"the suppliers' order days and closures are not used, because the history has no dates")
	}
	return warnings
}
