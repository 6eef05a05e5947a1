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
	s := sectionOf(pointKeys().and(keys{
		"$schema":      shape{}.means("Where an editor finds this schema. Restock ignores it."),
		"stock_points": networkShape().means("A network: its stock points, by name."),
		"suppliers":    suppliersShape().means("The outside suppliers that stock points share, by name."),
		"constants": entriesOf(anyText().means("A number, or an expression over the constants before it.")).means(
			"Named numbers for the expressions."),
		"objective": anyText().byDefault("cost").means(
			"The expression whose mean a search minimizes, such as cost + 50 * max(0, 0.95 - fill_rate)."),
		"policies": listOf(defined("variant"), 0, maxPolicies).means(
			"The policies that `restock compare` compares. Without a policy, `restock optimize` searches them."),
		"search":  searchShape().means("How `restock optimize` and `restock study` search."),
		"compare": compareShape().means("How `restock compare` and `restock study` test and cluster."),
		"study":   studyShape().means("What `restock study` repeats, and what it shows beside its results."),
		"run":     runShape().means("The length and number of the simulated runs."),
	}))
	item := shape{Required: []string{"demand", "lead_time"}}
	item.AnyOf = []shape{
		{Required: []string{"costs"}}, {Required: []string{"objective"}}, {Required: []string{"terms"}},
	}
	s.Type = []string{"object"}
	s.AnyOf = []shape{item, {Required: []string{"stock_points"}}}
	s.Draft, s.Title = "http://json-schema.org/draft-07/schema#", "Restock scenario"
	s.Definitions = keys{
		"distribution":   distributionShape(nil),
		"policy":         either(componentName(), sectionOf(policyKeys(), "name")),
		"variant":        variantShape(),
		"demand":         demandShape(),
		"lead_time":      leadTimeShape(),
		"costs":          costsShape(),
		"rules":          rulesShape(),
		"initial_orders": initialOrdersShape(),
		"terms":          termsShape(),
		"expedite":       expediteShape(),
	}
	return s.means("One item or a network, and what to do with it. " +
		"A period is any unit of time, the same in every figure.")
}

func rate() shape { return either(amount(), shape{Type: []string{"string"}}) }

func anyNumber() shape { return numberFrom(-random.MaxMagnitude, random.MaxMagnitude) }

func amount() shape { return numberFrom(0, random.MaxMagnitude) }

func positive() shape {
	return shape{Type: []string{"number"}, Above: new(0.0), Maximum: new(random.MaxMagnitude)}
}

func limit() shape { return either(positive(), word("none")) }

func steps() shape { return wholeFrom(1, inventory.MaxSteps) }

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
