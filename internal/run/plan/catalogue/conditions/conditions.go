// Package conditions finds what each series of a history sold under, period by period: its stockouts, and the values
// of the drivers from its sales lines, the events and the public holidays.
package conditions

import (
	"maps"
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
	"github.com/restock-sim/restock/internal/run/plan/forecasts/effects"
)

// Given is what the conditions are found in. A series is known by its place in the Demand.
type Given struct {
	Demand   *history.Demand
	Events   *drivers.Events // nil if there are none
	Holidays drivers.Country
	Clock    calendar.Clock
	Seasons  forecasts.Calendar

	Category func(place int) string
	// Sources returns the series that pass their demand to one: its kits and its predecessors.
	Sources func(place int) []int
}

// Found is the conditions of a whole history.
type Found struct {
	Drivers  []effects.Driver
	Of       []forecasts.Conditions // by series, each with a track for each driver
	Warnings []string
}

type finder struct {
	Given
	schedules []*schedule
	found     Found
}

// Find returns the conditions of every series.
func Find(given Given) (Found, error) {
	f := &finder{Given: given}
	if err := f.setSchedules(); err != nil {
		return Found{}, err
	}
	f.found.Of = make([]forecasts.Conditions, len(f.Demand.Items))
	for place := range f.found.Of {
		f.found.Of[place].Stockouts = f.stockouts(place)
	}
	for _, d := range f.findDrivers() {
		d.shared = f.sharedCells(d)
		f.addTracks(d)
	}
	return f.found, nil
}

// stockouts returns those of a series. One of a series that passes its demand to it makes the sum a lower bound.
func (f *finder) stockouts(place int) (stockouts []effects.Stockout) {
	sources := f.Sources(place)
	if sources == nil && f.Demand.Items[place].Stockouts == nil {
		return nil
	}
	inStock := map[int]float64{}
	for _, source := range append(sources, place) {
		for _, stockout := range f.Demand.Items[source].Stockouts {
			inStock[stockout.Period] = 0
			if sources == nil {
				inStock[stockout.Period] = stockout.InStock
			}
		}
	}
	for _, period := range slices.Sorted(maps.Keys(inStock)) {
		stockouts = append(stockouts, effects.Stockout{Period: period, InStock: inStock[period]})
	}
	return stockouts
}
