package plan

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/forecaster"
)

// A delivery is an open order with the period that it is there for, from 0 for today's.
type delivery struct {
	quantity float64
	period   float64
	counts   bool // towards today's position
}

// deliveries returns the item's open orders. One without a date is taken to arrive just before a new one would.
func (w *itemPlan) deliveries() (deliveries []delivery) {
	cover := w.series(w.item).Cover
	for _, order := range w.item.Stock.Orders {
		due := max(0, math.Ceil(cover-w.review)-1)
		if order.Due != nil {
			due = *order.Due
		}
		deliveries = append(deliveries, delivery{order.Quantity, math.Floor(due), due <= cover+roundingError})
	}
	return deliveries
}

// order asks the policy for its order from today's real state.
func (w *itemPlan) order(ctx context.Context, d *decision, outlook forecaster.Result,
	planned *result.PlannedItem) error {
	stock := w.item.Stock
	today := &result.Today{OnHand: stock.OnHand, Backlog: stock.Backlog}
	var farOff, late float64
	for _, delivery := range w.deliveries() {
		today.OnOrder += delivery.quantity
		if !delivery.counts {
			farOff += delivery.quantity
		} else if delivery.period >= w.series(w.item).Cover {
			late += delivery.quantity
		}
	}
	replies, err := d.fitted.Ask(ctx, d.policy.Params.Map(), w.state(d.forecast))
	if err != nil {
		return err
	}
	if wanted := replies[0].Order; wanted > 0 {
		if d.forecast.WholeUnits {
			wanted = math.Ceil(sixDigits(wanted))
		}
		today.OrderNow = sixDigits(w.item.Model.Rules.Accepted(wanted))
	}
	if farOff > 0 {
		note := fmt.Sprintf("%v on order is due after the lead time and a review period, so it does not count; "+
			"it could be brought forward instead of ordering", sixDigits(farOff))
		planned.Exceptions = append(planned.Exceptions, note)
	}
	if late > 0 {
		planned.Exceptions = append(planned.Exceptions, fmt.Sprintf(
			"%v on order counts, but is due only once the lead time and a review period are over; "+
				"it could be brought forward", sixDigits(late)))
	}
	planned.Today = today
	w.findRunOut(planned, outlook.Findings.Year, d.forecast.WholeUnits)
	today.Surplus = w.surplus(d, outlook.Findings.Year)
	if price := w.item.Price; price != nil {
		today.OrderValue = new(*price * today.OrderNow)
		today.SurplusValue = new(*price * today.Surplus)
	}
	return nil
}

// state returns the item's real state. An order that is due in today's period is there for it.
func (w *itemPlan) state(forecast *inventory.Forecast) *inventory.State {
	snapshot := inventory.Snapshot{NetStock: w.item.Stock.OnHand - w.item.Stock.Backlog, Forecast: forecast}
	lead := w.leadTime()
	for _, delivery := range w.deliveries() {
		switch {
		case !delivery.counts:
		case delivery.period == 0:
			snapshot.NetStock += delivery.quantity
		default:
			age := max(0, lead-delivery.period) * float64(w.steps)
			snapshot.OpenOrders = append(snapshot.OpenOrders, inventory.OpenOrder{
				Quantity: delivery.quantity, Age: age,
			})
		}
	}
	switch w.item.Model.Rules.DecideOn {
	case inventory.OnNetStock:
		snapshot.Level = &snapshot.NetStock
	case inventory.OnStockOnHand:
		snapshot.Level = new(max(0, snapshot.NetStock))
	}
	return snapshot.State()
}

// surplus returns the stock on hand that is far beyond need: all that is above the item's own upper level and its
// smallest order, if half a year's demand would not use that up.
func (w *itemPlan) surplus(d *decision, year []float64) float64 {
	rules := w.item.Model.Rules
	stock := w.item.Stock
	surplus := stock.OnHand - stock.Backlog - d.startingStock()
	if surplus-max(rules.MinOrder, rules.PackSize) <= floats.Sum(year[:(len(year)+1)/2]) {
		return 0
	}
	return sixDigits(surplus)
}
