package options

import (
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// This file has the ways in which a choice across items reaches one of them.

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
