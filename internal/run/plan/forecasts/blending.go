package forecasts

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/inventory"
)

// A blending is a tracker's view of the future at the start of one period.
type blending struct {
	pool        *poolPeriod
	weights     []float64 // by view and method
	blends      []line    // by view: the weighted sum of its methods
	usual       float64   // the long-run mean
	multipliers []float64 // of the periods from the first that is forecast, as far as they have been needed
	alive       float64   // the share of the forecast that is left after a long silence

	// Of an intermittent item:
	size, sizeDispersion float64
	sizes                sizeShape
}

// lookAhead makes the forecast at the start of the period.
func (f *tracker) lookAhead(pool *poolPeriod) {
	class := f.sales.class()
	rate, size := f.sales.rateAndSize(&pool.Sales)
	f.pool = pool
	f.multipliers = f.multipliers[:0]
	f.size = size
	f.usual = rate * size
	f.sizes = sizeShape{}
	f.sizeDispersion = 0
	if class != regular {
		f.sizes = f.sales.sizeShape(pool)
		f.sizeDispersion = f.sizes.dispersion(size)
	}
	f.weigh(class)

	made := &f.origins[f.now%f.span]
	for v := range f.views {
		f.blend(v, f.usual, made.byMethod[v*methods:][:methods])
	}
	f.alive = f.survival()
	var first [1]float64
	f.fillPath(first[:], 1)
	*made = origin{
		byMethod: made.byMethod, first: first[0], firstMultiple: f.errorMultiple(1),
		variance: float64(f.span) * f.usual * f.sizeDispersion, class: class, informed: f.sales.count > 0,
	}
}

// multiplier returns that of a period so far ahead of the first that is forecast.
func (f *tracker) multiplier(ahead int) float64 {
	for len(f.multipliers) <= ahead {
		f.multipliers = append(f.multipliers, f.series.multiplier(f.now+f.lag+len(f.multipliers), f.now))
	}
	return f.multipliers[ahead]
}

// blend adds up the methods of one view by their weights, and gives each one's forecast over the span.
func (f *tracker) blend(view int, longRunMean float64, forecasts []float64) {
	var lines [methods]line
	f.views[view].lines(lines[:], f.sales.launched, longRunMean, f.sales.lifetime())
	var indices, slopes, slopesByIndex float64
	for ahead := range f.span {
		index := f.views[view].season.at(f.now+ahead, f.now) * f.multiplier(ahead)
		slopes = damped(slopes)
		indices += index
		slopesByIndex += index * slopes
	}
	blend := line{}
	for m, weight := range f.weights[view*methods:][:methods] {
		forecasts[m] = lines[m].level*indices + lines[m].slope*slopesByIndex
		blend.level += weight * lines[m].level
		blend.slope += weight * lines[m].slope
	}
	f.blends[view] = blend
}

// level returns the demand of a period without its season and its trend.
func (f *tracker) level() (level float64) {
	for _, blend := range f.blends {
		level += blend.level
	}
	return level
}

// An item is young until its history has youngPeriods more than its span. Until then, its errors come mostly from
// the lack of history.
const youngPeriods = 8

func (f *tracker) errorClass() class {
	if f.sales.lifetime() < float64(youngPeriods+f.span) {
		return young
	}
	return f.sales.class()
}

// An item that has clearly stopped selling needs no stock once its forecast is below this share of its long-run mean.
const fadedShare = 0.05

// survival returns the share of the forecast that is kept: 1 for an item that still sells. An item has surely stopped
// after a gap that is too long to be chance and, since pauses are common, lasts a third of a year at least. The share
// then falls to 0 as the gap doubles.
func (f *tracker) survival() float64 {
	if f.sales.count == 0 && f.pool.Sales.Rate == 0 {
		return 0
	}
	level := f.level()
	if f.sales.gap < f.sales.leastClearGap() {
		return f.comebackShare(level)
	}
	clearGap := f.sales.clearGap(&f.pool.Sales)
	if f.sales.gap >= clearGap && level < fadedShare*f.usual {
		return 0
	}
	sure := max(clearGap, f.calendar.year()/3)
	return min(max(2-f.sales.gap/sure, 0), f.comebackShare(level))
}

// given returns the user's own forecast of a period, if there is one.
func (f *tracker) given(period int) (float64, bool) {
	if period < 0 || period >= len(f.series.Given) || !observed(f.series.Given[period]) {
		return 0, false
	}
	return f.series.Given[period], true
}

