// Command generate prints docs/reference/variables.md, the names that expressions can use.
package main

import (
	"fmt"
	"strings"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/plugins/policies/expression"
)

func main() { fmt.Print(page()) }

func page() string {
	var text strings.Builder
	text.WriteString("# Variables and functions\n\n`make generate` writes this page from the code. " +
		"[The guide](../guides/expressions.md) explains their use.\n")
	table := func(heading, remark string, rows []inventory.Variable) {
		fmt.Fprintf(&text, "\n## %s\n\n%s\n\n| name | meaning |\n|---|---|\n", heading, remark)
		for _, row := range rows {
			fmt.Fprintf(&text, "| `%s` | %s |\n", row.Name, row.Meaning)
		}
	}
	table("A run", "For `objective`, `constraints` and `per_run`. These are also the terms and metrics of a result. "+
		"Costs and flows are per period.",
		new(inventory.Model).Columns())
	table("A run, under some rules",
		"These are there only with the rule that they measure: see [the rules](rules.md).",
		inventory.ExtraVariables())
	table("A period", "For `per_period`.", inventory.PeriodVariables())
	table("An order", "For `per_order`.", inventory.OrderVariables())
	table("A review", "For the policy `expression`, besides `open_orders`.",
		append(expression.Variables(), expression.Functions()...))
	var functions []inventory.Variable
	for _, function := range dsl.Functions() {
		functions = append(functions, inventory.Variable{Name: function.Usage, Meaning: function.Meaning})
	}
	table("Functions", "The operators are `+ - * / % ^`, the comparisons, `and`, `or`, `not` and `condition ? a : b`.",
		functions)
	return text.String()
}
