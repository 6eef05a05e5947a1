package orders

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// A delivery is an open order with the period that it is there for, from 0 for today's.
type delivery struct {
	quantity float64
	period   float64
	counts   bool // towards today's position
}

// deliveries returns the item's open orders. One without a date is taken to arrive just before a new one would.
func deliveries(item *catalogue.Item) (deliveries []delivery) {
	for _, order := range item.Stock.Orders {
		due := max(0, math.Ceil(item.LeadTime())-1)
		if order.Due != nil {
			due = *order.Due
		}
		counts := due <= item.Cover()+result.RoundingError
		deliveries = append(deliveries, delivery{order.Quantity, math.Floor(due), counts})
	}
	return deliveries
}

// A projectedPeriod is a coming period, if the item sells as forecast.
type projectedPeriod struct {
	arriving         float64
	opening, closing float64 // the net stock after the deliveries, and after the demand and the waste
	lost, wasted     float64 // from today to its end
}

// project returns the coming year under some deliveries. What is on hand today is taken to be fresh.
func (o *Order) project(deliveries []delivery) []projectedPeriod {
	periods := make([]projectedPeriod, len(o.year))
	for _, delivery := range deliveries {
		if delivery.period < float64(len(periods)) {
			periods[int(delivery.period)].arriving += delivery.quantity
		}
	}
	rules := o.Item.Model.Rules
	life := cmp.Or(float64(rules.ShelfLife), math.Inf(1))
	var stock forecast.Projection
	net := o.Item.Stock.OnHand - o.Item.Stock.Backlog
	stock.Reset(rules, max(0, -net))
	stock.Receive(max(0, net), life)
	for t, demand := range o.year {
		period := &periods[t]
		stock.Receive(period.arriving, float64(t)+life)
		period.opening = stock.NetStock()
		stock.Sell(demand, 0)
		stock.Expire(float64(t + 1))
		period.closing = stock.NetStock()
		period.lost = stock.Lost
		period.wasted = stock.Wasted
	}
	return periods
}

// findRunOut finds when the item runs out if nothing more is ordered. It looks a year ahead.
func (o *Order) findRunOut(planned *result.PlannedItem) {
	// An item in whole units is not short until more than half of one is expected to be missing.
	slack := result.RoundingError
	if o.WholeUnits {
		slack = 0.5
	}
	var lost, wasted float64
	for t, period := range o.project(o.deliveries) {
		wasted = period.wasted
		net := period.opening - lost
		if net-o.year[t] < -slack {
			lasts := float64(t)
			if net > 0 {
				lasts += net / o.year[t]
			}
			planned.RunsOutIn = new(math.Floor(lasts*100) / 100) // rounded down, so that it stays in its period
			planned.TooLate = lasts < o.Item.LeadTime()-result.RoundingError
			break
		}
		lost = period.lost
	}
	if wasted > slack {
		planned.Exceptions = append(planned.Exceptions, fmt.Sprintf(
			"about %s units of its stock and open orders will not sell within its shelf life, even if all is fresh",
			roughly(wasted)))
	}
}

// Chart fills in the stock of each coming period, with and without an order of some size today.
func (o *Order) Chart(coming []result.ComingPeriod, quantity float64) {
	today := delivery{quantity: quantity, period: math.Floor(o.Item.LeadTime() + result.RoundingError)}
	if today.period < float64(len(coming)) {
		coming[int(today.period)].Ordered = quantity
	}
	withOrder := o.project(append(slices.Clone(o.deliveries), today))
	for t, period := range o.project(o.deliveries) {
		coming[t].Due = period.arriving
		coming[t].StockWithoutOrder = period.closing
		coming[t].Stock = withOrder[t].closing
	}
}

// roughly writes a quantity in whole units, unless it is so small that its first digits matter.
func roughly(quantity float64) string {
	const fewUnits = 10
	if quantity < fewUnits {
		return fmt.Sprintf("%.2g", quantity)
	}
	return fmt.Sprintf("%.0f", quantity)
}
