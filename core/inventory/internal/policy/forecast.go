package policy

import (
	"math"
)

// A Forecast is what can be said of the coming demand at the start of a period. It is shared, so leave it as it is.
type Forecast struct {
	// Demand is the expected demand of each period ahead, the one that starts now first. The last also stands
	// for all later ones.
	Demand []float64 `json:"demand"`
	// Regimes describe the error. Their chances add up to 1, and their mean Level is 1.
	Regimes    []Regime `json:"regimes"`
	WholeUnits bool     `json:"whole_units,omitempty"`
	// Sizes, in ascending order, are those of a sale, for an item that sells only now and then. Without them a sale's
	// size is exponential or, in whole units, geometric.
	Sizes []Size `json:"sizes,omitempty"`
}

// A Regime is one way in which the coming periods may turn out. Within it they are independent, and each has a
// Poisson number of sales, or else one at most if the forecast SellsOnce.
type Regime struct {
	Chance     float64 `json:"chance"`
	Level      float64 `json:"level"`      // the mean demand, as a multiple of the forecast
	Dispersion float64 `json:"dispersion"` // a sale's mean square over its mean: the variance of demand over its mean
}

// A Size is one that a sale can have.
type Size struct {
	Chance   float64 `json:"chance"`
	Relative float64 `json:"relative"` // as a multiple of the mean size
}

// Mean returns the expected demand of the next so many periods, which need not be a whole number.
func (f *Forecast) Mean(periods float64) float64 {
	total := 0.0
	for i, demand := range f.Demand {
		if periods <= 1 || i == len(f.Demand)-1 {
			return total + max(0, periods)*demand
		}
		total += demand
		periods--
	}
	return 0
}

// SD returns the size of Mean's error: the sd of the demand of the next so many periods.
func (f *Forecast) SD(periods float64) float64 { return math.Sqrt(f.Variance(f.Mean(periods))) }

// SaleSize returns the mean size of a sale, under a regime's dispersion.
func (f *Forecast) SaleSize(dispersion float64) float64 {
	if f.Sizes == nil {
		if f.WholeUnits && dispersion >= 1 {
			dispersion++
		}
		return dispersion / 2
	}
	square := 0.0
	for _, size := range f.Sizes {
		square += size.Chance * size.Relative * size.Relative
	}
	return dispersion / square
}

// SellsOnce reports whether a period in which so many sales are expected has one at most. That is so where the sizes
// are given, since they are those of whole periods, unless most periods would then have one.
func (f *Forecast) SellsOnce(sales float64) bool { return f.Sizes != nil && sales <= 0.5 }

// Variance returns that of a stretch of time in which so much demand is expected.
func (f *Forecast) Variance(mean float64) (variance float64) {
	for _, regime := range f.Regimes {
		offset := (regime.Level - 1) * mean
		variance += regime.Chance * (regime.Dispersion*regime.Level*mean + offset*offset)
	}
	return variance
}
