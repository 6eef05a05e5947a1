package options

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Costing says by formula what an item would cost and serve at each level, under one forecast. It takes customers to
// wait, so it is near enough to choose by, but is not what a plan states. Its times count periods.
type Costing struct {
	inventory.Item
	Forecast *inventory.Forecast
	Review   float64
}

// Costing returns the item's at the start of a period.
func (s *Study) Costing(period int) Costing {
	model := s.Item.Model
	item := inventory.Item{
		LeadMean: s.Item.LeadTime(), Costs: model.Costs, Rules: model.Rules, FillRateTarget: s.Target(s.Item),
	}
	_, item.LeadSD = model.LeadTime.Moments()
	if item.Rules.LostSales {
		item.Rules.LostSales = false
		item.Costs.Backorder = 0
	}
	return Costing{item, &s.forecast(period).Forecasts[0], s.Item.ReviewPeriod}
}

// Cover returns the formulas.
func (c Costing) Cover() *forecast.Cover { return forecast.NewCover(c.Item, c.Forecast, c.Review) }

// Best returns what to expect of the levels that the costs and the target call for.
func (c Costing) Best() forecast.Expectation {
	cover := c.Cover()
	return cover.Expect(cover.Levels(1))
}

// Rate returns the demand of a period, over as far as the forecast reaches.
func (c Costing) Rate() float64 {
	periods := max(c.LeadMean+c.Review, float64(len(c.Forecast.Demand)))
	return c.Forecast.Mean(periods) / periods
}

// Unit returns a quantity that is small beside the error of the forecast, and at least the item's smallest.
func (c Costing) Unit() float64 {
	const stepsInSD = 20
	cover := c.LeadMean + c.Review
	unit := max(c.Forecast.SD(cover), c.Forecast.Mean(cover)/stepsInSD/stepsInSD, result.RoundingError) / stepsInSD
	if c.Forecast.WholeUnits {
		return math.Ceil(unit)
	}
	return unit
}

// AsBackorders returns the costing in which only a cost of waiting speaks against running out: the one under which a
// level is the best. That puts a price on a fill-rate target.
func (c Costing) AsBackorders(floor, upTo float64) Costing {
	if c.FillRateTarget == 0 && c.Costs.Shortage == 0 && c.Costs.Backorder > 0 {
		return c
	}
	return c.ForLevels(floor, upTo)
}

// ForLevels returns the costing with the cost of waiting under which some levels are the best, and no other reason not
// to run out.
func (c Costing) ForLevels(floor, upTo float64) Costing {
	// One more unit adds to the stock on hand by the chance that nobody is waiting.
	cover, unit := c.Cover(), c.Unit()
	chance := (cover.Expect(floor+unit, upTo+unit).OnHand - cover.Expect(floor-unit, upTo-unit).OnHand) / (2 * unit)
	chance = min(max(chance, leastService), mostService)
	c.FillRateTarget = 0
	c.Costs.Shortage = 0
	c.Costs.Backorder = c.Costs.Holding * chance / (1 - chance)
	return c
}

// Prices are how the choices across a whole catalogue reach each item. They only steer its policy, and are no part of
// the costs that a plan states.
type Prices struct {
	Shortage float64 `json:",omitempty"` // of a unit that is not served at once or, ByValue, of a unit of money
	ByValue  bool    `json:",omitempty"`
	// Holding is a share of an item's price, a period. It comes of a limit on the stock, which goes before any target.
	Holding float64 `json:",omitempty"`
}

// Weight returns what a unit of an item's demand counts as.
func (p Prices) Weight(item *catalogue.Item) float64 {
	if p.ByValue {
		return item.UnitValue()
	}
	return 1
}

// At returns an item's costing under some prices. A higher cost of holding raises the odds of a shortage in proportion
// where that has a cost, so it does the same to those that a target allows.
func (c Costing) At(prices Prices, item *catalogue.Item) Costing {
	c.Costs.Shortage += prices.Shortage * prices.Weight(item)
	if more := prices.Holding * item.UnitValue(); more > 0 {
		served := c.FillRateTarget * c.Costs.Holding
		c.Costs.Holding += more
		if served > 0 {
			c.FillRateTarget = served / (served + (1-c.FillRateTarget)*c.Costs.Holding)
		}
	}
	return c
}

// Steered returns the study of the item with a costing's costs and target in place of its own. Its figures are still
// stated at the item's own costs.
func (s *Study) Steered(c Costing) *Study {
	item := *s.Item
	item.Target = &c.FillRateTarget
	item.Model = new(*item.Model)
	item.Model.Costs = c.Costs
	item.Model.Rules.LostSales = item.Model.Rules.LostSales && !item.IsDepot // its shops wait
	if item.Model.Rules.LostSales {
		item.Model.Costs.Shortage += c.Costs.Backorder * c.Review
	}
	return s.of(&item)
}

// Reviewed returns the study of the item with a longer review period.
func (s *Study) Reviewed(period float64) *Study {
	item := *s.Item
	if period > item.ReviewPeriod*(1+result.RoundingError) {
		item.Review = calendar.Duration{Amount: period}
		if item.Schedule.Weekdays != 0 {
			item.Review.Amount -= item.ReviewPeriod / 2 // the next order day from then is the nearest
		}
		item.ReviewPeriod = period
	}
	item.SearchesReview = false
	return s.of(&item)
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
