package draws

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/random"
)

// ForecastMarginal returns a distribution with the mean and the variance of one of the periods, taken at random.
func ForecastMarginal(f *policy.Forecast) random.Distribution {
	count := float64(len(f.Demand))
	mean := f.Mean(count) / count
	variance := 0.0
	for _, demand := range f.Demand {
		variance += (f.Variance(demand) + (demand-mean)*(demand-mean)) / count
	}
	return WithMoments(mean, variance, f.WholeUnits)
}

// WithMoments returns a distribution of demand with a mean and a variance.
func WithMoments(mean, variance float64, wholeUnits bool) random.Distribution {
	switch {
	case mean == 0 || variance == 0:
		return random.Distribution{Family: random.Constant, Value: mean}
	case wholeUnits && variance > mean:
		return random.Distribution{Family: random.NegativeBinomial, Mean: mean, SD: math.Sqrt(variance)}
	}
	return random.Distribution{Family: random.Gamma, Mean: mean, SD: math.Sqrt(variance)}
}

// A forecastDraws draws demand from a forecast.
type forecastDraws struct{ *policy.Forecast }

// source draws the forecast's periods again and again. A regime lasts for a block of periods. The regimes
// follow one another by steps of the golden ratio, which gives each its share of even a short run.
// Where deliveries come within a period, it draws the demand before them and the demand after them in turn.
func (f forecastDraws) source(stream *random.Stream, block int, deliveryPhase float64) Source {
	parts := []float64{1}
	if deliveryPhase > 0 {
		parts = []float64{deliveryPhase, 1 - deliveryPhase}
	}
	place := stream.Float64()
	draws := 0
	var regime policy.Regime
	return func(demands []float64) {
		for i := range demands {
			if draws%(len(parts)*max(1, block)) == 0 {
				_, place = math.Modf(place + math.Phi)
				regime = f.regimeAt(place)
			}
			expected := parts[draws%len(parts)] * f.Demand[draws/len(parts)%len(f.Demand)]
			demands[i] = f.draw(stream, regime.Level*expected, regime.Dispersion)
			draws++
		}
	}
}

// regimeAt returns the regime at a place from 0 to 1, where each takes as much room as its chance.
func (f forecastDraws) regimeAt(place float64) policy.Regime {
	for _, regime := range f.Regimes {
		place -= regime.Chance
		if place < 0 {
			return regime
		}
	}
	return f.Regimes[len(f.Regimes)-1]
}

// draw returns one period's demand.
func (f forecastDraws) draw(stream *random.Stream, mean, dispersion float64) float64 {
	size := f.SaleSize(dispersion)
	poisson := func(mean float64) float64 { return distuv.Poisson{Lambda: mean, Src: stream}.Rand() }
	// exponentials returns the sum of so many exponential variables with a mean of 1.
	exponentials := func(count float64) float64 {
		if count == 0 {
			return 0
		}
		return distuv.Gamma{Alpha: count, Beta: 1, Src: stream}.Rand()
	}
	switch {
	case size <= amount.RoundingError*mean || mean == 0:
		return f.rounded(stream, mean)
	case f.Sizes != nil && mean < manySales*size:
		return f.drawSales(stream, mean, size)
	case f.Sizes != nil:
		size = dispersion / 2
	case f.WholeUnits && dispersion >= 1:
		// Beyond its first unit, a geometric size is a Poisson variable whose mean is exponential.
		sales := poisson(mean / size)
		return sales + poisson((size-1)*exponentials(sales))
	}
	return f.rounded(stream, size*exponentials(poisson(mean/size)))
}

// manySales in a period add up to much the same whatever their sizes, so they need not be drawn one by one.
const manySales = 30

func (f forecastDraws) drawSales(stream *random.Stream, mean, meanSize float64) (demand float64) {
	least := float64(amount.Bit(f.WholeUnits))
	sales := 0.0
	for _, size := range f.Sizes {
		sales += size.Chance * max(least, size.Relative*meanSize)
	}
	sales = mean / sales
	if f.SellsOnce(sales) {
		sales = float64(amount.Bit(stream.Float64() < sales))
	} else {
		sales = distuv.Poisson{Lambda: sales, Src: stream}.Rand()
	}
	for range int(sales) {
		place := stream.Float64()
		drawn := 0
		for ; drawn < len(f.Sizes)-1 && place >= f.Sizes[drawn].Chance; drawn++ {
			place -= f.Sizes[drawn].Chance
		}
		demand += f.rounded(stream, max(least, f.Sizes[drawn].Relative*meanSize))
	}
	return demand
}

// rounded rounds a quantity to whole units at random, which keeps its mean.
func (f forecastDraws) rounded(stream *random.Stream, quantity float64) float64 {
	if f.WholeUnits {
		return math.Floor(quantity + stream.Float64())
	}
	return quantity
}
