package effects

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// expectedShare is the part of a period in stock whose sales count as much as the expected demand does. The sales of
// a few hours are not simply scaled up.
const expectedShare = 0.1

// demandGiven returns the mean and the variance of the period's demand, given its sales.
func (r *regression) demandGiven(sales float64) (mean, variance float64) {
	stockouts := &r.history.Stockouts
	for len(*stockouts) > 0 && (*stockouts)[0].Period < r.now {
		*stockouts = (*stockouts)[1:]
	}
	if len(*stockouts) == 0 || (*stockouts)[0].Period > r.now {
		return sales, 0
	}
	inStock := (*stockouts)[0].InStock
	if r.sold == 0 {
		return sales / max(inStock, float64(1-math.Ceil(inStock))), 0
	}
	expected := r.sold * r.periodExposure() / r.exposure
	if inStock > 0 {
		return sales + (1-inStock)*(sales+expectedShare*expected)/(inStock+expectedShare), 0
	}
	bound := sales
	if !r.fractional {
		bound -= 0.5 // a continuous variable stands for whole units
	}
	dispersion := r.scatter.dispersion() * (1 + r.periodExposure()/r.exposure) // the level is uncertain too
	mean, variance = gammaAbove(bound, expected/dispersion, dispersion)
	return max(mean, sales), variance
}

// gammaAbove returns the mean and the variance of a gamma variable, given that it is above a bound.
func gammaAbove(bound, shape, scale float64) (mean, variance float64) {
	const (
		leastChance = 1e-12 // beyond it, the tail is as good as exponential
		mostShape   = 1e6   // beyond it, the variable is as good as constant
	)
	x := max(0, bound) / scale
	if shape > mostShape {
		return max(bound, shape*scale), 0
	}
	chance := mathext.GammaIncRegComp(shape, x)
	if chance < leastChance {
		return bound + scale, scale * scale
	}
	logGamma, _ := math.Lgamma(shape)
	excess := math.Exp(shape*math.Log(x)-x-logGamma) / chance // of the mean, in units of the scale
	return scale * (shape + excess), scale * scale * max(0, shape+excess*(1+x-shape-excess))
}
