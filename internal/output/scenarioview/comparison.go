package scenarioview

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// Comparison returns the view of paired tests and clusters.
func Comparison(r *result.Comparison) render.View {
	best := result.Cheapest(r.Policies)
	answer := recommendation("Best: "+best.Label, best)
	answer.Notes = append(answer.Notes, significanceNote(r, best))

	policies := &render.Table{Header: []string{"", "label", objectiveName(best), "fill rate", "policy"}}
	for i, p := range r.Policies {
		policies.Add(strconv.Itoa(i+1), p.Label, format.Estimate(p.Objective), format.Percent(p.FillRate()),
			described(p))
	}
	rows := [][]string{{
		"first", "second", "difference", "stderr", "low", "high", "correlation", "sign", "first_objective",
		"second_objective", "first_cluster", "second_cluster",
		"p_value", "replications", "correction",
	}}
	objective := func(label string) float64 {
		i := slices.IndexFunc(r.Policies, func(p *result.Simulation) bool { return p.Label == label })
		return r.Policies[i].Objective.Mean
	}
	for _, p := range r.Pairs {
		rows = append(rows, format.Record(p.First, p.Second, p.Difference.Mean, p.Difference.StdErr,
			p.Interval[0], p.Interval[1], p.Correlation, p.Sign, objective(p.First), objective(p.Second),
			clusterOf(r, p.First), clusterOf(r, p.Second), p.PValue, best.Run.Replications, r.Correction))
	}
	document := render.Document{
		answer, {Heading: "The policies", Table: policies, Notes: []string{symbolKey}},
		pairSection("Paired differences", r), matrixSection("Row against column", r),
		clusterSection("Ward's clusters", r),
		{Text: []string{method(best.Run, "shared ")}},
	}
	return render.View{Value: r, Document: document, Records: rows}
}

// Samples returns the records of each policy's objective in each replication.
func Samples(r *result.Comparison) [][]string {
	rows := [][]string{{"replication"}}
	for n := range r.Policies[0].Observations {
		rows = append(rows, []string{strconv.Itoa(n + 1)})
	}
	for _, p := range r.Policies {
		rows[0] = append(rows[0], p.Label)
		for n, objective := range p.Observations {
			rows[n+1] = append(rows[n+1], format.Exact(objective))
		}
	}
	return rows
}

func clusterOf(r *result.Comparison, label string) int {
	return 1 + slices.IndexFunc(r.Clusters, func(cluster []string) bool { return slices.Contains(cluster, label) })
}

func significanceNote(r *result.Comparison, best *result.Simulation) string {
	var tied []string
	for j, sign := range r.Matrix[slices.Index(r.Policies, best)] {
		if sign == result.Inconclusive {
			tied = append(tied, r.Policies[j].Label)
		}
	}
	switch {
	case len(tied) > 0 && best.Run.Deterministic:
		return "It ties with " + strings.Join(tied, ", ") + "."
	case len(tied) > 0:
		return "These replications cannot tell it from " + strings.Join(tied, ", ") + "."
	case best.Run.Deterministic:
		return "Nothing is random, so its difference from each of the others is exact."
	}
	return "Its difference from each of the others is significant."
}

func confidence(r *result.Comparison) string {
	if r.Policies[0].Run.Deterministic {
		return "Nothing is random, so ? is a tie."
	}
	if r.Correction == "none" {
		return "Each pair is tested at 95% by itself; --correction bonferroni makes the tests hold all at once."
	}
	return "With Bonferroni's correction, the tests hold all at once at 95%."
}

// fewPolicies is the most policies whose pairs, 15 of them, all fit on a screen.
const fewPolicies = 6

// pairSection lists every pair of a few policies, or of many, those with the best.
func pairSection(heading string, r *result.Comparison) render.Section {
	section := render.Section{Heading: heading, Table: &render.Table{Header: []string{
		"first", "second", "first - second", "from", "to", "correlation",
	}}}
	best := result.Cheapest(r.Policies).Label
	for _, p := range r.Pairs {
		if len(r.Policies) <= fewPolicies || p.First == best || p.Second == best {
			low, high := format.Figure(p.Interval[0]), format.Figure(p.Interval[1])
			if r.Policies[0].Run.Replications == 1 { // there is no interval
				low, high = "", ""
			}
			correlation := format.OrBlank(p.Correlation, func(x float64) string { return format.Fixed(x, 2) })
			section.Table.Add(p.First, p.Second, format.Figure(p.Difference.Mean), low, high, correlation)
		}
	}
	if len(section.Table.Rows) < len(r.Pairs) {
		section.Notes = []string{fmt.Sprintf("These are the pairs with the best; --format csv gives all %d.",
			len(r.Pairs))}
	}
	return section
}

func signSymbol(sign result.Sign) string {
	return strings.Replace(string(sign), string(result.Inconclusive), "?", 1)
}

// matrix returns a table with a row and a column for each policy.
func matrix(r *result.Comparison, cell func(row, column int) string) *render.Table {
	table := &render.Table{Header: []string{"", ""}, Signs: true}
	for i, p := range r.Policies {
		table.Header = append(table.Header, strconv.Itoa(i+1))
		row := []string{strconv.Itoa(i + 1), p.Label}
		for j := range r.Policies {
			row = append(row, cell(i, j))
		}
		table.Add(row...)
	}
	return table
}

func matrixSection(heading string, r *result.Comparison) render.Section {
	table := matrix(r, func(i, j int) string { return signSymbol(r.Matrix[i][j]) })
	return render.Section{Heading: heading, Table: table, Notes: []string{
		"+ means that the row costs more, - less, and ? is inconclusive. " + confidence(r),
	}}
}

func clusterSection(heading string, r *result.Comparison) render.Section {
	table := &render.Table{}
	for i, cluster := range r.Clusters {
		table.Add(strconv.Itoa(i+1), strings.Join(cluster, ", "))
	}
	section := render.Section{Heading: heading, Table: table}
	mostStandAlone := 4*len(r.Clusters) > 3*len(r.Policies)
	if len(r.Policies) > 4 && mostStandAlone {
		section.Notes = []string{"Most stand alone; --clusters N cuts the tree into fewer."}
	}
	return section
}
