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
		Setting(closeUp.Reason.Position))
	if item.Backlog > 0 {
		lead += ", after the backlog,"
	}
	if item.ReorderLevel == nil || item.OrderUpTo == nil {
		return fmt.Sprintf("%s call for that under the policy %s, with %s.", lead, item.Policy.Name, demand)
	}
	level := fmt.Sprintf("the reorder level of %s, which allows for %s", Setting(*item.ReorderLevel), demand)
	reason := closeUp.Reason
	if reason.Wanted == 0 {
		return fmt.Sprintf("%s are enough for %s.", lead, level)
	}
	rest := ""
	if allowance := math.Round(reason.Allowance); allowance != 0 {
		rest = fmt.Sprintf(", and its policy adds %+g for what it expects until the delivery", allowance)
	}
	if order != math.Ceil(reason.Wanted) && order != reason.Wanted {
		rest += ", as nearly as its pack size and minimum allow"
	}
	return fmt.Sprintf("%s fall short of %s; it orders up to %s%s.", lead, level, Setting(*item.OrderUpTo), rest)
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
