package options

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// This file gives a backtest what planning again in each held-out period would.

// Replanned returns what stands for planning again in each of so many periods: a decision, and the forecasts to show
// its policy, in steps. A policy that follows the forecast must be free to rise once the item sells again. So where the
// ceiling would bind, it is shown a certain demand of just that much.
func (s *Study) Replanned(d *Decision, periods int) (*Decision, []inventory.Forecast) {
	if d.replaced != nil && d.Follows {
		d = new(*d)
		d.Policy = *d.replaced
	}
	shown := slices.Clone(d.Outlook.Forecasts[:periods])
	item := d.Future.Scenario.Model.Item()
	for t, ceiling := range d.Outlook.Ceilings[:periods] {
		if math.IsInf(ceiling, 1) {
			continue
		}
		inSteps := &s.Steps.Forecasts(shown[t : t+1])[0]
		if _, upTo := forecast.NewCover(item, inSteps, s.ReviewSteps()).Levels(1); upTo > ceiling {
			shown[t] = inventory.Forecast{
				Demand: []float64{ceiling / s.Item.Cover()}, Regimes: []inventory.Regime{{Chance: 1, Level: 1}},
			}
		}
	}
	return d, s.Steps.Forecasts(shown)
}

// HeldOutLevels returns the levels of each held-out period, as planning again would give them. A policy without levels
// is taken to restore the stock that it starts from.
func (s *Study) HeldOutLevels(ctx context.Context, d *Decision) ([]host.Levels, error) {
	d, shown := s.Replanned(d, s.Holdout)
	start := d.StartingStock()
	first := cmp.Or(d.Levels, &host.Levels{ReorderLevel: start, OrderUpTo: start})
	levels := slices.Repeat([]host.Levels{*first}, s.Holdout)
	if !d.Follows {
		return levels, nil
	}
	forecasts := make([]*inventory.Forecast, s.Holdout)
	for period := range forecasts {
		forecasts[period] = &shown[period*int(s.Steps)]
	}
	moving, err := d.fitted.LevelsOfEach(ctx, d.params, forecasts)
	for period, own := range moving {
		levels[period] = *cmp.Or(own, &levels[period])
	}
	return levels, err
}

// AllowsForLosses reports whether a decision's policy leaves out of its order the sales that are lost before it
// arrives.
func (d *Decision) AllowsForLosses() bool {
	cover := forecast.NewCover(d.Future.Scenario.Model.Item(), d.Forecast, d.params[sdk.ReviewPeriodName])
	return followsByItself(d.fitted) && cover.Pace(1, 0) == nil
}
