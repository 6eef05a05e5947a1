package scenarioview

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// Optimization returns the view of a search's result.
func Optimization(r *result.Optimization) render.View {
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
	document := render.Document{
		policySection(heading+r.Best.Policy.Name, r.Best), service,
		{Heading: "How sure", Text: append([]string{r.Selection.Guarantee}, r.Notes...)},
	}
	if len(r.Ranking) > 1 {
		document = append(document, ranking(r.Ranking))
	}
	methods := strings.TrimSuffix(r.Optimizer+" and "+r.Selection.Selector, " and none")
	effort := fmt.Sprintf("%s used %s of %s replications.", methods, format.Count(r.ReplicationsUsed),
		format.Count(r.Budget))
	figures := r.Ranking[0].Figures
	for _, name := range slices.Sorted(maps.Keys(figures)) {
		effort += fmt.Sprintf(" Its %s: %s.", name, format.Number(figures[name]))
	}
	document = slices.Concat(document, details(r.Best), render.Document{{Text: []string{
		method(r.Best.Run, "fresh "), effort,
	}}})

	var simulations []*result.Simulation
	for _, ranked := range r.Ranking {
		simulations = append(simulations, ranked.Simulation)
	}
	rows := records(simulations...)
	rows[0] = slices.Concat(rows[0], estimateHeader("difference"), []string{"feasible", "unfinished"})
	for i, ranked := range r.Ranking {
		rows[i+1] = slices.Concat(rows[i+1], estimateCells(ranked.Difference),
			format.Record(ranked.Feasible, r.Unfinished))
	}
	return render.View{Value: r, Document: document, Records: rows}
}

func currentSettingNote(current *result.Ranked) string {
	text := fmt.Sprintf("The scenario's own setting (%s %s)", current.Policy.Name, settingsOf(current.Policy))
	verb := "costs"
	if current.Formula != "" {
		verb = "scores"
	}
	text += fmt.Sprintf(" %s %s, a difference of %s", verb, format.Figure(current.Objective.Mean),
		format.Signed(current.Difference))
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

func ranking(ranking []result.Ranked) render.Section {
	table := &render.Table{Header: []string{
		"policy", objectiveName(ranking[0].Simulation), "against the first", "fill rate", "settings",
	}}
	for i, ranked := range ranking {
		difference := format.Signed(ranked.Difference)
		settings := settingsOf(ranked.Policy)
		if i == 0 {
			difference = ""
		}
		if !ranked.Feasible {
			settings += " (not feasible)"
		}
		table.Add(ranked.Name(), format.Figure(ranked.Objective.Mean), difference, format.Percent(ranked.FillRate()),
			settings)
	}
	return render.Section{Heading: "Each policy at its best", Table: table}
}
