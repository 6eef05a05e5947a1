package render

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/internal/result"
)

// Optimization returns the view of a search's result.
func Optimization(r *result.Optimization) View {
	heading := "Best policy: "
	switch {
	case r.Unfinished:
		heading = "UNFINISHED. The best policy so far: "
	case !r.Feasible:
		heading = "No feasible policy was found. The nearest to meeting the constraints: "
	}
	service := headline(r.Best)
	if r.Current != nil {
		service.Notes = append(service.Notes, currentSettingNote(r.Current))
	}
	document := Document{
		policySection(heading+r.Best.Policy.Name, r.Best), service,
		{Heading: "How sure", Text: append([]string{r.Selection.Guarantee}, r.Notes...)},
	}
	if len(r.Ranking) > 1 {
		document = append(document, ranking(r.Ranking))
	}
	methods := strings.TrimSuffix(r.Optimizer+" and "+r.Selection.Selector, " and none")
	effort := fmt.Sprintf("%s used %s of %s replications.", methods, Count(r.ReplicationsUsed), Count(r.Budget))
	figures := r.Ranking[0].Figures
	for _, name := range slices.Sorted(maps.Keys(figures)) {
		effort += fmt.Sprintf(" Its %s: %s.", name, Setting(figures[name]))
	}
	document = slices.Concat(document, details(r.Best), Document{{Text: []string{
		method(r.Best.Run, "fresh "), effort,
	}}})

	var simulations []*result.Simulation
	for _, ranked := range r.Ranking {
		simulations = append(simulations, ranked.Simulation)
	}
	rows := records(simulations...)
	rows[0] = slices.Concat(rows[0], estimateHeader("difference"), []string{"feasible", "unfinished"})
	for i, ranked := range r.Ranking {
		rows[i+1] = slices.Concat(rows[i+1], estimateCells(ranked.Difference), []string{
			strconv.FormatBool(ranked.Feasible), strconv.FormatBool(r.Unfinished),
		})
	}
	return View{r, document, rows}
}

func currentSettingNote(current *result.Ranked) string {
	text := fmt.Sprintf("The scenario's own setting (%s %s)", current.Policy.Name, Settings(current.Policy))
	verb := "costs"
	if current.Formula != "" {
		verb = "scores"
	}
	text += fmt.Sprintf(" %s %s, a difference of %s", verb, Figure(current.Objective.Mean), Signed(current.Difference))
	if !current.Feasible {
		text += ", and misses a constraint"
	}
	return text + "."
}

func objectiveName(r *result.Simulation) string {
	if r.Formula != "" {
		return "objective"
	}
	return "cost"
}

func ranking(ranking []result.Ranked) Section {
	table := &Table{Header: []string{
		"policy", objectiveName(ranking[0].Simulation), "against the first", "fill rate", "settings",
	}}
	for i, ranked := range ranking {
		difference := Signed(ranked.Difference)
		settings := Settings(ranked.Policy)
		if i == 0 {
			difference = ""
		}
		if !ranked.Feasible {
			settings += " (not feasible)"
		}
		table.Add(ranked.Name(), Figure(ranked.Objective.Mean), difference, Percent(ranked.FillRate()), settings)
	}
	return Section{Heading: "Each policy at its best", Table: table}
}
