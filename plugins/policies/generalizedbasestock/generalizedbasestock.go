// Package generalizedbasestock is the policy of Stolyar and Wang (2022) for orders that cross. Its target for the units
// on order falls as the net stock rises. Where any open order may be the next to arrive, more of them bring stock
// sooner, so it pays to answer a low stock with more than what is missing. With a weight of 1 it is order-up-to.
package generalizedbasestock

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

const (
	target = "on_order_target"
	weight = "stock_weight"
)

// Policy describes generalized-base-stock.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "generalized-base-stock",
		Summary: "for orders that cross: keep the units on order at a target that falls as the net stock rises",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			{Name: weight, Meaning: "by how much each unit of net stock lowers the target", Positive: true},
			{Name: target, Meaning: "the units to have on order at a net stock of 0"},
		},
		New: func(params sdk.Params, item inventory.Item) inventory.Policy {
			return &policy{params[target], params[weight], item.WholeUnits}
		},
		Suggest:    suggest,
		Starts:     starts,
		Unsuitable: unsuitable,
		CanWatch:   true,
	}
}

type policy struct {
	target, weight float64
	wholeUnits     bool
}

func (p *policy) Order(state *inventory.State) float64 {
	// The level has the net stock once already, and what the rules let the policy see of its orders.
	order := max(0, p.target-state.Level()-(p.weight-1)*state.NetStock())
	if p.wholeUnits {
		return math.Floor(order + 0.5)
	}
	return order
}

// unsuitable keeps the policy to items whose lead times vary by more than the time between two orders, and by much of
// their mean. Elsewhere few orders cross, or more of them bring no stock sooner.
func unsuitable(item inventory.Item) string {
	const leastVariation, leastUnitVariation = 0.5, 0.25 // the lead time's sd over its mean
	leastSD := max(leastVariation*item.LeadMean, item.Cycle())
	if item.Rules.LeadTimePerUnit {
		leastSD = leastUnitVariation * item.LeadMean
	} else if !item.Continuous {
		leastSD = max(leastSD, 1)
	}
	switch {
	case item.Rules.NoCrossover || item.LeadSD == 0:
		return "no order can overtake another"
	case item.LeadSD < leastSD:
		return "too few orders overtake each other"
	}
	return ""
}

// usualWeight grows with the number of separate deliveries that are on their way, and with how much they vary.
func usualWeight(item inventory.Item) float64 {
	if item.LeadSD == 0 || item.Rules.NoCrossover {
		return 1
	}
	variation := min(1, item.LeadSD/item.LeadMean)
	if !item.Rules.LeadTimePerUnit {
		return 1 + variation*variation/2
	}
	return 1 + variation*variation*math.Log1p(item.DemandMean*item.LeadMean)
}

// targetRange suggests targets for a weight. A weight w narrows the net stock's spread by about √w, so the target is
// the mean on order plus √w times the safety stock of order-up-to. The range follows the tangent to that.
func targetRange(item inventory.Item, w float64) sdk.Range {
	if item.Rules.LeadTimePerUnit {
		item.LeadSD = 0 // the delays of single units average out
	}
	r := sdk.OrderUpToRange(target, item)
	leadDemand := item.DemandMean * item.LeadMean
	safety := r.Start - leadDemand
	if !item.Continuous { // a review sees the net stock before the period's demand
		safety += item.DemandMean * sdk.ReviewRange(item).Start
	}
	root := math.Sqrt(w)
	start := leadDemand + safety*root/2
	reach := root * (r.Max - r.Start)
	return sdk.Range{
		Name: target, Min: start - reach, Start: start, Max: start + reach, Step: r.Step,
		Follows: weight, Slope: safety / root / 2,
	}
}

func suggest(item inventory.Item) []sdk.Range {
	const step, widest = 0.05, 2.5
	w := usualWeight(item)
	weights := sdk.Range{Name: weight, Min: w / widest, Start: w, Max: w * widest, Step: step}
	ranges := []sdk.Range{weights, targetRange(item, w)}
	if item.Continuous || item.Costs.Order+item.Costs.Review > 0 {
		ranges = append(ranges, sdk.ReviewRange(item))
	}
	return ranges
}

// starts offers order-up-to itself beside the start of the ranges.
func starts(item inventory.Item, _ sdk.Params) []sdk.Params {
	plain := targetRange(item, 1)
	return []sdk.Params{{}, {weight: 1, target: plain.Start + plain.Slope}}
}
