package scenario

import (
	"encoding/json"
	"io"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

// WriteSchema writes the JSON Schema of a scenario, for editors. It leaves to the parser what takes an
// expression, a plugin, another file or two values to judge, and it asks for each value's plain spelling.
func WriteSchema(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(scenarioShape())
}

func scenarioShape() shape {
	s := sectionOf(keys{
		"$schema": shape{}.means("Where an editor finds this schema. Restock ignores it."),
		"demand": demandShape().means("The demand of one period: " +
			"a number, a distribution, a sequence or a history. Or continuous demand: arrivals and size."),
		"lead_time": leadTimeShape().means("The periods from placing an order to receiving it: " +
			"a number, a distribution or a history of purchase orders."),
		"costs": costsShape().means("The cost rates. Each is a number, or an expression over the constants. " +
			"One that is left out is 0."),
		"rules": rulesShape().means("How the stock point works."),
		"initial_stock": anyText().means(
			"The net stock at the start, which may be negative, or an expression over the policy's parameters. " +
				"By default the mean demand of a lead time and one period."),
		"initial_orders": listOf(sectionOf(keys{
			"quantity": amount().means("The quantity that is on its way."),
			"due":      amount().means("The period for which it arrives, from 0 at the start of the warm-up."),
		}, "quantity", "due"), 0, 0).means("The orders that are on their way at the start."),
		"constants": entriesOf(anyText().means("A number, or an expression over the constants before it.")).means(
			"Named numbers for the expressions."),
		"terms": termsShape().means("Costs and measures of your own, by name."),
		"objective": anyText().byDefault("cost").means(
			"The expression whose mean a search minimizes, such as cost + 50 * max(0, 0.95 - fill_rate)."),
		"constraints": listOf(anyText(), 0, 0).means(
			"Comparisons that must hold between expected values, such as fill_rate >= 0.98."),
		"policy": defined("policy").means("The policy to simulate or optimize. " +
			"Without one, `restock optimize` tries those under policies, or else every policy."),
		"policies": listOf(defined("policy"), 0, maxPolicies).means(
			"The policies that `restock compare` compares. Without a policy, `restock optimize` searches them."),
		"search":  searchShape().means("How `restock optimize` and `restock study` search."),
		"compare": compareShape().means("How `restock compare` and `restock study` test and cluster."),
		"study":   studyShape().means("What `restock study` repeats, and what it shows beside its results."),
		"run":     runShape().means("The length and number of the simulated runs."),
	}, "demand", "lead_time")
	s.AnyOf = []shape{{Required: []string{"costs"}}, {Required: []string{"objective"}}, {Required: []string{"terms"}}}
	s.Draft, s.Title = "http://json-schema.org/draft-07/schema#", "Restock scenario"
	s.Definitions = keys{
		"distribution": distributionShape(nil),
		"policy":       either(componentName(), sectionOf(policyKeys(), "name")),
	}
	return s.means("One item, and what to do with it. A period is any unit of time, the same in every figure.")
}

func anyNumber() shape { return numberFrom(-random.MaxMagnitude, random.MaxMagnitude) }

func amount() shape { return numberFrom(0, random.MaxMagnitude) }

func steps() shape { return wholeFrom(1, inventory.MaxSteps) }

func costsShape() shape {
	rate := either(amount(), shape{Type: []string{"string"}})
	return sectionOf(keys{
		"order":     rate.means("Charged once for each order, when it is placed."),
		"unit":      rate.means("Charged for each unit ordered, when the order is placed."),
		"review":    rate.means("Charged for each periodic review, with or without an order."),
		"holding":   rate.means("Charged for each unit on hand, each period."),
		"backorder": rate.means("Charged for each unit that a customer waits for, each period."),
		"shortage": rate.means(
			"Charged once for each unit that is not served on demand, whether backordered or lost."),
	})
}

func rulesShape() shape {
	return sectionOf(keys{
		"unmet":     setting("backorder", "lost").means("What becomes of demand that stock cannot serve."),
		"crossover": boolean(true).means("Whether an order may arrive before one that was placed earlier."),
		"decide_on": setting("position", "net", "on_hand").means("The level that the policy is shown. " +
			"Net stock is on hand minus backlog, and the position adds what is on order."),
		"review": setting("after_receipts", "before_receipts").means(
			"Whether the policy reviews after or before the period's receipts arrive."),
		"order_delay": amount().byDefault(0).means(
			"Time added to every lead time. It is whole under per-period demand."),
		"min_order": either(amount(), word("none")).means("A positive order is raised to this quantity."),
		"pack_size": either(amount(), word("none")).means("An order is rounded to whole packs of this size."),
		"pack_rounding": setting("up", "nearest", "down").means(
			"How an order is rounded to packs. It never becomes none."),
	})
}

func termsShape() shape {
	term := sectionOf(keys{
		"per_period": anyText().means(
			"The cost of one period, as an expression over its closing stock, such as 0.15 * max(0, on_hand - 400)."),
		"per_order": anyText().means("The cost of one order, as an expression such as 80 * ceil(quantity / 600)."),
		"per_run": anyText().means("A cost per period for a whole replication, over the run's variables, " +
			"the terms before it and the policy's parameters."),
		"every": steps().byDefault(1).means(
			"Evaluates per_period once in so many periods, on their totals and the closing stock."),
		"in_cost": boolean(true).means("With false, the term is reported among the metrics and left out of the cost."),
	})
	term.Type = []string{"object"}
	term.OneOf = []shape{
		{Required: []string{"per_period"}}, {Required: []string{"per_order"}}, {Required: []string{"per_run"}},
	}
	term.Dependencies = map[string][]string{"every": {"per_period"}}
	terms := entriesOf(term.means("A term, with exactly one of per_period, per_order and per_run."))
	terms.MaxProperties = maxTerms
	return terms
}

func runShape() shape {
	return sectionOf(keys{
		"periods": steps().means("The periods that count in each replication. " +
			"By default 10,000 periods or customers, or 200 order cycles if that is more."),
		"warmup": wholeFrom(0, inventory.MaxSteps).means(
			"The periods before those that count. By default 100, or more for a long lead time or cycle."),
		"replications": wholeFrom(1, maxReplications).means(
			"The independent runs behind an estimate. By default 100, or 1 if nothing is random."),
		"seed": shape{Type: []string{"integer"}, Default: 1}.means("The seed of the random numbers."),
	})
}
