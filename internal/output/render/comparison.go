package render

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/internal/result"
)

// Comparison returns the view of paired tests and clusters.
func Comparison(r *result.Comparison) View {
	best := result.Cheapest(r.Policies)
	answer := recommendation("Best: "+best.Label, best)
	answer.Notes = append(answer.Notes, significanceNote(r, best))

	policies := &Table{Header: []string{"", "label", objectiveName(best), "fill rate", "policy"}}
	for i, p := range r.Policies {
		settings := p.Policy.Name + " " + symbols(p.Policy) + remark(p)
		policies.Add(strconv.Itoa(i+1), p.Label, Estimate(p.Objective), Percent(p.FillRate()), settings)
	}
	rows := [][]string{{
		"first", "second", "difference", "stderr", "low", "high", "correlation", "sign", "first_objective",
		"second_objective", "first_cluster", "second_cluster",
		"p_value", "replications", "correction",
	}}
	find := func(label string) (objective, cluster string) {
		i := slices.IndexFunc(r.Policies, func(p *result.Simulation) bool { return p.Label == label })
		return Exact(r.Policies[i].Objective.Mean), strconv.Itoa(clusterOf(r, label))
	}
	for _, p := range r.Pairs {
		firstObjective, firstCluster := find(p.First)
		secondObjective, secondCluster := find(p.Second)
		rows = append(rows, []string{
			p.First, p.Second, Exact(p.Difference.Mean), Exact(p.Difference.StdErr), Exact(p.Interval[0]),
			Exact(p.Interval[1]), optional(p.Correlation, Exact),
			string(p.Sign), firstObjective, secondObjective, firstCluster, secondCluster,
			optional(p.PValue, Exact), strconv.Itoa(best.Run.Replications), r.Correction,
		})
	}
	return View{r, Document{
		answer, {Heading: "The policies", Table: policies, Notes: []string{symbolKey}},
		pairSection("Paired differences", r), matrixSection("Row against column", r),
		clusterSection("Ward's clusters", r),
		{Text: []string{method(best.Run, "shared ")}},
	}, rows}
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
			rows[n+1] = append(rows[n+1], Exact(objective))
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
func pairSection(heading string, r *result.Comparison) Section {
	section := Section{Heading: heading, Table: &Table{Header: []string{
		"first", "second", "first - second", "from", "to", "correlation",
	}}}
	best := result.Cheapest(r.Policies).Label
	for _, p := range r.Pairs {
		if len(r.Policies) <= fewPolicies || p.First == best || p.Second == best {
			low, high := Figure(p.Interval[0]), Figure(p.Interval[1])
			if r.Policies[0].Run.Replications == 1 { // there is no interval
				low, high = "", ""
			}
			correlation := optional(p.Correlation, func(x float64) string { return fixed(x, 2) })
			section.Table.Add(p.First, p.Second, Figure(p.Difference.Mean), low, high, correlation)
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

func matrixSection(heading string, r *result.Comparison) Section {
	table := &Table{Header: []string{"", ""}, Signs: true}
	for i, p := range r.Policies {
		table.Header = append(table.Header, strconv.Itoa(i+1))
		row := []string{strconv.Itoa(i + 1), p.Label}
		for _, sign := range r.Matrix[i] {
			row = append(row, signSymbol(sign))
		}
		table.Add(row...)
	}
	return Section{Heading: heading, Table: table, Notes: []string{
		"+ means that the row costs more, - less, and ? is inconclusive. " + confidence(r),
	}}
}

func clusterSection(heading string, r *result.Comparison) Section {
	table := &Table{}
	for i, cluster := range r.Clusters {
		table.Add(strconv.Itoa(i+1), strings.Join(cluster, ", "))
	}
	section := Section{Heading: heading, Table: table}
	mostStandAlone := 4*len(r.Clusters) > 3*len(r.Policies)
	if len(r.Policies) > 4 && mostStandAlone {
		section.Notes = []string{"Most stand alone; --clusters N cuts the tree into fewer."}
	}
	return section
}
