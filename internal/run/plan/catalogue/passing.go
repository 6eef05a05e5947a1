package catalogue

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/kits"
)

// This file passes the demand of kits on to their components, and that of replaced items to their successors.

// A share is a series, and the units that one unit of another item stands for.
type share struct {
	place int
	units float64
}

// passing says which series pass their demand and their stock on, and to which.
type passing struct {
	targets map[int][]share // the next ones, by the series that passes
	sources map[int][]share // at any depth, by the series that is ordered for them
	reasons map[int]string  // why a series that passes is not ordered
	isKit   map[int]bool
	added   map[int]bool // the history lacks it
}

// findTargets looks up the successor or the components of each series, and its depot, and adds a series for each that
// the history lacks. Where a store is part of the key, they are those of the same store.
func (b *builder) findTargets() error {
	b.passing = passing{
		targets: map[int][]share{}, sources: map[int][]share{}, reasons: map[int]string{},
		isKit: map[int]bool{}, added: map[int]bool{},
	}
	var places map[string]int
	placeOf := func(key itemkey.Key) int {
		if places == nil {
			places = b.placesByName()
		}
		for _, name := range []string{key.Name(), strings.ToUpper(key.Name())} {
			if place, isKnown := places[name]; isKnown {
				return place
			}
		}
		place := len(b.Demand.Items)
		places[key.Name()] = place
		b.added[place] = true
		unsold := slices.Repeat([]float64{math.NaN()}, b.calendar.Length)
		b.Demand.Items = append(b.Demand.Items, history.Series{Name: key.Name(), Key: key, Values: unsold})
		return place
	}
	for done := 0; done < len(b.Demand.Items); {
		keys := b.Demand.Keys()
		var err error
		b.listed, err = matched(b.Items != nil, keys, b.Items.For)
		if err != nil {
			return err
		}
		for ; done < len(keys); done++ {
			for _, part := range b.partsOf(done, keys[done]) {
				b.targets[done] = append(b.targets[done], share{placeOf(keys[done].WithProduct(part.Name)), part.Units})
			}
			if b.isSupplied(done) {
				count := len(b.Demand.Items)
				b.depots[done] = placeOf(keys[done].With(b.locationColumn, b.locationOf(keys[done]).depot.Name))
				if b.depots[done] == count {
					b.Demand.Items[count].Beside = new(b.Demand.Items[done].Attributes().OfProduct())
				}
			}
		}
	}
	return nil
}

func (b *builder) placesByName() map[string]int {
	places := map[string]int{}
	for place, series := range b.Demand.Items {
		places[strings.ToUpper(series.Name)] = place
	}
	for place, series := range b.Demand.Items {
		places[series.Name] = place
	}
	return places
}

// partsOf returns what is ordered in place of a series, if anything is, and records why.
func (b *builder) partsOf(place int, key itemkey.Key) []kits.Component {
	a := b.attributes(place)
	if a.ReplacedBy != "" && !strings.EqualFold(a.ReplacedBy, key.Product()) {
		b.reasons[place] = fmt.Sprintf("it is replaced by %q, which is ordered for it", a.ReplacedBy)
		return []kits.Component{{Name: a.ReplacedBy, Units: 1}}
	}
	if b.Kits == nil || a.Discontinued {
		return nil
	}
	components := b.Kits.Of(key.Product())
	if components != nil {
		b.reasons[place] = "it is a kit, so its components are ordered for it"
		b.isKit[place] = true
	}
	return components
}

// passOn gives each series that is ordered the demand of those that pass theirs to it, and leaves those with none.
func (b *builder) passOn() {
	series := b.Demand.Items
	ends := map[int]map[int]float64{}
	for _, place := range slices.Sorted(maps.Keys(b.targets)) {
		own, isCircular := b.endsOf(place, ends)
		if isCircular {
			series[place].Problem = `its "replaced by" leads in a circle; leave that cell blank for the item that ` +
				`is sold now`
		}
		for _, end := range slices.Sorted(maps.Keys(own)) {
			b.sources[end] = append(b.sources[end], share{place, own[end]})
		}
	}
	for place, sources := range b.sources {
		for _, source := range sources {
			from := series[source.place]
			series[place].Values = sumOver(series[place].Values, from.Values, source.units)
			if from.Problem != "" {
				series[place].Problem = fmt.Sprintf("its demand includes that of %q: %s", from.Name, from.Problem)
			}
		}
	}
	for place := range b.targets {
		series[place].Values = make([]float64, b.calendar.Length)
	}
}

// sourcesOf returns the series that pass their demand to one.
func (b *builder) sourcesOf(place int) (places []int) {
	for _, source := range b.sources[place] {
		places = append(places, source.place)
	}
	return places
}

// endsOf returns the units of each series that are ordered for one unit of another. It remembers them in known, where
// nil marks a series that is still being followed.
func (b *builder) endsOf(place int, known map[int]map[int]float64) (ends map[int]float64, isCircular bool) {
	if b.targets[place] == nil {
		return map[int]float64{place: 1}, false
	}
	if ends, isSeen := known[place]; isSeen {
		return ends, ends == nil
	}
	known[place] = nil
	ends = map[int]float64{}
	for _, target := range b.targets[place] {
		further, isCircular := b.endsOf(target.place, known)
		if isCircular {
			return nil, true
		}
		for end, units := range further {
			ends[end] += target.units * units
		}
	}
	known[place] = ends
	return ends, false
}

// sumOver adds a multiple of one history to another. Before its first figure and after its last, an item was not on
// sale and adds nothing. A blank between them leaves the sum unknown.
func sumOver(own, other []float64, units float64) []float64 {
	sum := slices.Repeat([]float64{math.NaN()}, len(own))
	ownFirst, ownEnd := onSale(own)
	copy(sum[ownFirst:ownEnd], own[ownFirst:])
	first, end := onSale(other)
	for period := first; period < end; period++ {
		if period < ownFirst || period >= ownEnd {
			sum[period] = 0
		}
		sum[period] += units * other[period]
	}
	return sum
}

func onSale(values []float64) (first, end int) {
	end = len(values)
	for first < end && math.IsNaN(values[first]) {
		first++
	}
	for first < end && math.IsNaN(values[end-1]) {
		end--
	}
	return first, end
}

// forecastOf returns the user's forecast of a series. That of a component must allow for its kits, so it is the sum of
// theirs and its own, and nil if one is missing. A successor has its own, or else that of the items that it replaces.
func (b *builder) forecastOf(place int) Values {
	if b.targets[place] != nil {
		return nil
	}
	own := b.givenForecast(place)
	total := own
	for _, source := range b.sources[place] {
		if !b.isKit[source.place] && own != nil {
			continue
		}
		theirs := b.givenForecast(source.place)
		if theirs == nil || own == nil && b.isKit[source.place] && !b.added[place] {
			return nil
		}
		if total == nil {
			total = make(Values, len(theirs))
		}
		total = total[:min(len(total), len(theirs))]
		floats.AddScaled(total, source.units, theirs[:len(total)])
	}
	return total
}

// unusedKits returns the kits that no series is, or has as a part.
func (b *builder) unusedKits() []string {
	if b.Kits == nil {
		return nil
	}
	isSold := map[string]bool{}
	for _, key := range b.Demand.Keys() {
		isSold[strings.ToUpper(key.Product())] = true
	}
	return slices.DeleteFunc(slices.Clone(b.Kits.Names), func(kit string) bool { return isSold[strings.ToUpper(kit)] })
}
