package catalogue

import (
	"cmp"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/wording"
)

// A location is a row of the table of locations.
type location struct {
	*itemlist.Item
	depot *location // nil if it buys outside
	depth int       // the depots above it
}

// network says which location supplies which. Without a table of locations, it is empty.
type network struct {
	locations      map[string]*location
	locationColumn int         // in a series' key
	depots         map[int]int // the series that supplies each, by their places
	totals         map[int]*total
}

// readLocations links the locations. Any fault stops the plan, since a depot cannot buy for a chain that is not known.
func (b *builder) readLocations() error {
	b.network = network{locations: map[string]*location{}, depots: map[int]int{}, totals: map[int]*total{}}
	if b.Locations == nil {
		return nil
	}
	var all []*location
	for i, row := range b.Locations.Items {
		if earlier := b.locations[purchases.Folded(row.Name)]; earlier != nil {
			return fault.At(row.Place.String(), "%q has a row already, at %s; a location has one supplier, so keep one",
				row.Name, earlier.Place)
		}
		all = append(all, &location{Item: &b.Locations.Items[i]})
		b.locations[purchases.Folded(row.Name)] = all[i]
	}
	for _, l := range all {
		l.depot = b.locations[purchases.Folded(l.SuppliedBy)]
		if l.depot == nil && l.SuppliedBy != "" {
			return fault.At(l.Place.String(),
				"%q is supplied by %q, which is no location of the table; give that a row, "+
					"or leave the cell blank if it is an outside supplier", l.Name, l.SuppliedBy)
		}
	}
	for _, l := range all {
		if err := l.setDepth(); err != nil {
			return err
		}
	}
	return b.findLocationColumn()
}

// mostDepots is the most depots above a location.
const mostDepots = 8

func (l *location) setDepth() error {
	path := []*location{l}
	for above := l.depot; above != nil; above = above.depot {
		if start := slices.Index(path, above); start >= 0 {
			var names []string
			for _, member := range path[start:] {
				names = append(names, member.Name)
			}
			return fault.At(above.Place.String(),
				`%q supplies itself, in the cycle %s; leave "supplied by" blank for the `+
					"location that buys outside", above.Name, strings.Join(append(names, above.Name), " ← "))
		}
		path = append(path, above)
	}
	l.depth = len(path) - 1
	if l.depth > mostDepots {
		return fault.At(l.Place.String(), "%q has %d depots above it; the limit is %d", l.Name, l.depth, mostDepots)
	}
	return nil
}

// findLocationColumn takes the part of the history's keys that the table knows best, and checks that it knows all.
func (b *builder) findLocationColumn() error {
	keys := b.Demand.Keys()
	if len(keys) == 0 {
		return nil
	}
	if len(keys[0].Columns) < 2 {
		return question.About(b.Demand.Account.Path, "is not split by location, which --locations needs").
			Offer(question.Supply("item-column").Like("store,item").Worded("name its columns as in %s"))
	}
	known := make([]int, len(keys[0].Values))
	for _, key := range keys {
		for column, value := range key.Values {
			if b.locations[purchases.Folded(value)] != nil && column != key.ProductPlace() {
				known[column]++
			}
		}
	}
	known[keys[0].ProductPlace()] = -1
	b.locationColumn = slices.Index(known, slices.Max(known))
	var unknown []string
	for _, key := range keys {
		if name := key.Values[b.locationColumn]; b.locationOf(key) == nil && !slices.Contains(unknown, name) {
			unknown = append(unknown, name)
		}
	}
	if unknown != nil {
		last := b.Locations.Items[len(b.Locations.Items)-1].Place
		return fault.At(last.String(), "the table ends without %s of the history's column %q; add a row for each, "+
			"or leave them out with --where", wording.Listed(unknown, wording.FewNames),
			keys[0].Columns[b.locationColumn])
	}
	return nil
}

// locationOf returns a key's location, or nil if there is no table of them.
func (b *builder) locationOf(key itemkey.Key) *location {
	if b.Locations == nil {
		return nil
	}
	return b.locations[purchases.Folded(key.Values[b.locationColumn])]
}

// isSupplied reports whether a series gets its goods from a depot.
func (b *builder) isSupplied(place int) bool {
	l := b.locationOf(b.Demand.Items[place].Key)
	return l != nil && l.depot != nil
}

// atLocation returns a series' attributes from its row of the item list, which may be nil, and those beside its
// history. Its location's defaults fill the blanks.
func (b *builder) atLocation(place int, listed *itemlist.Item, beside itemlist.Attributes) itemlist.Attributes {
	l := b.locationOf(b.Demand.Items[place].Key)
	row := cmp.Or(listed, &itemlist.Item{})
	if l.depot == nil {
		return b.withSupplier(place, row.Or(beside)).Or(l.Attributes)
	}
	own := row.Attributes
	namesIt := func(value string) bool { return b.locations[purchases.Folded(value)] == l }
	if !slices.ContainsFunc(row.Key.Values, namesIt) {
		own = own.WithoutPurchasing()
	}
	a := own.Or(beside.WithoutPurchasing()).Or(l.Attributes)
	a = a.Or(itemlist.Attributes{LeadTime: beside.LeadTime, LeadTimeSD: beside.LeadTimeSD})
	a.Supplier, a.MinOrderValue = "", nil
	return a
}
