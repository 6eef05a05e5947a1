package options

import (
	"math"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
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
