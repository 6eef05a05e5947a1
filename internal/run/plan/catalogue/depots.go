package catalogue

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/internal/run/plan/forecasts"
	"github.com/restock-sim/restock/internal/run/plan/forecasts/effects"
)

// This file gives each depot the demand of all below it.

// Sales are what a forecast is made from.
type Sales struct {
	Demand     Values
	Forecast   Values               `json:",omitempty"`
	Conditions forecasts.Conditions `json:",omitzero"`
}

// A total is a depot's sales with those below it.
type total struct {
	Sales
	own *Sales // nil if it has no customers
}

// sumUp works out the depots' totals, the lowest first.
func (b *builder) sumUp() {
	below := map[int][]int{}
	for _, place := range slices.Sorted(maps.Keys(b.depots)) {
		if b.targets[place] == nil && b.targets[b.depots[place]] == nil {
			below[b.depots[place]] = append(below[b.depots[place]], place)
		}
	}
	depthOf := func(place int) int { return b.locationOf(b.Demand.Items[place].Key).depth }
	for _, depot := range slices.SortedFunc(maps.Keys(below), func(a, c int) int { return depthOf(c) - depthOf(a) }) {
		t := &total{}
		var parts []Sales
		if own := b.salesOf(depot); slices.ContainsFunc(own.Demand, func(sold float64) bool { return sold > 0 }) {
			t.own = &own
			parts = append(parts, own)
		}
		for _, place := range below[depot] {
			if b.Demand.Items[place].Problem == "" && !b.attributes(place).Discontinued {
				parts = append(parts, b.salesOf(place))
			}
		}
		t.Sales = b.sumOf(parts)
		b.totals[depot] = t
	}
	for _, depot := range b.depots {
		if b.totals[depot] == nil && b.added[depot] && len(Values(b.Demand.Items[depot].Values).Observed()) == 0 {
			b.Demand.Items[depot].Values = make([]float64, b.calendar.Length) // all below it is replaced
		}
	}
}

// salesOf returns those of a series, with all below it once that is summed up.
func (b *builder) salesOf(place int) Sales {
	if t := b.totals[place]; t != nil {
		return t.Sales
	}
	return Sales{b.wholePeriods(b.Demand.Items[place].Values), b.forecastOf(place), b.conditions.Of[place]}
}

// sumOf returns the total of some sales. It has a given forecast only if all of them do.
func (b *builder) sumOf(parts []Sales) Sales {
	means := make([]float64, len(parts))
	for i, part := range parts {
		if known := part.Demand[:b.calendar.Length-b.Holdout].Observed(); len(known) > 0 {
			means[i] = stat.Mean(known, nil)
		}
	}
	sum := Sales{Demand: totalDemand(parts, means, b.calendar.Length)}
	if parts != nil && !slices.ContainsFunc(parts, func(part Sales) bool { return part.Forecast == nil }) {
		sum.Forecast = slices.Clone(parts[0].Forecast)
		for _, part := range parts[1:] {
			sum.Forecast = sum.Forecast[:min(len(sum.Forecast), len(part.Forecast))]
			floats.Add(sum.Forecast, part.Forecast[:len(sum.Forecast)])
		}
	}
	for place, driver := range b.calendar.drivers {
		sum.Conditions.Tracks = append(sum.Conditions.Tracks, meanTrack(parts, means, place, driver.Kind))
	}
	return sum
}

// totalDemand adds up some histories as if all had always been open and in stock. One that was not counts with its
// usual share of the others, or with its mean where they are too few to go by.
func totalDemand(parts []Sales, means []float64, periods int) Values {
	total := make(Values, periods)
	known := make([]float64, periods) // the means of those that were
	counts := make([]int, periods)
	areWhole := true
	for i, part := range parts {
		demand := slices.Clone(part.Demand)
		for _, stockout := range part.Conditions.Stockouts {
			if demand[stockout.Period] < means[i] {
				demand[stockout.Period] = math.NaN()
			}
		}
		for period, sold := range demand {
			if !math.IsNaN(sold) {
				total[period] += sold
				known[period] += means[i]
				counts[period]++
				areWhole = areWhole && sold == math.Round(sold)
			}
		}
	}
	all := floats.Sum(means)
	for period := range total {
		switch {
		case counts[period] == len(parts):
		case counts[period] == 0:
			total[period] = math.NaN()
		case known[period] > all/2:
			total[period] *= all / known[period]
		default:
			total[period] += all - known[period]
		}
		if areWhole {
			total[period] = math.Round(total[period])
		}
	}
	return total
}

