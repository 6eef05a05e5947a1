package forecasts

import "math"

// An errorScale is the recent absolute error of an item that sells regularly, for the next period. It is in units of a
// power of the forecast, which lets the error rise and fall with the season.
type errorScale struct{ errors, units, count float64 }

const (
	// errorPower is between ½, as for chance alone, and 1, as for a wrong level (Taylor's law).
	errorPower = 0.6
	// Once usualErrors errors have shown what is usual, an error counts as at most largestError times that. The
	// regimes allow for the rare ones beyond.
	largestError = 5
	usualErrors  = 5
	// leastUsualError, as a share of the forecast, lets an item that has hardly erred so far begin to.
	leastUsualError = 0.1
	// fewestErrors is the count from which an item's own errors are used: three, less a little for their fading.
	fewestErrors = 2.5
	// firstError, as a share of the forecast, stands in until then if there are no similar items.
	firstError = 0.4
	// furthestPrior is the multiple of an item's own error beyond which the others' is not believed.
	furthestPrior = 2.5
	// liftPower is what a driver's lift adds to errorPower, since promotions differ by more than chance.
	liftPower = 0.2
	// sdOverMeanError is √(π/2), as for a normal distribution.
	sdOverMeanError = 1.2533
)

func errorUnit(forecast float64) float64 { return math.Exp(errorPower * math.Log(forecast)) } // quicker than Pow

// observe takes in a demand, of which a stockout may have hidden some. Its forecast expected a multiple of the usual
// error.
func (e *errorScale) observe(demand, hidden, forecast, multiple, memory float64) {
	miss := math.Abs(demand - forecast)
	unit := errorUnit(forecast) * multiple
	if hidden > 0 && demand-hidden < forecast-e.scale()*unit {
		return // it sold out so early that the demand is only a guess
	}
	if e.count > usualErrors {
		miss = min(miss, largestError*max(e.scale()*unit, e.errors/e.count, leastUsualError*forecast))
	}
	keep := 1 - 1/memory
	e.errors = keep*e.errors + miss
	e.units = keep*e.units + unit
	e.count = keep*e.count + 1
}

func (e *errorScale) scale() float64 { return ratio(e.errors, e.units) }

// sd returns the sd of the demand in so many periods with a mean, from the item's errors moved towards the catalogue's.
// The level has been estimated from so many periods of history.
func (e *errorScale) sd(mean, periods, history float64, similar *errorPrior) float64 {
	rate := mean / periods
	unit := errorUnit(rate)
	prior := firstError * rate
	priorCount := max(0, fewestErrors-e.count)
	if similar != nil {
		// Items of another order of size, or in other units, say little. So they cannot claim far more than the
		// item's own errors do or, before it has any, than its demand is.
		most := max(rate, math.Sqrt(rate))
		if e.count > usualErrors {
			most = furthestPrior * e.scale() * unit
		}
		prior = min(similar.Scale*unit, most)
		priorCount = similar.Periods
	}
	next := (e.count*e.scale()*unit + priorCount*prior) / (e.count + priorCount)

	// Chance adds up over the periods, but the error of the level is the same in each.
	variance := func(periods float64) float64 { return periods + periods*periods/history }
	return sdOverMeanError * next * math.Sqrt(variance(periods)/variance(1))
}

// An errorPrior is the scale of the errors of the items that sell regularly.
type errorPrior struct {
	Scale   float64
	Periods float64 // of an item's own errors that are worth as much
}

// learnErrorPrior returns nil if no item has errors to go by. It works with the roots of the scales, which are not
// as skewed.
func learnErrorPrior(items []*tracker) *errorPrior {
	const (
		noise                 = 0.14 // (π/2 − 1)/4: what one normal error's root varies by, over its mean square
		leastWorth, mostWorth = 2, 200
	)
	var roots, noises moments
	for _, item := range items {
		if errors := &item.errors; item.sales.class() == regular && errors.count >= fewestErrors {
			roots.add(math.Sqrt(errors.scale()))
			noises.add(noise * errors.scale() / errors.count)
		}
	}
	if roots.count == 0 {
		return nil
	}
	prior := &errorPrior{Scale: roots.mean() * roots.mean(), Periods: usualErrors}
	if roots.count >= fewestSimilar {
		prior.Periods = max(credibility(noise*prior.Scale, roots.variance()-noises.mean(), mostWorth), leastWorth)
	}
	return prior
}
