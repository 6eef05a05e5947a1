package forecast

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory"
)

// Smoothed is the exponentially smoothed mean of a period's demand, and the variance around it.
type Smoothed struct{ Mean, Variance float64 }

// Forecast is another name of Smoothed, which plugins may use.
type Forecast = Smoothed

// Observe takes in the demand of some periods. Smoothing is the weight that one period gets.
func (f *Smoothed) Observe(demand, periods, smoothing float64) {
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
func (r *Rule) Levels(f Smoothed) (floor, upTo float64) {
	periods := r.item.LeadMean + r.reviewPeriod
	late := f.Mean * r.item.LeadSD
	floor = r.quantile(periods*f.Mean, periods*f.Variance+late*late)
	// An order is also as large as the demand that has taken the level under the floor.
	lot := max(0, r.lotScale*math.Sqrt(f.Mean)-f.Mean*r.reviewPeriod/2)
	if r.item.WholeUnits {
		lot = math.Floor(lot)
	}
	return floor, floor + lot
}

const (
	// negligible is the quantity, or the share of one, that counts as none.
	negligible = 1e-9

	// Within these limits, adding up a negative binomial unit by unit is quick.
	fewUnits       = 20
	narrowVariance = 2000
	mostUnits      = 1e4

	nearlyPoisson = 1 + 1e-6 // the least variance of a negative binomial, as a multiple of its mean
	verySkewed    = 0.5      // the shape of a gamma below which its cube root is far from normal
	leastShape    = 1e-6     // keeps a gamma's shape above 0
)

// quantile is that of a negative binomial for a few whole units, and otherwise of a gamma.
func (r *Rule) quantile(mean, variance float64) float64 {
	if mean < negligible {
		return 0
	}
	if r.item.WholeUnits && mean < fewUnits && variance < narrowVariance && variance > negligible*mean {
		variance = max(variance, mean*nearlyPoisson) // a Poisson variable, at the least
		failure := 1 - mean/variance
		shape := mean * (1 - failure) / failure
		units := 0.0
		mass := math.Exp(shape * math.Log1p(-failure))
		for below := mass; below < r.service && units < mostUnits; below += mass {
			mass *= failure * (shape + units) / (units + 1)
			units++
		}
		return units
	}
	// Wilson and Hilferty (1931): the cube root of a gamma variable is nearly normal. That fails for the
	// very skewed one that follows a spike, which takes the slow, exact way.
	rootVariance := variance / (9 * mean * mean)
	root := max(0, 1-rootVariance+r.normal*math.Sqrt(rootVariance))
	level := mean * root * root * root
	if shape := mean * mean / variance; shape < verySkewed {
		level = distuv.Gamma{Alpha: max(shape, leastShape), Beta: mean / variance}.Quantile(r.service)
	}
	if r.item.WholeUnits {
		return math.Round(level)
	}
	return level
}
