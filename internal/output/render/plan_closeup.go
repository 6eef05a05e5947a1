package render

import (
	"cmp"
	"fmt"
	"math"

	"github.com/restock-sim/restock/internal/result"
)

// WhyOrder says in a sentence why the plan orders what it does for an item. The period is a noun, such as "week".
func WhyOrder(closeUp *result.ItemCloseUp, period string) string {
	item := closeUp.Planned
	const hundredths = 100
	periods := Setting(math.Round(item.Forecast.Periods*hundredths) / hundredths)
	demand := fmt.Sprintf("an expected demand of %s in the next %s %ss", Figure(item.Forecast.Demand), periods, period)
	if periods == "1" {
		demand = fmt.Sprintf("an expected demand of %s in the next %s", Figure(item.Forecast.Demand), period)
	}
	if item.Today == nil {
		return "It has no figure for its stock, and so no order; its levels allow for " + demand + "."
	}
	order := ownOrder(item)
	lead := fmt.Sprintf("The plan orders %s, because the %s in stock and on order", Setting(order),
		Setting(closeUp.Position))
	if item.Backlog > 0 {
		lead += ", after the backlog,"
	}
	if item.ReorderLevel == nil || item.OrderUpTo == nil {
		return fmt.Sprintf("%s call for that under the policy %s, with %s.", lead, item.Policy.Name, demand)
	}
	level := fmt.Sprintf("the reorder level of %s, which allows for %s", Setting(*item.ReorderLevel), demand)
	gap := *item.OrderUpTo - closeUp.Position
	rest := ""
	switch {
	case closeUp.Position > *item.ReorderLevel && order > 0 && closeUp.Perishes:
		return fmt.Sprintf("%s will partly expire before it arrives, and the rest is not above %s.", lead, level)
	case closeUp.Position > *item.ReorderLevel:
		return fmt.Sprintf("%s are above %s.", lead, level)
	case Setting(order) == Setting(gap):
	case order < gap && closeUp.LostSales:
		rest = ", less the sales that will be lost before it arrives"
	case order > gap && closeUp.Perishes:
		rest = ", and allows for what will expire before it arrives and for its pack size and minimum"
	default:
		rest = ", as nearly as its policy, pack size and minimum allow"
	}
	return fmt.Sprintf("%s are not above %s; it orders up to %s%s.", lead, level, Setting(*item.OrderUpTo), rest)
}

// ownOrder returns what the plan orders today, even if the planner has overridden that.
func ownOrder(item result.PlannedItem) float64 { return *cmp.Or(item.Proposed, &item.OrderNow) }

// ItemFigures returns the names and values of the figures that move with an item's target and lead time.
func ItemFigures(item result.PlannedItem, period string) [][2]string {
	figures := [][2]string{
		{"order at", optional(item.ReorderLevel, Setting)},
		{"up to", optional(item.OrderUpTo, Setting)},
		{"mean stock", Figure(item.Expected.OnHand)},
		{"cost a " + period, Figure(item.Expected.Cost)},
		{"fill rate", Percent(item.Expected.FillRate)},
	}
	if item.Today != nil {
		figures = append(figures, [2]string{"the plan's order", Setting(ownOrder(item))})
	}
	return figures
}
