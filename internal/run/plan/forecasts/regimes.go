package forecasts

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
)

// A kind is one way in which a forecast can be off. Real errors are mostly smaller than their mean size suggests,
// and now and then far larger. A mixture of these kinds can take that shape, and most others that errors have.
type kind struct {
	shift    float64 // of the mean, in units of the error's sd
	variance float64 // as a multiple of the error's
	usual    float64 // its chance in a catalogue that has shown nothing else
}

const kindCount = 11

func kinds() [kindCount]kind {
	return [...]kind{
		{-1.5, 0.5, 0.01}, {-1, 3, 0.01}, {-0.5, 0.3, 0.03},
		{0, 0.25, 0.03}, {0, 0.6, 0.22}, {0, 1, 0.45}, {0, 2, 0.19},
		{0.6, 0.4, 0.03}, {1.2, 1.5, 0.02}, {1.5, 5, 0.009}, {2.5, 20, 0.001},
	}
}

// mostVariation, the error's sd over the mean, keeps the regimes of a very slow mover within a few times its forecast.
const mostVariation = 1.2

// A predictive is the demand to cover as the item's own errors describe it, before the catalogue's give it a shape.
type predictive struct {
	mean, dispersion, periods float64
	wholeUnits                bool
	sizes                     sizeShape // of an intermittent item
	class                     class
}

// forecast returns a forecast without demand, with a regime of each kind that has no chance yet.
func (s predictive) forecast() inventory.Forecast {
	variation := min(math.Sqrt(ratio(s.dispersion, s.mean)), mostVariation)
	regimes := make([]inventory.Regime, kindCount)
	for i, kind := range kinds() {
		regime := inventory.Regime{Level: 1 + kind.shift*variation, Dispersion: kind.variance * s.dispersion}
		if kind.shift < 0 {
			regime.Level = math.Exp(kind.shift * variation) // which stays above 0
		}
		if s.sizes.pool != nil {
			regime.Dispersion = s.dispersion // the sizes have their own error in them
		}
		if s.wholeUnits && s.mean < s.periods {
			regime.Dispersion = max(regime.Dispersion, 1) // chance alone gives a slow mover that much
		}
		regimes[i] = regime
	}
	return inventory.Forecast{Regimes: regimes, WholeUnits: s.wholeUnits, Sizes: s.sizes.sizes()}
}

// withChances gives the regimes their chances, and joins those that are the same. It returns them with a mean level
// of 1, and the mean level that they had, which is the bias of the forecast.
func withChances(regimes []inventory.Regime, chances [kindCount]float64) (joined []inventory.Regime, level float64) {
	joined = make([]inventory.Regime, 0, len(regimes))
	for i, regime := range regimes {
		level += chances[i] * regime.Level
		if i > 0 && regime == regimes[i-1] {
			joined[len(joined)-1].Chance += chances[i]
			continue
		}
		regime.Chance = chances[i]
		joined = append(joined, regime)
	}
	for i := range joined {
		joined[i].Level /= level
	}
	return joined, level
}
