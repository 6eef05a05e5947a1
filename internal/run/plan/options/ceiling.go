package options

import (
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
)

// This file keeps a long-silent item's stock at or below the ceiling that its forecast gives, whatever the policy.

// keepToCeiling replaces a decision whose levels are above the ceiling by one that orders up to that.
func (s *Study) keepToCeiling(ctx context.Context, d *Decision) (err error) {
	ceiling := d.Outlook.Ceilings[0]
	if d.Levels == nil || d.Levels.OrderUpTo <= ceiling {
		return nil
	}
	d.replaced = new(d.Policy)
	if err := s.orderUpTo(ctx, d, ceiling); err != nil {
		return err
	}
	d.Levels, err = d.askForLevels(ctx)
	return err
}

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
