package plan

import (
	"fmt"
	"math"

	"github.com/restock-sim/restock/internal/result"
)

// A projectedPeriod is the net stock of a coming period, if the item sells as forecast.
type projectedPeriod struct {
	opening, closing float64 // after the deliveries, and after the demand and the waste
	wasted           float64
}

// projectStock returns the coming periods under some deliveries. The oldest stock is sold first, and what is on hand
// today is taken to be fresh.
func (w *itemPlan) projectStock(demands []float64, deliveries []delivery) []projectedPeriod {
	arriving := make([]float64, len(demands))
	for _, delivery := range deliveries {
		if delivery.period < float64(len(demands)) {
			arriving[int(delivery.period)] += delivery.quantity
		}
	}
	life := w.item.Model.Rules.ShelfLife
	net := w.item.Stock.OnHand - w.item.Stock.Backlog
	fresh := 0.0 // all that has arrived so lately that it can still be sold in the next period
	periods := make([]projectedPeriod, len(demands))
	for t, demand := range demands {
		period := &periods[t]
		period.opening = net + arriving[t]
		net = period.opening - demand
		if w.item.Model.Rules.LostSales {
			net = max(0, net)
		}
		fresh += arriving[t]
		if life > 0 && t+1 >= life {
			fresh -= arriving[t+1-life]
			period.wasted = max(0, net-fresh)
			net -= period.wasted
		}
		period.closing = net
	}
	return periods
}

// findRunOut finds when the item runs out if nothing more is ordered. It looks a year ahead.
func (w *itemPlan) findRunOut(planned *result.PlannedItem, year []float64, wholeUnits bool) {
	// An item in whole units is not short until more than half of one is expected to be missing.
	slack := roundingError
	if wholeUnits {
		slack = 0.5
	}
	missing := 0.0 // lost so far, which under backorders the net stock shows by itself
	wasted := 0.0
	for t, period := range w.projectStock(year, w.deliveries()) {
		wasted += period.wasted
		net := period.opening - missing
		if net-year[t] < -slack {
			lasts := float64(t)
			if net > 0 {
				lasts += net / year[t]
			}
			planned.RunsOutIn = new(math.Floor(lasts*100) / 100) // rounded down, so that it stays in its period
			planned.TooLate = lasts < w.leadTime()-roundingError
			break
		}
		missing += period.closing + period.wasted - (period.opening - year[t])
	}
	if wasted > slack {
		planned.Exceptions = append(planned.Exceptions, fmt.Sprintf(
			"about %s units of its stock and open orders will not sell within its shelf life, even if all is fresh",
			roughly(wasted)))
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