// fillPath gives the forecast of the periods from now: the user's own, or else the built-in one times a factor.
func (f *tracker) fillPath(path []float64, factor float64) {
	slopes := 0.0
	for range f.lag {
		slopes = damped(slopes)
	}
	for ahead := range path {
		period := f.now + f.lag + ahead
		if period >= f.now {
			slopes = damped(slopes)
		}
		demand, given := f.given(period)
		if !given {
			for v, blend := range f.blends {
				demand += (blend.level + blend.slope*slopes) * f.views[v].season.at(period, f.now)
			}
			demand *= factor * f.alive * f.multiplier(ahead)
		}
		path[ahead] = max(0, demand)
	}
}

// An intermittent item sells smaller sizes than usual once its forecast is below this share of its long-run mean.
const lowShare = 0.2

// peakError is the sd of a peak that has been seen once, as a share of its height. For an item that is otherwise
// forecast well it is less: peakOverUsual times its usual error.
const (
	peakError     = 0.4
	peakOverUsual = 2
)

// predict returns the demand of so many periods.
func (f *tracker) predict(periods int) predictive {
	path := inventory.Forecast{Demand: make([]float64, periods)}
	f.fillPath(path.Demand, 1)
	mean := path.Mean(float64(periods))
	open := 0.0
	for ahead := range periods {
		open += f.series.open(f.now + f.lag + ahead)
	}
	s := predictive{mean: mean, periods: max(1, open), wholeUnits: !f.sales.fractional, class: f.errorClass()}
	if f.sizeDispersion > 0 {
		s.sizes = f.sizes
		// Far below its usual demand, as out of season or at the end of its life, an item's sales are smaller too.
		s.dispersion = f.sizeDispersion * min(1, mean/(s.periods*lowShare*f.usual))
		return s
	}
	if mean == 0 {
		return s
	}
	history := max(1, min(f.sales.lifetime(), 2*f.calendar.memory()))
	sd := f.errors.sd(mean, s.periods, history, f.pool.Errors) * f.errorMultiple(periods)
	peaks := 0.0
	for v, blend := range f.blends {
		for ahead := range periods {
			peaks += blend.level * f.views[v].season.peak(f.now+f.lag+ahead, f.now)
		}
	}
	peaks *= min(peakError, peakOverUsual*sd/mean)
	s.dispersion = (sd*sd + peaks*peaks) / mean
	return s
}

// errorMultiple returns the error of so many periods, as a multiple of what the size of their forecast gives. A lift
// raises it. A surge of the level above its slowest smoothing is not let raise the error: it is often an unmarked
// promotion, and a safety stock that chased it would be left over.
func (f *tracker) errorMultiple(periods int) float64 {
	var lifts, squares, slowest float64
	for ahead := range periods {
		lifts += f.multiplier(ahead)
		squares += f.multiplier(ahead) * f.multiplier(ahead)
	}
	for v := range f.views {
		weight := floats.Sum(f.weights[v*methods:][:methods])
		slowest += weight * f.views[v].smoothers[slowestRate].level(f.sales.launched)
	}
	return math.Pow(max(1, ratio(squares, lifts)), liftPower) / errorUnit(max(1, ratio(f.level(), slowest)))
}

// forecast returns the forecast that lookAhead has made, for so many periods. Its error is that of the periods to
// cover.
func (f *tracker) forecast(horizon int) inventory.Forecast {
	periods := int(min(max(1, math.Round(f.series.Cover)), float64(horizon)))
	for last := periods + f.calendar.PeriodsInWeek; periods < last && f.series.open(f.now+f.lag+periods-1) == 0; {
		periods++ // an order that comes on a closed day is for the next open one
	}
	predicted := f.predict(periods)
	forecast := predicted.forecast()
	var bias float64
	forecast.Regimes, bias = withChances(forecast.Regimes, f.pool.Chances[predicted.class])
	forecast.Demand = make([]float64, horizon)
	f.fillPath(forecast.Demand, bias)
	return forecast
}

func (f *tracker) findings(horizon int) Findings {
	findings := Findings{
		Year:        f.forecast(max(horizon, int(math.Round(f.calendar.year())))).Demand,
		Launched:    f.sales.launched,
		GivenErrors: f.givenErrors,
	}
	if f.sales.count > 0 && (f.sales.gap >= f.sales.clearGap(&f.pool.Sales) || f.yearsOfSilence() >= silentYears) {
		findings.Silence = int(f.sales.gap)
	}
	if f.series.fit != nil {
		findings.Effects = f.series.fit.Effects(f.now)
	}
	if findings.Effects != nil {
		findings.Undriven = slices.Clone(findings.Year)
		for ahead := range findings.Undriven {
			period := f.now + f.lag + ahead
			if _, given := f.given(period); !given {
				findings.Undriven[ahead] /= f.series.fit.LiftOverUsual(period, f.now)
			}
		}
	}
	return findings
}
