package forecasts

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A tracker goes through one item's history, period by period. At the start of each it looks ahead, and at the
// end it observes. It reads no period's demand before its end.
type tracker struct {
	series   *adjusted
	calendar Calendar
	now      int
	lag      int // the periods from now to the first that is forecast
	span     int // the periods over which its forecasts are scored

	sales        sales
	largest      float64 // demand of a period, without its lift
	best         float64 // sales of a period
	errors       errorScale
	views        []levels
	losses       []float64 // the recent errors, by view and method
	lossByChance float64   // the errors that chance alone would give an intermittent item's long-run mean

	blending
	origins     []origin // the last span's, in a ring
	scored      *origin  // the one whose span has just ended, if all its periods were observed
	givenErrors int
	soldOut     float64 // the share of the recent periods
}

// An origin is a forecast over the span from one period, kept until its error is known.
type origin struct {
	byMethod      []float64
	first         float64     // the forecast of its first period
	firstMultiple float64     // of the usual error, that was expected then
	variance      float64     // of an intermittent item's demand, around its long-run mean
	class         class       // by the item's sales
	informed      bool        // the item had sold by then
	predicted     *predictive // nil unless it is to give the pool an outcome

	demand     float64 // so far
	unforeseen bool    // a driver has come for the first time
}

func (p *Pool) track(series *adjusted) *tracker {
	// Over a longer span, too few forecasts would be scored to learn from.
	span := int(min(max(1, math.Round(series.Cover)), p.Calendar.memory()/2))
	f := &tracker{series: series, calendar: p.Calendar, span: span, origins: make([]origin, span)}
	seasons := p.seasons(series)
	f.views = make([]levels, len(seasons))
	for v, season := range seasons {
		f.views[v].season = season
	}
	count := len(f.views) * methods
	f.losses = make([]float64, count)
	f.weights = make([]float64, count)
	f.blends = make([]line, len(f.views))
	for i := range f.origins {
		f.origins[i].byMethod = make([]float64, count)
	}
	return f
}

// observe takes in the demand of the period that ends.
func (f *tracker) observe() {
	demand := f.series.Demand[f.now]
	if f.series.open(f.now) > 0 {
		isForeseen := f.series.isForeseen(f.now)
		for i := range f.origins {
			f.origins[i].unforeseen = f.origins[i].unforeseen || !isForeseen
			f.origins[i].demand += demand // an unobserved period spoils every forecast that covers it
		}
	}
	if observed(demand) {
		f.learnFrom(demand)
	}
	f.now++
	f.scored = nil
	if oldest := &f.origins[f.now%f.span]; f.now >= f.span && observed(oldest.demand) && !oldest.unforeseen {
		f.score(oldest)
	}
	f.startSeasons()
}

// A spike is a demand of more than spikeFactor times both its forecast and the largest demand before it. An item
// must have had spikeSales sales for that to mean anything.
const (
	spikeFactor = 5
	spikeSales  = 8
)

func (f *tracker) learnFrom(demand float64) {
	latest := &f.origins[f.now%f.span]
	if latest.informed && !latest.unforeseen {
		f.errors.observe(demand, f.series.hidden(f.now), latest.first, latest.firstMultiple, f.calendar.errorMemory())
	}
	f.soldOut *= 1 - 1/f.calendar.memory()
	if f.series.hidden(f.now) > 0 {
		f.soldOut += 1 / f.calendar.memory()
	}
	if _, ok := f.given(f.now); ok {
		f.givenErrors++
	}
	// A spike says little of the level. The seasons and the errors still see it, and a second like it is no spike.
	f.best = max(f.best, f.series.sales[f.now])
	demand, multiplier := f.series.plain(f.now, f.now)
	largest := f.largest
	f.largest = max(largest, demand)
	if f.sales.count >= spikeSales && demand > spikeFactor*max(largest, latest.first) {
		demand = largest
	}
	for v := range f.views {
		f.views[v].observe(demand, multiplier*f.views[v].season.at(f.now, f.now))
	}
	sold := f.series.sales[f.now]
	f.sales.fractional = f.sales.fractional || sold != math.Floor(sold)
	wasLaunched := f.sales.launched
	f.sales.observe(demand, f.calendar.memory())
	if f.sales.launched && !wasLaunched {
		// The errors so far came of counting the time before the launch.
		f.errors = errorScale{}
		clear(f.losses)
		f.lossByChance = 0
		for i := range f.origins {
			f.origins[i].informed = false
		}
	}
}

func (f *tracker) score(made *origin) {
	f.scored = made
	if !made.informed {
		return
	}
	const lossMemories = 1.5
	keep := 1 - 1/(lossMemories*f.calendar.memory())
	f.lossByChance = keep*f.lossByChance + made.variance
	for i, forecast := range made.byMethod {
		f.losses[i] = keep*f.losses[i] + lossOf(made.demand-forecast, made.class)
	}
}

// seasonHandicap is the share by which an item's own indices are taken to err more, until they have been tried. One
// cycle of noise looks like a season too.
const seasonHandicap = 0.3

// startSeasons starts the views whose first cycle has just ended.
func (f *tracker) startSeasons() {
	for v := range f.views {
		for i := range f.views[v].season {
			if factor := &f.views[v].season[i]; f.now == factor.periods {
				f.views[v].restart(f.series, f.now)
				floats.Scale(1+seasonHandicap/factor.items, f.losses[v*methods:][:methods])
			}
		}
	}
}
