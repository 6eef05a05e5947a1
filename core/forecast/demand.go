package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/restock-sim/restock/core/inventory"
)

// A Demand is the demand X of some stretch of time within one regime of a forecast. It is for one goroutine.
type Demand interface {
	// Above returns P(X > y).
	Above(y float64) float64
	// losses returns E(X − y)⁺, and its integral from y upwards, E((X − y)⁺)²/2.
	losses(y float64) (excess, integral float64)
}

const (
	// fewSales is the mean over the dispersion below which the chance of no sale at all shapes the demand.
	fewSales = 3
	// fewUnitsExpected is the mean below which whole units are counted one by one.
	fewUnitsExpected = 40
)

// Demands returns the demand of each regime of a forecast, in so many periods in which the forecast expects so much.
func Demands(forecast *inventory.Forecast, expected, periods float64) []Demand {
	demands := make([]Demand, len(forecast.Regimes))
	var sale *sale // regimes with one dispersion share it
	for i, regime := range forecast.Regimes {
		mean := regime.Level * expected
		countable := mean < fewSales*regime.Dispersion || forecast.WholeUnits && mean < fewUnitsExpected
		if mean == 0 || !countable || forecast.WholeUnits && regime.Dispersion < 1 {
			demands[i] = newShiftedGamma(mean, regime.Dispersion, forecast.WholeUnits)
			continue
		}
		if sale == nil || sale.dispersion != regime.Dispersion {
			sale = newSale(forecast, regime.Dispersion)
		}
		demands[i] = newCompound(forecast, sale, mean, periods)
	}
	return demands
}

// A shiftedGamma has the first three moments of the compound distribution, and stands for it where sales are many.
type shiftedGamma struct {
	mean, shift, shape, scale float64
	logGamma                  float64 // of the shape
	half                      float64 // of a unit, for whole units
}

// normalShape is the shape beyond which a gamma variable is taken to be normal: its skewness is then under 0.04.
const normalShape = 2500

func newShiftedGamma(mean, dispersion float64, wholeUnits bool) *shiftedGamma {
	// The scale is half the third cumulant over the second. In whole units it falls to a Poisson variable's ½.
	dispersion = max(dispersion, negligible*negligible*max(mean, 1))
	g := &shiftedGamma{mean: mean, scale: 3 * dispersion / 4}
	if wholeUnits {
		g.half = 0.5
	}
	if wholeUnits && dispersion >= 1 {
		g.scale -= 1 / (4 * dispersion)
	}
	g.shape = mean * dispersion / (g.scale * g.scale)
	g.shift = mean - g.shape*g.scale
	g.logGamma, _ = math.Lgamma(g.shape)
	return g
}

// tail returns P(X > y), and E(X − mean; X > y).
func (g *shiftedGamma) tail(y float64) (above, beyondMean float64) {
	x := (y - g.shift) / g.scale
	switch {
	case g.mean == 0 && y >= 0:
		return 0, 0
	case x <= 0:
		return 1, 0
	case g.shape > normalShape:
		sd := math.Sqrt(g.shape) * g.scale
		z := (y - g.mean) / sd
		return math.Erfc(z/math.Sqrt2) / 2, sd * math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
	}
	return mathext.GammaIncRegComp(g.shape, x), g.scale * math.Exp(g.shape*math.Log(x)-x-g.logGamma)
}

func (g *shiftedGamma) Above(y float64) float64 {
	above, _ := g.tail(y + g.half)
	return above
}

func (g *shiftedGamma) losses(y float64) (excess, integral float64) {
	above, beyondMean := g.tail(y)
	gap := g.mean - y
	skew := g.scale
	if g.shape > normalShape {
		skew = 0
	}
	variance := g.shape * g.scale * g.scale
	return max(0, gap*above+beyondMean), max(0, (gap*gap+variance)*above+(gap+skew)*beyondMean) / 2
}

// A mixture is the demand of some stretch of time over all the regimes of a forecast.
type mixture struct {
	mean, sd, periods float64
	forecast          inventory.Forecast
	parts             []Demand     // made when they are first needed
	tried             []triedLevel // a search and the expectation after it ask for most levels twice
}

type triedLevel struct{ level, excess, sum float64 }

// newMixture returns the demand of so many periods in which so much is expected. The stretch's length may be
// uncertain, which adds lengthVariance × X² to the variance.
func newMixture(forecast *inventory.Forecast, expected, periods, lengthVariance float64) *mixture {
	m := &mixture{mean: expected, periods: periods, forecast: *forecast}
	m.forecast.Demand = []float64{expected}
	if lengthVariance > 0 {
		m.forecast.Regimes = slices.Clone(forecast.Regimes)
		for i, regime := range forecast.Regimes {
			m.forecast.Regimes[i].Dispersion += lengthVariance * regime.Level * expected
		}
	}
	m.sd = m.forecast.SD(1)
	return m
}

// losses returns E(X − y)⁺, and its sum over all levels from y: by whole units if X has those, or else as an integral.
func (m *mixture) losses(y float64) (excess, sum float64) {
	const lastTried = 16
	if y < 0 {
		excess, sum = m.losses(0)
		return excess - y, sum - y*(excess+(unit(&m.forecast)-y)/2)
	}
	for _, tried := range m.tried[max(0, len(m.tried)-lastTried):] {
		if tried.level == y {
			return tried.excess, tried.sum
		}
	}
	if m.parts == nil {
		m.parts = Demands(&m.forecast, m.mean, m.periods)
	}
	for i, part := range m.parts {
		partExcess, integral := part.losses(y)
		excess += m.forecast.Regimes[i].Chance * partExcess
		sum += m.forecast.Regimes[i].Chance * integral
	}
	sum += unit(&m.forecast) * excess / 2
	m.tried = append(m.tried, triedLevel{y, excess, sum})
	return excess, sum
}
