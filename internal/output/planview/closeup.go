package planview

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/result"
)

// WhyOrder says in a few sentences why the plan orders what it does for an item. The period is a noun, such as "week".
func WhyOrder(item result.PlannedItem, period string) string {
	switch {
	case item.Today == nil:
		return fmt.Sprintf("It has no figure for its stock, and so no order; its levels allow for an expected demand "+
			"of %s in %s.", format.Figure(item.Forecast.Demand), inPeriods(item.Forecast.Periods, period))
	case item.Reason == nil:
		return "It is not ordered."
	}
	r := item.Reason
	until := "In " + inPeriods(r.Until, period)
	if r.UntilDate != "" {
		until = "Until " + r.UntilDate
	}
	needs := listed(amount{r.Forecast, "%s for the forecast"}, amount{r.CustomerOrders, "%s for customers' orders"},
		amount{r.Expiring, "%s for stock that expires"}, amount{max(0, r.Safety), "%s as safety stock"})
	if r.Safety < 0 {
		needs += ", less " + format.Number(-r.Safety) + " that its policy is ready to be short of"
	}
	has := "has " + format.Number(r.Free) + " free"
	if r.Free < 0 {
		has = "owes " + format.Number(-r.Free)
	}
	if r.Below != 0 {
		has += " with " + format.Number(r.Below) + " to count on in the locations below it"
	}
	if r.Arriving > 0 {
		has += " and gets " + format.Number(r.Arriving)
	}
	return fmt.Sprintf("%s it needs %s. It %s, %s", until, cmp.Or(needs, "nothing"), has, outcome(item))
}

// outcome ends the reason for an order.
func outcome(item result.PlannedItem) string {
	r := item.Reason
	text := "which is enough"
	if r.Need() > 0 {
		text = "so it lacks " + format.Number(r.Need())
	}
	steps := listed(
		amount{r.Lost, "does not make up the %s that will be lost before the delivery"},
		amount{max(0, r.Policy), "adds %s under its policy"},
		amount{max(0, -r.Policy), "takes off %s under its policy"},
		amount{max(0, r.Rounding), "adds %s for its minimum or its packs"},
		amount{max(0, -r.Rounding), "takes off %s for its minimum or its packs"},
		amount{r.Cut, "takes off %s because " + string(r.Limit)},
		amount{r.TopUp, "adds %s to fill the supplier's order"})
	if steps != "" {
		text += ". The plan " + steps
	}
	if ownOrder(item) == 0 {
		return text + "."
	}
	return text + ": order " + format.Number(ownOrder(item)) + "."
}

// An amount is a quantity, and the words that it stands in.
type amount struct {
	quantity float64
	words    string
}

// listed joins the amounts that are not 0.
func listed(amounts ...amount) string {
	var parts []string
	for _, a := range amounts {
		if a.quantity != 0 {
			parts = append(parts, fmt.Sprintf(a.words, format.Number(a.quantity)))
		}
	}
	if last := len(parts) - 1; last > 0 {
		return strings.Join(parts[:last], ", ") + " and " + parts[last]
	}
	return strings.Join(parts, "")
}

func inPeriods(periods float64, period string) string {
	const hundredths = 100
	if count := format.Number(math.Round(periods*hundredths) / hundredths); count != "1" {
		return "the next " + count + " " + period + "s"
	}
	return "the next " + period
}

// ownOrder returns what the plan orders today, even if the planner has overridden that.
func ownOrder(item result.PlannedItem) float64 { return *cmp.Or(item.Proposed, &item.OrderNow) }

// ItemFigures returns the names and values of the figures that move with an item's target and lead time.
func ItemFigures(item result.PlannedItem, period string) [][2]string {
	figures := [][2]string{
		{"order at", format.OrBlank(item.ReorderLevel, format.Number)},
		{"up to", format.OrBlank(item.OrderUpTo, format.Number)},
		{"mean stock", format.Figure(item.Expected.OnHand)},
		{"cost a " + period, format.Figure(item.Expected.Cost)},
		{"fill rate", format.Percent(item.Expected.FillRate)},
	}
	if item.Today != nil {
		figures = append(figures, [2]string{"the plan's order", format.Number(ownOrder(item))})
	}
	return figures
}

// OrderSum returns the terms that add up to an item's order, and last the order. It is nil if there is no reason.
func OrderSum(item result.PlannedItem) (terms [][2]string) {
	if item.Today == nil || item.Reason == nil {
		return nil
	}
	r := item.Reason
	until := cmp.Or(r.UntilDate, "the next delivery")
	for i, term := range []amount{
		{r.Forecast, "demand until " + until}, {r.Safety, "safety stock"}, {-r.Free, "free stock"},
		{-r.Arriving, "open orders that come by then"}, {-r.Below, "stock in the locations below it"},
		{r.CustomerOrders, "customers' orders"},
		{r.Expiring, "stock that expires"}, {-r.Lost, "sales that are lost before the delivery"},
		{max(0, r.Lost-r.Need()), "more than enough"}, {r.Policy, "to order less often"},
		{-r.Cut, "because " + string(r.Limit)},
		{r.Rounding, "packs and minimum"}, {r.TopUp, "to fill the supplier's order"},
		{item.OrderNow - ownOrder(item), "your change"},
	} {
		const alwaysShown = 4
		figure := format.Number(result.Round(term.quantity))
		if figure != "0" || i < alwaysShown {
			terms = append(terms, [2]string{term.words, figure})
		}
	}
	return append(terms, [2]string{"order", format.Number(item.OrderNow)})
}
