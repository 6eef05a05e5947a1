// Package forecasts is the stage of a plan that forecasts each item, for every period from the periods before it.
//
// An item's forecast is a weighted mean of several methods: smoothing at several rates, damped trends, and a
// long-run mean that borrows from similar items, each with several views of the seasons. The weights follow the
// methods' recent errors, the item's own and the catalogue's. The error's size is the item's own, moved towards
// the catalogue's, and its shape is that of the catalogue's recent errors.
//
// Drivers, closed days and stockouts come in as adjustments: package effects says what they did to each period,
// and the level and the seasons are learnt without that.
//
// What the items share is learnt once, from a sample, into a Pool. After that each item is forecast by itself.
package forecasts

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/run/plan/forecasts/effects"
)

// A Series is one item's history. All those of a catalogue have the same periods.
type Series struct {
	Demand Values  // NaN for a period that was not observed
	Cover  float64 // the periods that a forecast must cover: the lead time and a review period
	Group  string  // its category, or ""
	// Given is the user's own forecast, for the same periods and any number after them. It is NaN where there is none.
	Given Values
	Conditions
}

// An Outlook is what a forecast says at one moment of the demand in so many periods from then. The built-in forecast,
// a user's own and a backtest's opponents all give one.
type Outlook interface {
	Mean(periods float64) float64
	SD(periods float64) float64
}

// A Result is one item's forecasts.
type Result struct {
	// Forecasts has one for the start of each period that was asked for, and last one for today's period.
	Forecasts []inventory.Forecast
	// Ceilings has for each of these the most that is worth stocking, which is +Inf unless the item is long silent.
	Ceilings []float64
	// Findings are those at the start of the first of these periods.
	Findings Findings
}

// Findings are what is known of an item beyond the periods that an order must cover.
type Findings struct {
	Year     []float64 // the expected demand of each period of the coming year
	Launched bool      // the periods before its first sale are taken to be before its launch
	Silence  int       // the last periods without demand, if they are too many to be chance or last for years
	// GivenErrors is the number of past periods in which the user's own forecast has been set against demand.
	GivenErrors int

	// Effects are those of the item's drivers, and Undriven is the Year without any. Both are nil if it has none.
	Effects  []effects.Effect
	Undriven []float64
}

// Forecast returns an item's forecasts for so many periods ahead, from the start of one period and of each later one.
func (p *Pool) Forecast(series Series, first, horizon int) Result {
	var result Result
	item := p.resume(series, first)
	for t := item.now; ; t++ {
		if t == len(series.Demand) {
			item.lag = p.Calendar.Lag
		}
		item.lookAhead(&p.Periods[t])
		if t == first {
			result.Findings = item.findings(horizon)
		}
		if t >= first {
			result.Forecasts = append(result.Forecasts, item.forecast(horizon))
			result.Ceilings = append(result.Ceilings, item.ceiling())
		}
		if t == len(series.Demand) {
			return result
		}
		item.observe()
	}
}

func observed(demand float64) bool { return !math.IsNaN(demand) }

// ratio returns 0 if there is nothing to divide by.
func ratio(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return part / whole
}

// moments gathers a mean and a variance.
type moments struct{ count, sum, squares float64 }

func (m *moments) add(value float64) {
	m.count++
	m.sum += value
	m.squares += value * value
}

func (m *moments) mean() float64     { return ratio(m.sum, m.count) }
func (m *moments) variance() float64 { return ratio(m.squares, m.count) - m.mean()*m.mean() }

// fewestSimilar is the number of items from which it can be told how much they differ.
const fewestSimilar = 10

// credibility returns how many of an item's own observations the mean of similar items is worth: the variance of one
// observation over the variance between the items (Bühlmann, 1967). Items that look all alike give the most.
func credibility(within, between, most float64) float64 {
	if between <= within/most {
		return most
	}
	return within / between
}
