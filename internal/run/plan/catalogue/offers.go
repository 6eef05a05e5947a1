package catalogue

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/result"
)

// This file gives an item the several ways to buy it: its price breaks and its other suppliers.

// An Alternative is another supplier of an item.
type Alternative struct {
	Supplier string
	Lead     calendar.Duration
	Schedule calendar.Schedule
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
			it.Breaks = append(it.Breaks, result.Break{From: other.Model.Rules.MinOrder, Price: *other.Price})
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
