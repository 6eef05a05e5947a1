package planview

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// PlacedOrders returns the view of some placed orders. Its records have a row for each line.
func PlacedOrders(heading string, orders []result.PlacedOrder) render.View {
	records := [][]string{{
		"number", "supplier", "placed_on", "item", "supplier_item_code", "quantity", "price", "due", "standing",
	}}
	for _, order := range orders {
		for _, line := range order.Lines {
			records = append(records, format.Record(order.Number, order.Supplier, order.PlacedOn, line.Item,
				line.SupplierCode, line.Quantity, line.Price, line.Due, cmp.Or(order.Closed, line.Standing)))
		}
	}
	section := render.Section{Heading: fmt.Sprintf("%s: %d", heading, len(orders)), Table: placedTable(orders)}
	value := map[string]any{"orders": append([]result.PlacedOrder{}, orders...)}
	return render.View{Value: value, Document: render.Document{section}, Records: records}
}

func placedTable(orders []result.PlacedOrder) *render.Table {
	if len(orders) == 0 {
		return nil
	}
	table := &render.Table{Header: []string{"number", "supplier", "placed", "due", "items", "value", "standing"}}
	for _, order := range orders {
		table.Add(order.Number, order.Supplier, order.PlacedOn, order.Due(), format.Count(len(order.Lines)),
			format.MoneyOrBlank(order.Value()), string(order.Standing()))
	}
	table.DropEmptyColumns()
	return table
}

func lateOrders(r *result.Plan) render.Section {
	if len(r.Late) == 0 {
		return render.Section{}
	}
	heading := "Late: " + format.Counted(len(r.Late), "order")
	return render.Section{Heading: heading, Table: placedTable(r.Late), Notes: []string{
		"Unless the open orders list it, a late order no longer counts, so its items may be ordered again.",
	}}
}

// Review returns the section on how the last plan of an earlier day has turned out, which is empty without one.
func Review(r *result.Plan, to Audience) render.Section {
	review := r.Review
	if review == nil {
		return render.Section{}
	}
	section := render.Section{Heading: "Since the plan for " + review.Since}
	if review.Sold > 0 {
		section.Text = append(section.Text, fmt.Sprintf(
			"In %s, %s units sold against a forecast of %s. Item by item, the forecast was off by %s of the sales.",
			format.Counted(review.Periods, r.Period), format.Fixed(review.Sold, 0), format.Fixed(review.Forecast, 0),
			format.Percent(review.Missed/review.Sold)))
	}
	if review.Selling > 0 {
		text := fmt.Sprintf("Of the %s that were expected to sell, %s are in stock today.",
			items(review.Selling), format.Percent(1-float64(review.OutOfStock)/float64(review.Selling)))
		if review.OutOfStock > 0 {
			text += fmt.Sprintf(" That plan foresaw %s of the %s that ran out.", format.Count(review.Foreseen),
				format.Count(review.OutOfStock))
		}
		if review.Owed > 0 {
			text += " Customers are owed " + format.Number(review.Owed) + " units."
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
	section.Table = &render.Table{Header: []string{"item", "description", "order then", "order now", "why"}}
	for _, change := range review.Changes[:min(to.Listed, len(review.Changes))] {
		section.Table.Add(change.Item, change.Description, format.Number(change.OrderBefore),
			format.Number(change.OrderNow),
			strings.Join(change.Why, "; "))
	}
	section.Table.DropEmptyColumns()
	if len(review.Changes) > to.Listed {
		section.Notes = []string{"These changed most in value, of " + items(len(review.Changes)) + "."}
	}
	return section
}
