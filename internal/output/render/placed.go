package render

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/result"
)

// PlacedOrders returns the view of some placed orders. Its records have a row for each line.
func PlacedOrders(heading string, orders []result.PlacedOrder) View {
	records := [][]string{{
		"number", "supplier", "placed_on", "item", "supplier_item_code", "quantity", "price", "due", "standing",
	}}
	for _, order := range orders {
		for _, line := range order.Lines {
			records = append(records, []string{
				order.Number, order.Supplier, order.PlacedOn, line.Item, line.SupplierCode, Exact(line.Quantity),
				optional(line.Price, Exact), line.Due, string(cmp.Or(order.Closed, line.Standing)),
			})
		}
	}
	section := Section{Heading: fmt.Sprintf("%s: %d", heading, len(orders)), Table: placedTable(orders)}
	return View{map[string]any{"orders": append([]result.PlacedOrder{}, orders...)}, Document{section}, records}
}

func placedTable(orders []result.PlacedOrder) *Table {
	if len(orders) == 0 {
		return nil
	}
	table := &Table{Header: []string{"number", "supplier", "placed", "due", "items", "value", "standing"}}
	for _, order := range orders {
		table.Add(order.Number, order.Supplier, order.PlacedOn, order.Due(), Count(len(order.Lines)),
			optional(order.Value(), money), string(order.Standing()))
	}
	table.dropEmptyColumns()
	return table
}

func lateOrders(r *result.Plan) Section {
	if len(r.Late) == 0 {
		return Section{}
	}
	heading := "Late: " + reading.Counted(len(r.Late), "order")
	return Section{Heading: heading, Table: placedTable(r.Late), Notes: []string{
		"Unless the open orders list it, a late order no longer counts, so its items may be ordered again.",
	}}
}

// Review returns the section on how the last plan of an earlier day has turned out, which is empty without one.
func Review(r *result.Plan, to Audience) Section {
	review := r.Review
	if review == nil {
		return Section{}
	}
	section := Section{Heading: "Since the plan for " + review.Since}
	if review.Sold > 0 {
		section.Text = append(section.Text, fmt.Sprintf(
			"In %s, %s units sold against a forecast of %s. Item by item, the forecast was off by %s of the sales.",
			reading.Counted(review.Periods, r.Period), fixed(review.Sold, 0), fixed(review.Forecast, 0),
			Percent(review.Missed/review.Sold)))
	}
	if review.Selling > 0 {
		text := fmt.Sprintf("Of the %s that were expected to sell, %s are in stock today.",
			items(review.Selling), Percent(1-float64(review.OutOfStock)/float64(review.Selling)))
		if review.OutOfStock > 0 {
			text += fmt.Sprintf(" That plan foresaw %s of the %s that ran out.", Count(review.Foreseen),
				Count(review.OutOfStock))
		}
		if review.Owed > 0 {
			text += " Customers are owed " + Setting(review.Owed) + " units."
		}
		section.Text = append(section.Text, text)
	}
	for _, change := range review.Settings {
		section.Text = append(section.Text, fmt.Sprintf("%s went from %s to %s.",
			to.Setting(change.Name, ""), cmp.Or(change.Before, "nothing"), cmp.Or(change.Now, "nothing")))
	}
	if len(review.Changes) == 0 {
		section.Text = append(section.Text, "No item's sales, forecast or terms have changed more than is usual.")
		return section
	}
	section.Table = &Table{Header: []string{"item", "description", "order then", "order now", "why"}}
	for _, change := range review.Changes[:min(to.Listed, len(review.Changes))] {
		section.Table.Add(change.Item, change.Description, Setting(change.OrderBefore), Setting(change.OrderNow),
			strings.Join(change.Why, "; "))
	}
	section.Table.dropEmptyColumns()
	if len(review.Changes) > to.Listed {
		section.Notes = []string{"These changed most in value, of " + items(len(review.Changes)) + "."}
	}
	return section
}
