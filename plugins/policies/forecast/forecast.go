// Package forecast is the policy whose levels follow the forecast that it is shown. It is the default of a plan.
package forecast

import (
	"math"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Policy describes forecast.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "forecast",
		Summary: "min-max with the levels that the forecast, the costs and the fill-rate target call for",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			{Name: "safety", Meaning: "stock beyond what those call for, in sd of the forecast's error", Default: "0"},
			{Name: "lots", Meaning: "an order's size, in economic order quantities", Min: new(0.0), Default: "1"},
		},
		New: func(params sdk.Params, item inventory.Item) inventory.Policy {
			review := params[sdk.ReviewPeriodName]
			return &policy{item: item, review: review, safety: params["safety"], lots: params["lots"]}
		},
		Suggest:    suggest,
		SelfTuning: func(inventory.Item) bool { return true },
		Unsuitable: func(item inventory.Item) string {
			if forecastMoves(item) {
				return ""
			}
			return "under a steady forecast it is min-max"
		},
		Slow: func(inventory.Item) bool { return true },
	}
}

// forecastMoves reports whether the item's forecast changes from period to period. That of a sequence, whose values the
// item lists, does not.
func forecastMoves(item inventory.Item) bool {
	isSequence := item.Model().Demand.Sequence != nil
	return item.DrawnFrom != nil || item.Patterned && !isSequence
}

type policy struct {
	item                 inventory.Item
	review, safety, lots float64
	expiry               forecast.Expiry
	allowance            forecast.Allowance

	seen *inventory.Forecast // that the levels are for
	levels
	earlier map[*inventory.Forecast]levels // those of the forecasts before it, which a season shows again
}

type levels struct {
	floor, upTo float64
	pace        *forecast.Pace // nil unless sales are lost and the lead time is long
}

// longestCycle is a year of days.
const longestCycle = 366

func (p *policy) follow(shown *inventory.Forecast) {
	if shown == p.seen {
		return
	}
	if p.seen != nil && len(p.earlier) < longestCycle {
		if p.earlier == nil {
			p.earlier = map[*inventory.Forecast]levels{}
		}
		p.earlier[p.seen] = p.levels
	}
	p.seen = shown
	known, isKnown := p.earlier[shown]
	if !isKnown {
		known = p.levelsFor(shown)
	}
	p.levels = known
}

func (p *policy) levelsFor(shown *inventory.Forecast) levels {
	cover := forecast.NewCover(p.item, shown, p.review)
	extra := p.rounded(p.safety * shown.SD(p.item.LeadMean+p.review))
	if pace := cover.Pace(p.lots, extra); pace != nil {
		return levels{pace.Level, pace.Level, pace}
	}
	floor, upTo := cover.Levels(p.lots)
	extra = max(-floor, extra)
	return levels{floor: floor + extra, upTo: upTo + extra}
}

func (p *policy) rounded(quantity float64) float64 {
	if p.seen.WholeUnits {
		return math.Round(quantity)
	}
	return quantity
}

func (p *policy) Order(state *inventory.State) float64 {
	p.follow(state.Forecast())
	if p.pace != nil {
		return p.allowance.Order(p.pace, state)
	}
	level := state.Level()
	switch rules := &p.item.Rules; {
	case rules.DecideOn != inventory.OnPosition:
	case rules.ShelfLife > 0:
		lost, wasted := p.expiry.BeforeDelivery(state, p.item)
		level += lost - wasted
	case rules.LostSales && level < p.floor:
		level += forecast.LostBeforeDelivery(state, p.item.LeadMean)
	}
	const roundingError = 1e-9
	if p.rounded(p.floor-level) <= roundingError {
		return 0
	}
	return p.rounded(p.upTo - level)
}

// Levels implements inventory.Leveler.
func (p *policy) Levels(state *inventory.State) (reorderLevel, orderUpTo float64) {
	p.follow(state.Forecast())
	return forecast.ReorderLevel(p.floor, p.seen.WholeUnits), p.rounded(p.upTo)
}

func suggest(item inventory.Item) []sdk.Range {
	ranges := []sdk.Range{{Name: "safety", Min: -1, Start: 0, Max: 1, Step: 0.05}}
	if item.Costs.Order > 0 {
		ranges = append(ranges, sdk.Range{Name: "lots", Min: 0.3, Start: 1, Max: 2, Step: 0.05})
	}
	return ranges
}
