package forecasts

import "math"

// errorSize follows the size of the errors of an item that sells regularly: of the forecast for the next period,
// and of that over its span.
type errorSize struct{ next, span errorScale }

// An errorScale is the recent absolute error, in units of a power of the forecast. That lets the error rise and
// fall with the season.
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
	// spanErrors is the number of whole spans at which their errors count as much as those of single periods.
	spanErrors = 8
	// sdOverMeanError is √(π/2), as for a normal distribution.
	sdOverMeanError = 1.2533
)

func errorUnit(forecast float64) float64 { return math.Pow(forecast, errorPower) }

func (e *errorScale) observe(demand, forecast, memory float64) {
	miss := math.Abs(demand - forecast)
	unit := errorUnit(forecast)
	if e.count > usualErrors {
		miss = min(miss, largestError*max(e.scale()*unit, e.errors/e.count, leastUsualError*forecast))
	}
	keep := 1 - 1/memory
	e.errors = keep*e.errors + miss
	e.units = keep*e.units + unit
	e.count = keep*e.count + 1
}

func (e *errorScale) scale() float64 { return ratio(e.errors, e.units) }

// sd returns the sd of the demand in so many periods with a mean. It starts from the errors of single periods, which
// are many, moved towards the catalogue's. It then moves towards the errors over the span, which also show how one
// period's error goes with the next. The level has been estimated from so many periods of history.
func (e *errorSize) sd(mean, periods, span, history float64, similar *errorPrior) float64 {
	rate := mean / periods
	prior := firstError * rate
	priorCount := max(0, fewestErrors-e.next.count)
	if similar != nil {
		// Items of another order of size, or in other units, say little. So they cannot claim far more than the
		// item's own errors do or, before it has any, than its demand is.
		most := max(rate, math.Sqrt(rate))
		if e.next.count > usualErrors {
			most = furthestPrior * e.next.scale() * errorUnit(rate)
		}
		prior = min(similar.Scale*errorUnit(rate), most)
		priorCount = similar.Periods
	}
	next := (e.next.count*e.next.scale()*errorUnit(rate) + priorCount*prior) / (e.next.count + priorCount)

	// Chance adds up over the periods, but the error of the level is the same in each.
	variance := func(periods float64) float64 { return periods + periods*periods/history }
	miss := next * math.Sqrt(variance(span)/variance(1))
	own := e.span.count / (e.span.count + (spanErrors+priorCount/usualErrors)*span)
	miss += own * (e.span.scale()*errorUnit(rate*span) - miss)
	return sdOverMeanError * miss * math.Sqrt(variance(periods)/variance(span))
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
		if errors := &item.errors.next; item.sales.class() == regular && errors.count >= fewestErrors {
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
