package analytic

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory"
)

// loss is the unit normal loss function G(k) = E(Z − k)⁺.
func loss(k float64) float64 { return distuv.UnitNormal.Prob(k) - k*distuv.UnitNormal.Survival(k) }

// A normal is a demand that is known by its mean and its variance.
type normal struct{ mean, variance float64 }

func (n normal) plus(other normal) normal {
	return normal{n.mean + other.mean, n.variance + other.variance}
}

func (n normal) times(factor float64) normal {
	return normal{factor * n.mean, factor * factor * n.variance}
}

func (n normal) quantile(chance float64) float64 {
	const extreme = 1e-4
	return n.mean + math.Sqrt(n.variance)*distuv.UnitNormal.Quantile(min(max(chance, extreme), 1-extreme))
}

// excess returns E(X − level)⁺.
func (n normal) excess(level float64) float64 {
	if n.variance == 0 {
		return max(0, n.mean-level)
	}
	sd := math.Sqrt(n.variance)
	return sd * loss((level-n.mean)/sd)
}

// levelFor returns the level with a given excess.
func (n normal) levelFor(excess float64) float64 {
	const steps = 50
	low, high := n.mean-excess, n.mean+farSDs*math.Sqrt(n.variance)
	for range steps {
		if middle := (low + high) / 2; n.excess(middle) > excess {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// over returns a period's demand over an item's lead time and some more periods. Where orders may cross, a late one is
// offset by an early one.
func (n normal) over(item inventory.Item, morePeriods float64) normal {
	leadVariance := item.LeadSD * item.LeadSD
	if !item.Rules.NoCrossover {
		leadVariance = min(leadVariance, item.LeadSD/math.SqrtPi)
	}
	periods := item.LeadMean + morePeriods
	return normal{periods * n.mean, periods*n.variance + n.mean*n.mean*leadVariance}
}
