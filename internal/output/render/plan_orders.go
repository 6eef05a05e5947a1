package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/result"
)

// today returns the sections on today's stock, if the plan was given any.
func today(r *result.Plan, to Audience) Document {
	if r.Today == "" {
		return nil
	}
	return slices.Concat(purchaseOrders(r, to), transfers(r, to),
		Document{spendLimit(r, to), lateOrders(r), Review(r, to), tooLate(r, to), surplus(r, to)})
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
		return "hurry " + Setting(today.Hurry.Quantity) + " on order"
	}
	return fmt.Sprintf("hurry %s due %s", Setting(today.Hurry.Quantity), today.Hurry.Due)
}

// toOrder returns the items that have an order today, the most urgent first.
func toOrder(r *result.Plan) []result.PlannedItem {
	return withStock(r, func(today *result.Today) bool { return today.OrderNow > 0 })
}

// dropEmptyColumns removes the columns for which the files gave nothing.
func (t *Table) dropEmptyColumns() {
	for column := len(t.Header) - 1; column >= 0; column-- {
		if slices.ContainsFunc(t.Rows, func(row []string) bool { return row[column] != "" }) {
			continue
		}
		t.Header = slices.Delete(t.Header, column, column+1)
		for i, row := range t.Rows {
			t.Rows[i] = slices.Delete(row, column, column+1)
		}
	}
}

func money(amount float64) string { return fixed(amount, 2) }

// Money writes an amount in cents. It is empty for nil.
func Money(amount *float64) string { return optional(amount, money) }

// Price writes money in cents, or with the further decimals that a cheap unit's price has. It is empty for nil.
func Price(amount *float64) string {
	const mostDecimals, spareDecimals = 5, 3
	text := optional(amount, func(amount float64) string { return fixed(amount, mostDecimals) })
	for range spareDecimals {
		text = strings.TrimSuffix(text, "0")
	}
	return text
}

func orZero(amount *float64) float64 {
	if amount == nil {
		return 0
	}
	return *amount
}

func tooLate(r *result.Plan, to Audience) Section {
	late := withStock(r, func(today *result.Today) bool { return today.TooLate })
	if len(late) == 0 {
		return Section{}
	}
	table := &Table{Header: []string{"item", "supplier", "runs out", r.Period + "s left", "lead time"}}
	for _, item := range late {
		table.Add(item.Item, item.Supplier, runsOut(item.Today), fixed(*item.RunsOutIn, 1), fixed(item.LeadTime, 1))
	}
	table.dropEmptyColumns()
	note := "Hurry these orders, move stock from elsewhere, or warn the customers."
	awaitsSale := func(item result.PlannedItem) bool { return item.OnHand == 0 && *item.RunsOutIn > 0 }
	if slices.ContainsFunc(late, awaitsSale) {
		note += " An item without stock counts as running out once a sale is expected to be missed."
	}
	return shortened(Section{
		Heading: "Running out before a new order can arrive: " + items(len(late)), Table: table, Notes: []string{note},
	}, to)
}

func surplus(r *result.Plan, to Audience) Section {
	idle := withStock(r, func(today *result.Today) bool { return today.Surplus > 0 })
	if len(idle) == 0 {
		return Section{}
	}
	value := func(item result.PlannedItem) float64 { return orZero(item.SurplusValue) }
	slices.SortStableFunc(idle, func(a, b result.PlannedItem) int {
		return cmp.Or(cmp.Compare(value(b), value(a)), cmp.Compare(b.Surplus, a.Surplus))
	})
	table := &Table{Header: []string{"item", "on hand", "beyond need", "value"}}
	total := 0.0
	for _, item := range idle {
		table.Add(item.Item, Setting(item.OnHand), Setting(item.Surplus), optional(item.SurplusValue, money))
		total += value(item)
	}
	table.dropEmptyColumns()
	heading := "Stock far beyond need: " + items(len(idle))
	if total > 0 {
		heading += ", worth " + money(total)
	}
	return shortened(Section{Heading: heading, Table: table, Notes: []string{
		"It is the stock above the item's upper level, where half a year's demand would not use that up.",
	}}, to)
}
