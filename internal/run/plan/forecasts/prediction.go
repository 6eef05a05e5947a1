package forecasts

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/inventory"
)

// This file states what a tracker has blended: the demand ahead, its error, and the findings.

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
		Year:        f.forecast(max(horizon, int(math.Round(f.calendar.Year())))).Demand,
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
