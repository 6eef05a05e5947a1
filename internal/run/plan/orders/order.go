// Package orders is the stage of a plan that looks at an item's real stock. One projection of that stock gives today's
// order, its reason, the time when it runs out, and the chart.
package orders

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/choices"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// An Order is the work on one item's order of today.
type Order struct {
	choices.Line
	steps      options.Steps
	decision   *options.Decision
	year       []float64 // the expected demand of each coming period
	deliveries []delivery
	position   float64
}

// Propose asks the policy for its order from today's real state. The choices across items then set its quantity.
func Propose(ctx context.Context, study *options.Study, d *options.Decision) (*Order, error) {
	o := &Order{
		Line:  choices.Line{Item: study.Item, WholeUnits: d.Forecast.WholeUnits},
		steps: study.Steps, decision: d, year: d.Outlook.Findings.Year, deliveries: deliveries(study.Item),
	}
	state := o.state()
	o.position = state.Level()
	var err error
	o.Wanted, err = d.Order(ctx, state)
	return o, err
}

// state returns the item's real state. An order that is due in today's period is there for it.
func (o *Order) state() *inventory.State {
	snapshot := inventory.Snapshot{NetStock: o.Item.Stock.OnHand - o.Item.Stock.Backlog, Forecast: o.decision.Forecast}
	for _, delivery := range o.deliveries {
		switch {
		case !delivery.counts:
		case delivery.period == 0:
			snapshot.NetStock += delivery.quantity
		default:
			age := max(0, o.Item.LeadTime()-delivery.period) * float64(o.steps)
			snapshot.OpenOrders = append(snapshot.OpenOrders, inventory.OpenOrder{
				Quantity: delivery.quantity, Age: age,
			})
		}
	}
	switch o.Item.Model.Rules.DecideOn {
	case inventory.OnNetStock:
		snapshot.Level = &snapshot.NetStock
	case inventory.OnStockOnHand:
		snapshot.Level = new(max(0, snapshot.NetStock))
	}
	return snapshot.State()
}

// Describe puts the order, and what a planner should know of it, in the item's result.
func (o *Order) Describe(planned *result.PlannedItem) {
	today := &result.Today{OnHand: o.Item.Stock.OnHand, Backlog: o.Item.Stock.Backlog, OrderNow: o.Quantity}
	var farOff, late float64
	for _, delivery := range o.deliveries {
		today.OnOrder += delivery.quantity
		if !delivery.counts {
			farOff += delivery.quantity
		} else if delivery.period >= o.Item.Cover() {
			late += delivery.quantity
		}
	}
	if farOff > 0 {
		note := fmt.Sprintf("%v on order is due after the lead time and a review period, so it does not count; "+
			"it could be brought forward instead of ordering", result.Round(farOff))
		planned.Exceptions = append(planned.Exceptions, note)
	}
	if late > 0 {
		planned.Exceptions = append(planned.Exceptions, fmt.Sprintf(
			"%v on order counts, but is due only once the lead time and a review period are over; "+
				"it could be brought forward", result.Round(late)))
	}
	planned.Today = today
	o.findRunOut(planned)
	today.Surplus = o.surplus()
	if price := o.Item.Price; price != nil {
		today.OrderValue = new(*price * today.OrderNow)
		today.SurplusValue = new(*price * today.Surplus)
	}
}

// surplus returns the stock on hand that is far beyond need: all that is above the item's own upper level and its
// smallest order, if half a year's demand would not use that up.
func (o *Order) surplus() float64 {
	rules := o.Item.Model.Rules
	surplus := o.Item.Stock.OnHand - o.Item.Stock.Backlog - o.decision.StartingStock()
	if surplus-max(rules.MinOrder, rules.PackSize) <= floats.Sum(o.year[:(len(o.year)+1)/2]) {
		return 0
	}
	return result.Round(surplus)
}

// Reason returns the figures that have decided the order.
func (o *Order) Reason() *result.Reason {
	reason := &result.Reason{Position: o.position, Wanted: result.Round(o.Wanted)}
	if levels := o.decision.Levels; levels != nil && o.Wanted > 0 {
		reason.Allowance = result.Round(o.Wanted) - result.Round(levels.OrderUpTo-o.position)
	}
	return reason
}
