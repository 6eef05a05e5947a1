package planview

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// today returns the sections on today's stock, if the plan was given any.
func today(r *result.Plan, to Audience) render.Document {
	if r.Today == "" {
		return nil
	}
	return slices.Concat(purchaseOrders(r, to), transfers(r, to),
		render.Document{spendLimit(r, to), lateOrders(r), review(r, to), tooLate(r, to), surplus(r, to)})
}

// withStock returns the items with a stock figure that meet a condition, the most urgent first. That is the one with
// the most money at risk or, unless all have a price, the most demand. Items that have long been silent come last.
func withStock(r *result.Plan, meets func(*result.Today) bool) (chosen []result.PlannedItem) {
	for _, item := range r.Items {
		if item.Today != nil && meets(item.Today) {
			chosen = append(chosen, item)
		}
	}
	arePriced := !slices.ContainsFunc(chosen, func(item result.PlannedItem) bool { return item.Price == nil })
	risk := func(item result.PlannedItem) float64 {
		switch {
		case item.Dormant:
			return -1
		case arePriced:
			return item.AtRisk * *item.Price
		}
		return item.AtRisk
	}
	margin := func(item result.PlannedItem) float64 {
		return *cmp.Or(item.RunsOutIn, new(math.Inf(1))) - item.LeadTime
	}
	slices.SortStableFunc(chosen, func(a, b result.PlannedItem) int {
		return cmp.Or(cmp.Compare(risk(b), risk(a)), cmp.Compare(margin(a), margin(b)))
	})
	return chosen
}

// runsOut returns the day on which an item runs out or, without dates, the period.
func runsOut(today *result.Today) string { return cmp.Or(today.RunsOutOn, today.RunsOut) }

// hurry says which open orders would do in place of today's.
func hurry(today *result.Today) string {
	switch {
	case today.Hurry == nil:
		return ""
	case today.Hurry.Due == "":
		return "hurry " + format.Number(today.Hurry.Quantity) + " on order"
	}
	return fmt.Sprintf("hurry %s due %s", format.Number(today.Hurry.Quantity), today.Hurry.Due)
}

func orZero(amount *float64) float64 {
	if amount == nil {
		return 0
	}
	return *amount
}

func tooLate(r *result.Plan, to Audience) render.Section {
	late := withStock(r, func(today *result.Today) bool { return today.TooLate })
	table := &render.Table{Header: []string{"item", "supplier", "runs out", r.Period + "s left", "lead time"}}
	for _, item := range late {
		table.Add(item.Item, item.Supplier, runsOut(item.Today), format.Fixed(*item.RunsOutIn, 1),
			format.Fixed(item.LeadTime, 1))
	}
	note := "Hurry these orders, move stock from elsewhere, or warn the customers."
	awaitsSale := func(item result.PlannedItem) bool { return item.OnHand == 0 && *item.RunsOutIn > 0 }
	if slices.ContainsFunc(late, awaitsSale) {
		note += " An item without stock counts as running out once a sale is expected to be missed."
	}
	return to.list("Running out before a new order can arrive: "+items(len(late)), table, note)
}

func surplus(r *result.Plan, to Audience) render.Section {
	idle := withStock(r, func(today *result.Today) bool { return today.Surplus > 0 })
	value := func(item result.PlannedItem) float64 { return orZero(item.SurplusValue) }
	slices.SortStableFunc(idle, func(a, b result.PlannedItem) int {
		return cmp.Or(cmp.Compare(value(b), value(a)), cmp.Compare(b.Surplus, a.Surplus))
	})
	table := &render.Table{Header: []string{"item", "on hand", "beyond need", "value"}}
	total := 0.0
	for _, item := range idle {
		table.Add(item.Item, format.Number(item.OnHand), format.Number(item.Surplus),
			format.MoneyOrBlank(item.SurplusValue))
		total += value(item)
	}
	heading := "Stock far beyond need: " + items(len(idle))
	if total > 0 {
		heading += ", worth " + format.Money(total)
	}
	return to.list(heading, table,
		"It is the stock above the item's upper level, where half a year's demand would not use that up.")
}
