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

// purchaseOrders returns the sections on what to buy today: the suppliers, the most urgent first, and each one's lines.
// Where no item names a supplier, the first section has the lines.
func purchaseOrders(r *result.Plan, to Audience) render.Document {
	orders := r.Purchases(withStock(r, func(today *result.Today) bool { return today.OrderNow > 0 }))
	lines := 0
	for _, order := range orders {
		lines += len(order.Lines)
	}
	day := cmp.Or(r.Date, r.Today)
	lead := render.Section{Heading: fmt.Sprintf("Order now, for %s: %s", day, items(lines))}
	var rest render.Document
	switch {
	case len(orders) == 0 && r.Transfers != nil:
		lead.Heading = "Nothing to buy now, for " + day
	case len(orders) == 0:
		lead.Heading = "Nothing to order now, for " + day
	case len(orders) == 1 && orders[0].Supplier == "":
		own := orderLines(orders[0], to)
		lead.Table, lead.Notes = own.Table, own.Notes
	default:
		lead = to.list(lead.Heading, supplierTable(orders))
		for _, order := range orders[:len(lead.Table.Rows)] {
			rest = append(rest, orderLines(order, to))
		}
	}
	lead.Notes = slices.Concat(totalValue(orders), lead.Notes, orderNotes(r, lines))
	return slices.Concat(render.Document{lead}, rest, render.Document{heldBack(r, to)})
}

const noSupplier = "(no supplier)"

func supplierTable(orders []result.PurchaseOrder) *render.Table {
	table := &render.Table{Header: []string{"supplier", "items", "value", "minimum", "freight", "load", "arrives"}}
	for _, order := range orders {
		table.Add(cmp.Or(order.Supplier, noSupplier), format.Count(len(order.Lines)), format.MoneyOrBlank(order.Value),
			unlessZero(order.Terms.MinimumValue, format.Money), unlessZero(order.Freight, format.Money), loadOf(order),
			order.ArrivesOn)
	}
	return table
}

func unlessZero(value float64, write func(float64) string) string {
	if value == 0 {
		return ""
	}
	return write(value)
}

// loadOf says how large an order is: in trucks if its supplier has those, and else by its volume or its weight.
func loadOf(order result.PurchaseOrder) string {
	trucks := order.Terms.WholeTrucks(order.Load)
	switch {
	case order.Trucks > 0:
		return fmt.Sprintf("%s, %.0f%% full", format.Counted(int(trucks), "truck"), 100*order.Trucks/trucks)
	case order.Load.Volume > 0:
		return "volume " + format.Figure(order.Load.Volume)
	case order.Load.Weight > 0:
		return "weight " + format.Figure(order.Load.Weight)
	}
	return ""
}

func totalValue(orders []result.PurchaseOrder) []string {
	total, unpriced := 0.0, 0
	for _, order := range orders {
		total += orZero(order.Value)
		unpriced += order.Unpriced
	}
	switch {
	case total == 0:
		return nil
	case unpriced > 0:
		return []string{"In all they are worth " + format.Money(total) + ", without " + items(unpriced) +
			" with no price."}
	}
	return []string{"In all they are worth " + format.Money(total) + "."}
}

func orderNotes(r *result.Plan, lines int) (notes []string) {
	if lines > 0 {
		notes = append(notes,
			"The most at risk come first. An item runs out then if it sells as forecast and is not ordered.")
	}
	if unknown := r.Planned - len(withStock(r, func(*result.Today) bool { return true })); unknown > 0 {
		notes = append(notes, "Without a figure for their stock, and so without an order: "+items(unknown)+".")
	}
	return notes
}

func orderLines(order result.PurchaseOrder, to Audience) render.Section {
	table := &render.Table{Header: []string{
		"item", "description", "order", "top-up", "value", "free", "on order", "runs out", "arrives", "or instead",
	}}
	arrivals := map[string]bool{}
	var isHurried, isToppedUp bool
	for _, line := range order.Lines {
		arrivals[line.Planned.ArrivesOn] = true
		isHurried = isHurried || line.Planned.Hurry != nil
		isToppedUp = isToppedUp || line.TopUp > 0
	}
	const longestDescription = 28
	for _, line := range order.Lines {
		today := line.Planned.Today
		arrives := today.ArrivesOn
		if len(arrivals) == 1 && order.Supplier != "" {
			arrives = "" // the list of suppliers has it
		}
		table.Add(line.Item, format.Abridged(line.Description, longestDescription),
			format.Number(line.Quantity),
			unlessZero(line.TopUp, format.Number), format.MoneyOrBlank(line.Value), format.Number(today.Free()),
			format.Number(today.OnOrder), runsOut(today), arrives, hurry(today))
	}
	var notes []string
	if isToppedUp {
		notes = append(notes, "The top-ups "+purposeOfTopUps(order)+", with what will be needed soonest.")
	}
	if isHurried {
		notes = append(notes, "An open order that is hurried must arrive as soon as the new one would.")
	}
	return to.list("From "+cmp.Or(order.Supplier, noSupplier), table, notes...)
}

func purposeOfTopUps(order result.PurchaseOrder) string {
	needed := orZero(order.Value)
	for _, line := range order.Lines {
		needed -= line.TopUp * orZero(line.Price)
	}
	if needed < order.Terms.MinimumValue {
		return "bring the order to its minimum of " + format.Money(order.Terms.MinimumValue)
	}
	return "fill the truck"
}

// heldBack lists the suppliers that get no order today, although some of their items are below their levels.
func heldBack(r *result.Plan, to Audience) render.Section {
	isHeld := func(today *result.Today) bool {
		return today.OrderNow == 0 && today.Reason != nil && today.Reason.Limit.HoldsAllBack()
	}
	table := &render.Table{Header: []string{"supplier", "items below their levels", "first runs out", "why"}}
	counts := map[string]int{}
	firsts := map[string]*result.Today{}
	var names []string
	for _, item := range withStock(r, isHeld) {
		name := cmp.Or(item.Supplier, noSupplier)
		if counts[name] == 0 {
			names = append(names, name)
		}
		counts[name]++
		never := new(math.Inf(1))
		if first := firsts[name]; first == nil || *cmp.Or(item.RunsOutIn, never) < *cmp.Or(first.RunsOutIn, never) {
			firsts[name] = item.Today
		}
	}
	for _, name := range names {
		why := string(firsts[name].Reason.Limit)
		if next := firsts[name].NextOrderOn; next != "" {
			why += "; the next day is " + next
		}
		table.Add(name, format.Count(counts[name]), runsOut(firsts[name]), why)
	}
	return to.list("Not today", table)
}
