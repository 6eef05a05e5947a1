// Package choices is the stage of a plan that decides across items: a supplier's order, an item's supplier, and a
// catalogue's target or limit. With none of these, each item takes its own best.
package choices

import (
	"cmp"
	"math"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// A Line is one item's part in the choice of an order.
type Line struct {
	Item *catalogue.Item
	// Costing has the time until the next order that could be placed as its review period, and Usual the time that the
	// levels are for. Only a choice across items needs them.
	Costing, Usual options.Costing
	Floor, UpTo    float64
	Position       float64 // the stock that counts until that next order arrives
	Most           float64 // that could be sold in good time
	WholeUnits     bool
	Wanted         float64 // by its policy

	Quantity float64      // the choice
	TopUp    float64      // the part of it that only fills the order
	Cut      float64      // what it falls short of the wanted quantity by, in the supplier's packs
	Limit    result.Limit // the cause of that
}

// Accept gives a line what its policy wants, as its supplier's minimum and packs allow.
func (l *Line) Accept() {
	l.Quantity, l.TopUp, l.Cut, l.Limit = 0, 0, 0, ""
	if l.Wanted <= 0 {
		return
	}
	wanted := l.Wanted
	if l.WholeUnits {
		wanted = math.Ceil(result.Round(wanted))
	}
	l.Quantity = result.Round(l.Item.Model.Rules.Accepted(wanted))
	for _, b := range l.Item.Breaks {
		larger := result.Round(l.Item.Model.Rules.Accepted(b.From))
		if larger > l.Quantity && larger*b.Price <= l.Quantity*l.Item.PriceOf(l.Quantity) {
			l.Quantity = larger // which costs no more in all
		}
	}
}

// CutTo lowers a line's quantity for a cause, its top-up first.
func (l *Line) CutTo(quantity float64, cause result.Limit) {
	less := l.Quantity - quantity
	if less <= 0 {
		return
	}
	l.Quantity = quantity
	if less > l.TopUp {
		l.Cut += less - l.TopUp
		l.Limit = cause
	}
	l.TopUp = max(0, l.TopUp-less)
}

// pack returns what a line's quantity is a multiple of, or 0 if it can be anything.
func (l *Line) pack() float64 {
	if size := l.Item.Model.Rules.PackSize; size > 0 || !l.WholeUnits {
		return size
	}
	return 1
}

// marginal returns a line's cover until the next chance to order, under only the costs that one more unit changes.
func (l *Line) marginal(costs inventory.Costs) *forecast.Cover {
	c := l.Costing
	c.FillRateTarget = 0
	c.Costs = inventory.Costs{Holding: costs.Holding, Backorder: costs.Backorder}
	c.Rules.MinOrder, c.Rules.PackSize = 0, 0
	return c.Cover()
}

// step returns the most, up to some quantity, that the supplier's minimum and packs let a line rise by, and the least
// that they do.
func (l *Line) step(quantity float64) (step, least float64) {
	const finest = 1e-3 // of a unit that can be split
	grain := cmp.Or(l.pack(), finest)
	least = grain
	if l.Quantity == 0 {
		least = grain * max(1, math.Ceil(l.Item.Model.Rules.MinOrder/grain-result.RoundingError))
	}
	return max(least, grain*math.Floor(quantity/grain+result.RoundingError)), least
}
