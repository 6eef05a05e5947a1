package scenarioview

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// Study returns the view of a whole study.
func Study(r *result.Study) render.View {
	answer := recommendation("Best of the study: "+r.Best.Label, r.Best)
	formulas := result.Solved(r.Heuristics)
	if formula := result.Cheapest(formulas); formula != nil {
		searched := result.Cheapest(r.Winners.Policies)
		answer.Notes = append(answer.Notes, fmt.Sprintf("The best search gives %s, and the best formula, %s, gives %s.",
			format.Estimate(searched.Objective), formula.Label, format.Estimate(formula.Objective)))
	}
	if r.Note != "" {
		answer.Notes = append(answer.Notes, r.Note)
	}
	document := slices.Concat(render.Document{answer}, publishedSections(r), searchSections(r))
	if len(r.Winners.Pairs) > 0 {
		document = append(document, pairSection("Paired differences between the winners", r.Winners))
	}
	if len(r.Published) > 0 {
		document = append(document, render.Section{Text: []string{
			"From here on, the formulas have the settings that their equations give, which can differ from the " +
				"published ones.",
		}})
	}
	document = append(document, heuristicSections(r.Heuristics, r.Notes)...)
	if c := r.AmongHeuristics; c != nil {
		document = append(document, matrixSection("The formulas, row against column", c),
			clusterSection("Ward's clusters of the formulas", c))
	}
	document = append(document, render.Section{Text: []string{
		method(r.Best.Run, "shared "),
		fmt.Sprintf("The searches used %s other replications.", format.Count(r.ReplicationsUsed)),
	}})

	return render.View{Value: r, Document: document, Records: studyRecords(r)}
}

// studyRecords has a row for each setting that the study simulated.
func studyRecords(r *result.Study) [][]string {
	var simulations []*result.Simulation
	extras := [][]string{{"source", "diverging", "cluster", "predicted_cost", "printed_cost", "printed_cluster"}}
	add := func(
		source string, s *result.Simulation, among *result.Comparison, predicted, printed, printedCluster string,
	) {
		cluster := ""
		if among != nil && slices.Contains(among.Policies, s) {
			cluster = strconv.Itoa(clusterOf(among, s.Label))
		}
		simulations = append(simulations, s)
		extras = append(extras, format.Record(source, s.Diverging, cluster, predicted, printed, printedCluster))
	}
	for _, winner := range r.Winners.Policies {
		add("winner", winner, nil, "", "", "")
	}
	for _, h := range r.Heuristics {
		if h.Predicted != nil {
			add("heuristic", h.Simulation, r.AmongHeuristics, format.Exact(h.Predicted.Cost), "", "")
		} else if h.Simulation != nil {
			add("heuristic", h.Simulation, r.AmongHeuristics, "", "", "")
		}
	}
	for _, searches := range r.Searches {
		for _, found := range searches.Results {
			add("search", found, nil, "", "", "")
		}
	}
	for _, p := range r.Published {
		cluster := ""
		if p.PrintedCluster > 0 {
			cluster = strconv.Itoa(p.PrintedCluster)
		}
		add("published", p.Simulation, r.AmongPublished, "", format.OrBlank(p.PrintedCost, format.Exact), cluster)
	}
	rows := records(simulations...)
	for i := range rows {
		rows[i] = slices.Concat(extras[i][:1], rows[i], extras[i][1:])
	}
	return rows
}

func searchSections(r *result.Study) render.Document {
	winners := render.Section{Heading: "The winner of each policy", Table: &render.Table{Header: []string{
		"policy", objectiveName(r.Best), "fill rate", "settings",
	}}}
	spreads := &render.Table{Header: []string{"policy", "figure", "mean", "sd", "least", "most"}}
	for _, s := range r.Searches {
		winners.Table.Add(s.Policy, format.Estimate(s.Winner.Objective), format.Percent(s.Winner.FillRate()),
			settingsOf(s.Winner.Policy)+remark(s.Winner))
		winners.Notes = append(winners.Notes, s.Policy+": "+s.Selection.Guarantee)
		name := s.Policy
		objective := result.Named[result.Spread]{{Name: objectiveName(r.Best), Value: s.Objective}}
		for _, entry := range slices.Concat(objective, s.Params, s.Figures) {
			spreads.Add(name, entry.Name, format.Figure(entry.Value.Mean), format.Figure(entry.Value.SD),
				format.Figure(entry.Value.Min), format.Figure(entry.Value.Max))
			name = ""
		}
	}
	return render.Document{winners, {
		Heading: fmt.Sprintf("The spread of %d searches of each policy", len(r.Searches[0].Results)), Table: spreads,
	}}
}
