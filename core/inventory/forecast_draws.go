package inventory

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/random"
)

// source draws the forecast's periods again and again. A regime lasts for a block of periods. The regimes
// follow one another by steps of the golden ratio, which gives each its share of even a short run.
// Where deliveries come within a period, it draws the demand before them and the demand after them in turn.
func (f *Forecast) source(stream *random.Stream, block int, deliveryPhase float64) source {
	parts := []float64{1}
	if deliveryPhase > 0 {
		parts = []float64{deliveryPhase, 1 - deliveryPhase}
	}
	place := stream.Float64()
	draws := 0
	var regime Regime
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
func (f *Forecast) regimeAt(place float64) Regime {
	for _, regime := range f.Regimes {
		place -= regime.Chance
		if place < 0 {
			return regime
		}
	}
	return f.Regimes[len(f.Regimes)-1]
}

// draw returns one period's demand.
func (f *Forecast) draw(stream *random.Stream, mean, dispersion float64) float64 {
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
	case size <= roundingError*mean || mean == 0:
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

func (f *Forecast) drawSales(stream *random.Stream, mean, meanSize float64) (demand float64) {
	least := float64(bit(f.WholeUnits))
	sales := 0.0
	for _, size := range f.Sizes {
		sales += size.Chance * max(least, size.Relative*meanSize)
	}
	sales = mean / sales
	if f.SellsOnce(sales) {
		sales = float64(bit(stream.Float64() < sales))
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
func (f *Forecast) rounded(stream *random.Stream, quantity float64) float64 {
	if f.WholeUnits {
		return math.Floor(quantity + stream.Float64())
	}
	return quantity
}