// meanTrack returns a driver's values for a total: their mean by the parts' sales, or the prices of the largest part.
func meanTrack(parts []Sales, means []float64, driver int, kind effects.Kind) (track effects.Track) {
	all := floats.Sum(means)
	if all == 0 {
		return track
	}
	if kind == effects.Price {
		return parts[floats.MaxIdx(means)].Conditions.Tracks[driver]
	}
	sums := map[int]float64{}
	for i, part := range parts {
		own := part.Conditions.Tracks[driver]
		for at, period := range own.Periods {
			sums[period] += own.Values[at] * means[i]
		}
	}
	track.Periods = slices.Sorted(maps.Keys(sums))
	for _, period := range track.Periods {
		track.Values = append(track.Values, sums[period]/all)
	}
	return track
}

// setLocation gives an item its place in its chain.
func (b *builder) setLocation(it *Item, place int) {
	key := b.Demand.Items[place].Key
	l := b.locationOf(key)
	if l == nil {
		return
	}
	it.Location, it.Product = l.Name, key.With(b.locationColumn, "").Name()
	if l.depot != nil {
		it.SuppliedBy = l.depot.Name
	}
	if depot, isSupplied := b.depots[place]; isSupplied && b.targets[place] == nil {
		it.Depot = b.Demand.Items[depot].Name
	}
	if t := b.totals[place]; t != nil {
		it.IsDepot = true
		it.Own = t.own
	}
}

// linkDepots tells each item how far its depots look ahead. One whose depot cannot be planned is unfit too.
func (b *builder) linkDepots(items []*Item) {
	skip := func(item *Item, why error) { *item = *unfit(item.Name, why) }
	for _, place := range slices.Sorted(maps.Keys(b.depots)) {
		item := items[place]
		for at, isSupplied := b.depots[place]; isSupplied && item.Depot != ""; at, isSupplied = b.depots[at] {
			depot := items[at]
			switch {
			case depot.Unfit != nil:
				skip(item, fmt.Errorf("its depot, %q, is skipped: %w", depot.Name, depot.Unfit))
			case depot.IsPassedOn:
				skip(item, fmt.Errorf("its depot, %q, has none: %s", depot.Name, depot.NotOrdered))
			default:
				item.Reach += depot.Cover()
			}
		}
	}
}

// Selling returns an item as its customers see it, or nil for a depot that has none. A depot's own are like a shop that
// gets its goods at once.
func (it *Item) Selling() *Item {
	if !it.IsDepot {
		return it
	}
	if it.Own == nil {
		return nil
	}
	own := *it
	own.Demand, own.Forecast, own.Conditions = it.Own.Demand, it.Own.Forecast, it.Own.Conditions
	own.IsDepot, own.Own = false, nil
	own.Model = new(*it.Model)
	own.Model.LeadTime = LeadTimeWith(0, 0)
	own.Model.Costs.Order, own.Model.Costs.Review, own.Model.Costs.Unit = 0, 0, 0
	own.Model.Rules.MinOrder, own.Model.Rules.PackSize, own.Model.Rules.OrderDelay = 0, 0, 0
	own.Breaks = nil
	return &own
}

// Chain returns the fit items of a product that are supplied together with one, each depot before those below it.
func (c *Catalogue) Chain(item *Item) []*Item {
	for item.Depot != "" {
		item = c.Items[slices.IndexFunc(c.Items, func(other *Item) bool { return other.Name == item.Depot })]
	}
	return withAllBelow(item, c.byDepot())
}

// byDepot returns the fit items that each depot supplies, and under "" those that buy outside.
func (c *Catalogue) byDepot() map[string][]*Item {
	below := map[string][]*Item{}
	for _, item := range c.Fit() {
		below[item.Depot] = append(below[item.Depot], item)
	}
	return below
}

func withAllBelow(item *Item, below map[string][]*Item) []*Item {
	chain := []*Item{item}
	for i := 0; i < len(chain); i++ {
		if chain[i].IsDepot {
			chain = append(chain, below[chain[i].Name]...)
		}
	}
	return chain
}
