package conditions

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/run/plan/forecasts/effects"
)

// This file turns a driver's values into their differences from the usual, and fills in where nothing is given.

// asTrack returns a driver's given values for a series as the forecast reads them.
func (f *finder) asTrack(d *driver, given effects.Track, place int) effects.Track {
	switch d.Kind {
	case drivers.Price:
		return f.prices(given)
	case drivers.Open:
		return f.closures(given)
	case drivers.Number:
		usual := usualAmount(given, f.Demand.Items[place].Values)
		return mapped(given, func(value float64) float64 { return value - usual })
	default:
		return mapped(given, func(value float64) float64 { return min(max(value, 0), 1) })
	}
}

// mapped returns a function of a track's values, where that is not 0.
func mapped(given effects.Track, of func(float64) float64) (track effects.Track) {
	for i, period := range given.Periods {
		if value := of(given.Values[i]); value != 0 {
			track.Periods = append(track.Periods, period)
			track.Values = append(track.Values, value)
		}
	}
	return track
}

const half = 0.5

// quantile returns 0 for no values.
func quantile(values []float64, share float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return stat.Quantile(share, stat.Empirical, slices.Sorted(slices.Values(values)), nil)
}

// usualAmount returns a number's median over the periods with a sale, where a period without a figure counts as 0. So a
// temperature has its middle, and a discount that is given only while it lasts has 0.
func usualAmount(given effects.Track, sales []float64) float64 {
	var amounts []float64
	for period, quantity := range sales {
		if at, isGiven := slices.BinarySearch(given.Periods, period); isGiven {
			amounts = append(amounts, given.Values[at])
		} else if quantity > 0 {
			amounts = append(amounts, 0)
		}
	}
	return quantile(amounts, half)
}

// The usual price is the upper quartile of the last ones, since promotions only cut it. They are those of a quarter of
// a year, and a few at least.
const (
	usualPriceRank   = 0.75
	usualPriceYears  = 0.25
	fewestUsualPrice = 4
)

// prices returns the changes of a price. Where none is given, it is the usual one.
func (f *finder) prices(given effects.Track) (track effects.Track) {
	if len(given.Periods) == 0 {
		return track
	}
	window := max(fewestUsualPrice, int(usualPriceYears*f.Seasons.PeriodsInYear))
	first := quantile(given.Values[:min(window, len(given.Values))], usualPriceRank)
	last := 0.0
	set := func(period int, price float64) {
		if cut := math.Log(first / price); cut != last && price > 0 && first > 0 {
			track.Periods = append(track.Periods, period)
			track.Values = append(track.Values, cut)
			last = cut
		}
	}
	for i, period := range given.Periods {
		set(period, given.Values[i])
		if i+1 == len(given.Periods) || given.Periods[i+1] > period+1 {
			set(period+1, quantile(given.Values[max(0, i+1-window):i+1], usualPriceRank))
		}
	}
	return track
}

// closedWeeks is the number of a daily history's last weeks in which a weekday must be closed, to stay so.
const closedWeeks = 4

// closures returns the share of each period that is closed. Where nothing is given of the days to come, a weekday that
// has lately always been closed stays so, unless all have.
func (f *finder) closures(given effects.Track) effects.Track {
	open := cells{}
	for i, period := range given.Periods {
		open[cell{period: period}] = given.Values[i]
	}
	end := len(f.Demand.Labels)
	week := f.Seasons.PeriodsInWeek
	var closedDays []int
	for day := end; day < end+week && f.Clock.Period == calendar.Day; day++ {
		weeks := 0
		for share, isGiven := open[cell{period: day - week}]; isGiven && share == 0; {
			weeks++
			share, isGiven = open[cell{period: day - (weeks+1)*week}]
		}
		if weeks >= closedWeeks {
			closedDays = append(closedDays, day)
		}
	}
	for _, first := range closedDays {
		for day := first; day < f.lastDriven() && len(closedDays) < week; day += week {
			if _, isGiven := open[cell{period: day}]; !isGiven {
				open[cell{period: day}] = 0
			}
		}
	}
	return mapped(open.tracks()[""], func(share float64) float64 { return 1 - share })
}
