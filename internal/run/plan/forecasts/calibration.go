package forecasts

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/core/forecast"
)

// An outcome is a forecast that has been set against the demand.
type outcome struct {
	likelihoods [kindCount]float64 // of the demand, under each kind of regime
	weight      float64            // the error's sd, since stock and shortages both grow with it
	period      int                // the last that it covers
}

// newOutcome returns false for a forecast of nothing, or of no error, which says nothing of errors' shape.
func newOutcome(predicted predictive, demand float64, period int) (o outcome, ok bool) {
	const binsInSD = 4
	sd := math.Sqrt(predicted.mean * predicted.dispersion)
	if sd == 0 {
		return o, false
	}
	// Only the demand above the forecast decides the levels, so all below it is one bin (a censored likelihood).
	edge := predicted.mean
	width := max(sd, predicted.dispersion) / binsInSD
	if predicted.wholeUnits {
		edge = math.Floor(edge)
		width = math.Ceil(width)
	}
	low, high := math.Inf(-1), edge
	if demand > edge {
		high = edge + width*math.Ceil((demand-edge)/width)
		low = high - width
	}
	for i, regime := range forecast.Demands(new(predicted.forecast()), predicted.mean, predicted.periods) {
		o.likelihoods[i] = max(0, regime.Above(low)-regime.Above(high))
	}
	const beyondAll = 1e-12 // demand that no kind allows for counts as the widest
	o.likelihoods[kindCount-1] += beyondAll
	o.weight = sd / predicted.periods
	o.period = period
	return o, true
}

// A calibration finds the chances of the kinds from the recent outcomes of one class.
type calibration struct {
	outcomes []outcome
	chances  [kindCount]float64
}

func newCalibration() *calibration {
	c := &calibration{}
	for i, kind := range kinds() {
		c.chances[i] = kind.usual
	}
	return c
}

const (
	// usualOutcomes is the number of outcomes that the usual chances count as.
	usualOutcomes = 20
	// refitSteps is the number of steps in a refit. A few are enough, since each refit starts from the last one.
	refitSteps = 12
)

// refit takes some steps of expectation-maximization. An outcome's weight falls to 0 over so many periods. Outcomes
// overlap by the span of their forecasts, which makes them worth that much less.
func (c *calibration) refit(now int, periods, span float64) {
	c.outcomes = slices.DeleteFunc(c.outcomes, func(o outcome) bool { return float64(now-o.period) > periods })
	weights := make([]float64, len(c.outcomes))
	var total, squares float64
	for i := range c.outcomes {
		weights[i] = c.outcomes[i].weight * (1 - float64(now-c.outcomes[i].period)/(periods+1))
		total += weights[i]
		squares += weights[i] * weights[i]
	}
	if squares == 0 {
		return
	}
	evidence := total * total / squares / span
	for range refitSteps {
		var shares [kindCount]float64
		for i := range c.outcomes {
			likelihoods := &c.outcomes[i].likelihoods
			chance := 0.0
			for k, likelihood := range likelihoods {
				chance += likelihood * c.chances[k]
			}
			weight := weights[i] / chance
			for k, likelihood := range likelihoods {
				shares[k] += weight * likelihood
			}
		}
		for k, kind := range kinds() {
			seen := c.chances[k] * shares[k] / total
			c.chances[k] = (evidence*seen + usualOutcomes*kind.usual) / (evidence + usualOutcomes)
		}
	}
}

// forgetPeaks drops the outcomes of a first cycle's peaks, once its indices are known. Nothing could foretell those
// peaks, but the next ones are in the forecast.
func (c *calibration) forgetPeaks(indices []float64, span int) {
	const peak = 1.25 // the seasonal index above which a period is a peak
	c.outcomes = slices.DeleteFunc(c.outcomes, func(o outcome) bool {
		return slices.Max(indices[max(0, o.period-span):o.period+1]) > peak
	})
}
