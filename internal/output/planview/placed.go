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

// review returns the section on how the last plan of an earlier day has turned out, which is empty without one.
func review(r *result.Plan, to Audience) render.Section {
	found := r.Review
	if found == nil {
		return render.Section{}
	}
	section := render.Section{Heading: "Since the plan for " + found.Since}
	if found.Sold > 0 {
		section.Text = append(section.Text, fmt.Sprintf(
			"In %s, %s units sold against a forecast of %s. Item by item, the forecast was off by %s of the sales.",
			format.Counted(found.Periods, r.Period), format.Fixed(found.Sold, 0), format.Fixed(found.Forecast, 0),
			format.Percent(found.Missed/found.Sold)))
	}
	if found.Selling > 0 {
		text := fmt.Sprintf("Of the %s that were expected to sell, %s are in stock today.",
			items(found.Selling), format.Percent(1-float64(found.OutOfStock)/float64(found.Selling)))
		if found.OutOfStock > 0 {
			text += fmt.Sprintf(" That plan foresaw %s of the %s that ran out.", format.Count(found.Foreseen),
				format.Count(found.OutOfStock))
		}
		if found.Owed > 0 {
			text += " Customers are owed " + format.Number(found.Owed) + " units."
		}
		section.Text = append(section.Text, text)
	}
	for _, change := range found.Settings {
		section.Text = append(section.Text, fmt.Sprintf("%s went from %s to %s.",
			to.Setting(change.Name, ""), cmp.Or(change.Before, "nothing"), cmp.Or(change.Now, "nothing")))
	}
	if len(found.Changes) == 0 {
		section.Text = append(section.Text, "No item's sales, forecast or terms have changed more than is usual.")
		return section
	}
	section.Table = &render.Table{Header: []string{"item", "description", "order then", "order now", "why"}}
	for _, change := range found.Changes[:min(to.Listed, len(found.Changes))] {
		section.Table.Add(change.Item, change.Description, format.Number(change.OrderBefore),
			format.Number(change.OrderNow), strings.Join(change.Why, "; "))
	}
	section.Table.DropEmptyColumns()
	if len(found.Changes) > to.Listed {
		section.Notes = []string{"These changed most in value, of " + items(len(found.Changes)) + "."}
	}
	return section
}
