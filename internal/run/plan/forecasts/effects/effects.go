// Package effects takes out of a history what is known to have moved it: promotions, prices, events, and the times
// without stock. It reads each period only after it has said what was to be expected of it.
//
// An item's demand is a level that wanders, times exp(b·x), where x are the terms of its drivers in a period. The
// coefficients b are those of a Poisson regression in which the level is a gamma variable that is discounted (Harvey
// and Fernandes, 1989). Each is drawn towards that of the item's group, and that towards the catalogue's, as far as
// they have proved alike. The catalogue's is drawn towards 0, so a driver that does nothing changes little.
package effects

import (
	"math"
	"slices"
	"sort"
)

// A Kind says how a driver's values are to be read.
type Kind string

// The kinds of driver. Under each, a value of 0 is a period like any other.
const (
	Flag    Kind = "flag"    // the share of the period in which it is on
	Event   Kind = "event"   // the same, for one of the names that a flag's column holds
	Amount  Kind = "amount"  // a number, less its usual value
	Price   Kind = "price"   // the logarithm of the item's first usual price over that of the period
	Closure Kind = "closure" // the share of the period that is closed; only the periods beside it need learning
)

// A Driver is something that is known in advance, and may move demand.
type Driver struct {
	Name  string
	Kind  Kind
	Event string  `json:",omitempty"`
	Unit  float64 `json:",omitempty"` // the value that its effect is stated for, if that is not 1
}

// A Track is one driver's values for one item. The periods ascend, count from the history's first, and may go beyond
// its last. In all others the value is 0, but a price stays at its last.
type Track struct {
	Periods []int     `json:",omitempty"`
	Values  []float64 `json:",omitempty"`
}

// A Stockout is a period in which the item could not be sold all the time.
type Stockout struct {
	Period int
	// InStock is the share of the period in which it could. It is 0 if that is unknown, and the sales are then only a
	// lower bound of the demand.
	InStock float64 `json:",omitempty"`
}

// A History is what an item sold, and under what conditions.
type History struct {
	Sales     []float64 // NaN for a period that was not observed
	Group     string
	Tracks    []Track    // one for each driver, or none
	Stockouts []Stockout // in the order of their periods
	Open      func(period int) float64
}

// A Model is what the items of a catalogue have shown of their drivers.
type Model struct {
	Drivers []Driver
	// Cycle is the periods of a short season, such as the days of a week, or else 0. A promotion that always falls on a
	// Saturday is not credited with the Saturday.
	Cycle  int
	Year   float64 // in periods
	Memory float64 // the periods over which errors are remembered
	// FirstSeen has for each term the period in which some item first had it, or -1.
	FirstSeen []int
	Priors    []prior // in the order of their periods
}

// A Fit is an item's history as the model explains it.
type Fit struct {
	// Demand is the sales, and in a stockout the demand that is to be expected given those.
	Demand []float64
	// Lifts has the multiple by which the drivers moved each period's demand, as it was judged at the period's end.
	Lifts []float64

	design    *design
	firstSeen []int
	estimates []estimate
}

// An estimate is the coefficients of the drivers' terms, from the start of a period on.
type estimate struct {
	period       int
	coefficients []float64
}

// Fit goes through an item's history.
func (m *Model) Fit(history History) *Fit {
	item := m.follow(history)
	priors := m.Priors
	for t := 0; ; t++ {
		if len(priors) > 0 && priors[0].Period == t {
			item.adopt(&priors[0])
			priors = priors[1:]
		}
		if t == len(history.Sales) {
			return item.fit
		}
		item.observe()
	}
}

// Lift returns the multiple by which the drivers are expected to move a period's demand, at the start of period now.
func (f *Fit) Lift(period, now int) float64 { return f.design.lift(period, f.known(now)) }

// LiftOverUsual is Lift against a period without any driver, and at the usual price. That is the price of the periods
// after all that are given.
func (f *Fit) LiftOverUsual(period, now int) float64 {
	return f.Lift(period, now) / f.Lift(math.MaxInt, now)
}

// IsForeseen reports whether the catalogue had seen all that is at work in a period, before that.
func (f *Fit) IsForeseen(period int) bool {
	return !slices.ContainsFunc(f.design.at(period), func(e entry) bool {
		return f.firstSeen[e.term] < 0 || f.firstSeen[e.term] >= period
	})
}

func (f *Fit) known(now int) []float64 {
	later := sort.Search(len(f.estimates), func(i int) bool { return f.estimates[i].period > now })
	return f.estimates[later-1].coefficients
}

// An Effect is what a driver is taken to do to an item's demand, as multiples of it. For a price that is a cut of
// PriceCut, and for an amount its Unit.
type Effect struct {
	Driver
	During, Before, After float64
}

// PriceCut is the share of a price for which its effect is stated.
const PriceCut = 0.1

// Effects returns what is known at the start of a period, of each driver that the item has or will have.
func (f *Fit) Effects(now int) (effects []Effect) {
	coefficients := f.known(now)
	whole := map[string][timings]float64{} // of each flag, which its events come on top of
	for d, driver := range f.design.drivers {
		var logs [timings]float64
		if driver.Kind == Event {
			logs = whole[driver.Name]
		}
		for i, term := range f.design.terms {
			if term.driver == d {
				logs[term.timing] += coefficients[i]
			}
		}
		size := 1.0
		switch driver.Kind {
		case Flag:
			whole[driver.Name] = logs
		case Price:
			size = -math.Log1p(-PriceCut)
		default:
		}
		if f.design.used[d] {
			first := f.design.firstShare[d] * logs[starting]
			effects = append(effects, Effect{
				Driver: driver, During: math.Exp(size * (logs[during] + first)),
				Before: math.Exp(size * logs[before]), After: math.Exp(size * logs[after]),
			})
		}
	}
	return effects
}
