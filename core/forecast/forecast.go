// Package forecast follows demand that drifts, and turns the forecast into stock levels.
// The adaptive policy orders by it, and a plan uses it to state today's levels.
package forecast

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory"
)

// A Forecast is the exponentially smoothed mean of a period's demand, and the variance around it.
type Forecast struct{ Mean, Variance float64 }

// Observe takes in the demand of some periods. Smoothing is the weight that one period gets.
func (f *Forecast) Observe(demand, periods, smoothing float64) {
	weight := smoothing
	if periods != 1 {
		weight = 1 - math.Pow(1-smoothing, periods)
	}
	miss := demand/periods - f.Mean
	f.Variance += weight * (miss*miss*periods - f.Variance)
	f.Mean += weight * miss
}

// A Rule turns forecasts into levels.
type Rule struct {
	item                      inventory.Item
	reviewPeriod              float64
	service, normal, lotScale float64
}

// NewRule returns the rule that covers a lead time and a review period with the chance `service`, and
// orders a multiple of the economic quantity for the forecast.
func NewRule(item inventory.Item, reviewPeriod, service, lots float64) Rule {
	rule := Rule{item: item, reviewPeriod: reviewPeriod, service: service, normal: distuv.UnitNormal.Quantile(service)}
	if item.Costs.Holding > 0 {
		rule.lotScale = lots * math.Sqrt(2*item.Costs.Order/item.Costs.Holding)
	}
	return rule
}

// Levels returns the level to stay at or above, and the level that an order restores.
func (r *Rule) Levels(f Forecast) (floor, upTo float64) {
	periods, late := r.item.LeadMean+r.reviewPeriod, f.Mean*r.item.LeadSD
	floor = r.quantile(periods*f.Mean, periods*f.Variance+late*late)
	// An order is also as large as the demand that has taken the level under the floor.
	lot := max(0, r.lotScale*math.Sqrt(f.Mean)-f.Mean*r.reviewPeriod/2)
	if r.item.WholeUnits {
		lot = math.Floor(lot)
	}
	return floor, floor + lot
}

// quantile is that of a negative binomial for a few whole units, and otherwise of a gamma.
func (r *Rule) quantile(mean, variance float64) float64 {
	if mean < 1e-9 {
		return 0
	}
	if r.item.WholeUnits && mean < 20 && variance < 2000 && variance > 1e-9*mean {
		variance = max(variance, mean*(1+1e-6)) // a Poisson variable, at the least
		failure := 1 - mean/variance
		shape := mean * (1 - failure) / failure
		units, mass := 0.0, math.Exp(shape*math.Log1p(-failure))
		for below := mass; below < r.service && units < 1e4; below += mass {
			mass *= failure * (shape + units) / (units + 1)
			units++
		}
		return units
	}
	// Wilson and Hilferty (1931): the cube root of a gamma variable is nearly normal. That fails for the
	// very skewed one that follows a spike, which takes the slow, exact way.
	spread := variance / (9 * mean * mean)
	root := max(0, 1-spread+r.normal*math.Sqrt(spread))
	level := mean * root * root * root
	if shape := mean * mean / variance; shape < 0.5 {
		level = distuv.Gamma{Alpha: max(shape, 1e-6), Beta: mean / variance}.Quantile(r.service)
	}
	if r.item.WholeUnits {
		return math.Round(level)
	}
	return level
}
