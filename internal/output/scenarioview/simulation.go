// Package scenarioview owns the words, tables and records of the commands that run a scenario.
package scenarioview

import (
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// Simulation returns the view of one policy's cost and service.
func Simulation(r *result.Simulation) render.View {
	document := append(render.Document{policySection("Policy: "+r.Policy.Name, r), headline(r)}, details(r)...)
	document = append(document, render.Section{Text: []string{method(r.Run, "")}})
	return render.View{Value: r, Document: document, Records: records(r)}
}

func policySection(heading string, r *result.Simulation) render.Section {
	if r.StockPoints != nil {
		return networkSection(heading, r)
	}
	table := &render.Table{}
	for _, param := range r.Policy.Params {
		table.Add(param.Name, format.Number(param.Value))
	}
	section := render.Section{Heading: heading, Table: table}
	if formula := r.Policy.Options["order"]; formula != "" {
		section.Text = []string{"orders " + formula}
	}
	if r.Expedite != nil {
		section.Text = append(section.Text, "The second supplier's policy is "+r.Expedite.Policy.Name+".")
	}
	return section
}

func headline(r *result.Simulation) render.Section {
	table := &render.Table{}
	table.Add("cost a period", format.Estimate(r.Cost))
	if r.Formula != "" {
		table.Add("objective", format.Estimate(r.Objective), r.Formula)
	}
	table.Add("fill rate", format.Share(r.Metrics.Get("fill_rate")))
	table.Add("cycle service level", format.Share(r.Metrics.Get("cycle_service_level")))
	constraints, notes := constraintsToShow(r.Constraints)
	for _, c := range constraints {
		table.Add(c.Constraint, format.Estimate(c.Estimate), string(c.Status))
	}
	section := render.Section{Heading: "Cost and service", Table: table, Notes: notes}
	if r.Diverging {
		section.Notes = append(section.Notes,
			"This policy diverges: its backlog or stock grows without bound, so the cost only reflects the length of "+
				"the run.")
	}
	return section
}

// constraintsToShow leaves out some of many constraints, and first those that are met.
func constraintsToShow(all []result.Constraint) (shown []result.Constraint, notes []string) {
	const mostShown = 20
	if len(all) <= mostShown {
		return all, nil
	}
	byDoubt := []result.Status{result.Violated, result.Borderline, result.Met}
	shown = slices.SortedStableFunc(slices.Values(all), func(a, b result.Constraint) int {
		return slices.Index(byDoubt, a.Status) - slices.Index(byDoubt, b.Status)
	})
	note := "%d more constraints stand no worse than the last of these; --format json has them all."
	return shown[:mostShown], []string{fmt.Sprintf(note, len(all)-mostShown)}
}

func details(r *result.Simulation) render.Document {
	terms := &render.Table{}
	for _, term := range r.Terms {
		if term.Value.Mean != 0 && r.Cost.Mean > 0 {
			terms.Add(term.Name, format.Estimate(term.Value), format.Percent(term.Value.Mean/r.Cost.Mean))
		} else if term.Value.Mean != 0 {
			terms.Add(term.Name, format.Estimate(term.Value))
		}
	}
	metrics := &render.Table{}
	for _, row := range [][2]string{
		{"on_hand", "mean stock on hand"}, {"backlog", "mean backlog"}, {"on_order", "mean on order"},
		{"no_backlog_share", "periods without backlog"}, {"orders", "orders a period"},
		{"lead_time", "realised lead time"}, {"overtaken_share", "orders overtaken"},
	} {
		if value := r.Metrics.Get(row[0]); row[0] == "no_backlog_share" || row[0] == "overtaken_share" {
			metrics.Add(row[1], format.Share(value))
		} else {
			metrics.Add(row[1], format.Estimate(value))
		}
	}
	builtIn := inventory.Names(new(inventory.Model).Columns())
	for _, metric := range r.Metrics {
		if !slices.Contains(builtIn, metric.Name) {
			metrics.Add(extraMetric(r, metric))
		}
	}
	document := render.Document{{Heading: "Cost by term", Table: terms}, {Heading: "Stock and orders", Table: metrics}}
	if len(terms.Rows) == 0 {
		return document[1:]
	}
	return document
}

// extraMetric returns the cells of a metric that only some scenarios have. Most are the user's own terms.
func extraMetric(r *result.Simulation, metric result.Entry[stats.Estimate]) (name, value string) {
	label, known := map[string]string{
		"wasted": "thrown away a period", "in_transit": "mean in transit", "owed": "mean owed to other points",
		"expedite_orders": "second supplier's orders a period", "expedited": "its units a period",
		"supplier_orders": "shared orders or trucks a period",
	}[metric.Name]
	hasRule := r.StockPoints != nil || r.Expedite != nil || r.Terms.Has("waste") || r.Terms.Has("transit")
	if known && hasRule {
		return label, format.Estimate(metric.Value)
	}
	return metric.Name, format.Estimate(metric.Value)
}

func method(run result.Run, kind string) string {
	warmup := format.Count(run.Warmup)
	if run.ExtraWarmup > 0 {
		warmup += " to " + format.Count(run.Warmup+run.ExtraWarmup)
	}
	length := format.Counted(run.Periods, "period") + " after a warm-up of " + warmup
	if run.Deterministic {
		return "Nothing is random, so the figures are exact for " + length + "."
	}
	length = fmt.Sprintf("of %s, seed %d.", length, run.Seed)
	if run.Replications == 1 {
		return "From one replication " + length
	}
	return fmt.Sprintf("± is the 95%% confidence interval, from %s %sreplications %s", format.Count(run.Replications),
		kind, length)
}
