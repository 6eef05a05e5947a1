package ageweighted

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

// farSDs is the distance from its mean at which a demand is too rare to matter.
const farSDs = 3

func unsuitable(item inventory.Item) string {
	life := float64(item.Rules.ShelfLife)
	if life == 0 {
		return "without a shelf life, all stock is alike"
	}
	// If the oldest goes first, a delivery is gone once demand has taken it and the safety stock in front of it.
	cycle := max(1, item.Cycle())
	_, sd := item.DemandOver(cycle)
	leastSold := life*item.DemandMean - farSDs*math.Sqrt(life)*item.DemandSD
	if !item.Rules.FreshestFirst && leastSold > cycle*item.DemandMean+farSDs*sd {
		return "the stock sells long before it expires"
	}
	return ""
}

// weights are those of the fresh, the older and the expiring stock.
type weights struct{ fresh, older, expiring float64 }

// usualWeights returns about the best for a short shelf life.
func usualWeights(item inventory.Item) weights {
	if item.Rules.FreshestFirst {
		return weights{0.75, 1.2, 0.1}
	}
	return weights{0.75, 0.65, 0.55}
}

// levelRange suggests levels at which the usual stock calls for the usual order. The fresh stock is about a lead
// time's demand, and the rest is the safety stock of order-up-to.
func levelRange(item inventory.Item, w weights) sdk.Range {
	const stepsInUnit = 10 // a weighted sum is no whole number, so the level need not be one either
	r := sdk.OrderUpToRange(level, item)
	leadDemand := item.DemandMean * item.LeadMean
	safety := r.Start - leadDemand
	shift := item.DemandMean*sdk.ReviewRange(item).Start + (w.older+w.expiring)/2*safety - r.Start
	return sdk.Range{
		Name: level, Min: r.Min + shift, Start: r.Start + shift, Max: r.Max + shift, Step: r.Step / stepsInUnit,
		Follows: fresh, Slope: leadDemand,
	}
}

// suggest leaves out a weight that no stock has, and the review period unless waiting could pay.
func suggest(item inventory.Item) []sdk.Range {
	const step, reach = 0.01, 0.5
	around := func(name string, start float64) sdk.Range {
		return sdk.Range{Name: name, Min: max(0, start-reach), Start: start, Max: start + reach, Step: step}
	}
	w := usualWeights(item)
	ranges := []sdk.Range{around(fresh, w.fresh), levelRange(item, w)}
	if a := agesOf(item); a.firstOlder < a.firstExpiring {
		ranges = append(ranges, around(older, w.older))
	}
	if item.Rules.ShelfLife > 1 {
		ranges = append(ranges, around(expiring, w.expiring))
	}
	if item.Costs.Order+item.Costs.Review > 0 {
		ranges = append(ranges, sdk.ReviewRange(item))
	}
	return ranges
}

// starts offers order-up-to itself beside the start of the ranges.
func starts(item inventory.Item, _ sdk.Params) []sdk.Params {
	plain := levelRange(item, weights{1, 1, 1})
	return []sdk.Params{{}, {fresh: 1, older: 1, expiring: 1, level: plain.Start + plain.Slope}}
}
