package scenario

import (
	"github.com/restock-sim/restock/core/inventory"
)

// pointKeys are those of a single item, and of each stock point of a network.
func pointKeys() keys {
	return keys{
		"demand": defined("demand").means("The demand of one period: " +
			"a number, a distribution, a sequence or a history. Or continuous demand: arrivals and size."),
		"lead_time": defined("lead_time").means("The periods from placing an order to receiving it: " +
			"a number, a distribution or a history of purchase orders."),
		"costs": defined("costs").means("The cost rates. Each is a number, or an expression over the constants. " +
			"One that is left out is 0."),
		"rules": defined("rules").means("How the stock point works."),
		"initial_stock": anyText().means(
			"The net stock at the start, which may be negative, or an expression over the policy's parameters. " +
				"By default the mean demand of a lead time and one period."),
		"initial_orders": defined("initial_orders").means("The orders that are on their way at the start."),
		"terms":          defined("terms").means("Costs and measures of your own, by name."),
		"constraints": listOf(anyText(), 0, 0).means(
			"Comparisons that must hold between expected values, such as fill_rate >= 0.98."),
		"policy": defined("policy").means("The policy to simulate or optimize. " +
			"Without one, `restock optimize` tries those under policies, or else every policy."),
		"expedite": defined("expedite").means("A second, faster supplier, whose policy reviews first."),
	}
}

func initialOrdersShape() shape {
	return listOf(sectionOf(keys{
		"quantity": amount().means("The quantity that is on its way."),
		"due":      amount().means("The period for which it arrives, from 0 at the start of the warm-up."),
	}, "quantity", "due"), 0, 0)
}

func networkShape() shape {
	point := sectionOf(pointKeys().and(keys{
		"supplier": anyText().means(
			"The stock point that supplies this one, or one of the suppliers. Without it, it buys outside."),
		"components": entriesOf(amount()).means(
			"In place of a supplier: the quantity of each of these stock points that one unit is made of."),
		"same_as": anyText().means("A stock point whose keys this one takes, unless it has its own, " +
			"and whose policy and parameters it shares."),
	}))
	point.Type = []string{"object"}
	point.AnyOf = []shape{{Required: []string{"lead_time"}}, {Required: []string{"same_as"}}}
	points := entriesOf(point.means("A stock point. One that supplies others needs no demand."))
	points.MaxProperties = inventory.MaxPoints
	return points
}

func suppliersShape() shape {
	suppliers := entriesOf(sectionOf(keys{
		"costs": sectionOf(keys{
			"order": rate().means("Charged once in a period in which any of its points orders, or for each truck."),
		}).means("The supplier's cost rates."),
		"truck": limit().means("The units that one truck takes."),
	}).means("A supplier that always has stock."))
	suppliers.MaxProperties = inventory.MaxPoints
	return suppliers
}

func expediteShape() shape {
	return sectionOf(keys{
		"lead_time": defined("lead_time").means("The second supplier's lead time."),
		"costs": sectionOf(keys{
			"order": rate().means("Charged once for each order with the second supplier."),
			"unit":  rate().means("Charged for each unit ordered from it, in place of the main supplier's."),
		}).means("The second supplier's cost rates."),
		"policy": defined("policy").means("The policy that orders from the second supplier."),
	}, "lead_time")
}

func costsShape() shape {
	return sectionOf(keys{
		"order":     rate().means("Charged once for each order, when it is placed."),
		"unit":      rate().means("Charged for each unit ordered, when the order is placed."),
		"review":    rate().means("Charged for each periodic review, with or without an order."),
		"holding":   rate().means("Charged for each unit on hand, each period."),
		"backorder": rate().means("Charged for each unit that a customer waits for, each period."),
		"shortage": rate().means(
			"Charged once for each unit that is not served on demand, whether backordered or lost."),
		"waste":   rate().means("Charged for each unit that is thrown away at the end of its shelf life."),
		"transit": rate().means("Charged for each unit that has been shipped and has not arrived, each period."),
	})
}

func rulesShape() shape {
	return sectionOf(keys{
		"unmet":     setting("backorder", "lost").means("What becomes of demand that stock cannot serve."),
		"crossover": boolean(true).means("Whether an order may arrive before one that was placed earlier."),
		"lead_time_per": setting("order", "unit").means(
			"Whether an order arrives whole, or each of its units draws a lead time of its own."),
		"decide_on": setting("position", "net", "on_hand", "echelon").means("The level that the policy is shown. " +
			"Net stock is on hand minus backlog, and the position adds what is on order. " +
			"The echelon adds the positions of all the stock points below."),
		"review": setting("after_receipts", "before_receipts").means(
			"Whether the policy reviews after or before the period's receipts arrive."),
		"order_delay": amount().byDefault(0).means(
			"Time added to every lead time. It is whole under per-period demand."),
		"min_order": either(amount(), word("none")).means("A positive order is raised to this quantity."),
		"max_order": limit().means("The most that can be ordered in a period. The rest of an order is dropped."),
		"pack_size": either(amount(), word("none")).means("An order is rounded to whole packs of this size."),
		"pack_rounding": setting("up", "nearest", "down").means(
			"How an order is rounded to packs. It never becomes none."),
		"shelf_life": either(steps(), word("none")).means(
			"The periods in which a unit can be sold, that of its arrival included."),
		"issue": setting("oldest", "freshest").means("Which units customers take first, under a shelf life."),
		"outage": sectionOf(keys{
			"start": numberFrom(0, 1).means("The chance that a working supplier fails in a period."),
			"end":   numberFrom(0, 1).means("The chance that a failed supplier recovers in a period."),
		}, "start", "end").means("While the main supplier is down, the policy's orders are dropped."),
		"allocation": setting("proportional", "largest").means(
			"How a stock point that is short shares its stock among those that it supplies."),
	})
}
