// Package adaptive is the policy whose levels follow an exponentially smoothed forecast.
package adaptive

import (
	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Policy describes adaptive.
func Policy() sdk.Policy {
	return sdk.Policy{
		Name:    "adaptive",
		Summary: "min-max with levels that follow a smoothed mean and variance, for demand that drifts",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			{
				Name: "smoothing", Meaning: "the weight of the latest period in the forecast", Min: new(0.0),
				Max: new(1.0), Default: "0.1",
			},
			{
				Name: "service", Meaning: "the forecast's chance that the floor covers a lead time and a review period",
				Min: new(0.001), Max: new(0.9999), Default: "0.9",
			},
			{
				Name: "lots", Meaning: "an order's size, in economic order quantities for the forecast", Min: new(0.0),
				Default: "1",
			},
			{
				Name: "initial_mean", Meaning: "the first forecast of a period's demand; by default the item's mean",
				Min: new(0.0), Optional: true,
			},
			{Name: "initial_sd", Meaning: "its sd; by default the item's", Min: new(0.0), Optional: true},
		},
		New:     start,
		Suggest: suggest,
		Starts:  starts,
		Unsuitable: func(item inventory.Item) string {
			if item.Patterned {
				return ""
			}
			return "independent periods have no drift to follow"
		},
	}
}

func start(params sdk.Params, item inventory.Item) inventory.Policy {
	mean, sd := item.DemandMean, item.DemandSD
	if given, ok := params["initial_mean"]; ok {
		mean = given
	}
	if given, ok := params["initial_sd"]; ok {
		sd = given
	}
	return &adaptive{
		rule:     forecast.NewRule(item, params[sdk.ReviewPeriodName], params["service"], params["lots"]),
		forecast: forecast.Smoothed{Mean: mean, Variance: sd * sd}, smoothing: params["smoothing"],
	}
}

type adaptive struct {
	rule         forecast.Rule
	forecast     forecast.Smoothed
	smoothing    float64
	time, demand float64 // at the last review
}

func (p *adaptive) Order(state *inventory.State) float64 {
	if state.Time() > p.time {
		p.forecast.Observe(state.TotalDemand()-p.demand, state.Time()-p.time, p.smoothing)
		p.time = state.Time()
		p.demand = state.TotalDemand()
	}
	const roundingError = 1e-9
	floor, upTo := p.rule.Levels(p.forecast)
	if state.Level() < floor-roundingError {
		return upTo - state.Level()
	}
	return 0
}

// starts states the first forecast in a plan, so that the plan's setting can be used elsewhere as it is.
func starts(item inventory.Item, _ sdk.Params) []sdk.Params {
	if item.DrawnFrom == nil {
		return nil
	}
	return []sdk.Params{{"initial_mean": item.DemandMean, "initial_sd": item.DemandSD}}
}

func suggest(item inventory.Item) []sdk.Range {
	ranges := []sdk.Range{
		{Name: "smoothing", Min: 0, Start: 0.1, Max: 0.4, Step: 0.005},
		{Name: "service", Min: 0.4, Start: 0.9, Max: 0.999, Step: 0.001},
	}
	if item.Costs.Order > 0 {
		ranges = append(ranges, sdk.Range{Name: "lots", Min: 0.3, Start: 1, Max: 2, Step: 0.05})
	}
	return ranges
}
