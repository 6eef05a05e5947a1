package scenarioview

import (
	"fmt"
	"maps"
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
				format.Figure(entry.Value.Min),
				format.Figure(entry.Value.Max))
			name = ""
		}
	}
	return render.Document{winners, {
		Heading: fmt.Sprintf("The spread of %d searches of each policy", len(r.Searches[0].Results)), Table: spreads,
	}}
}

func publishedSections(r *result.Study) (document render.Document) {
	if len(r.Published) == 0 {
		return nil
	}
	costs := &render.Table{Header: []string{"label", "printed", "ours", "gap", "printed cluster", "ours", "settings"}}
	figures := &render.Table{Header: []string{"label", "figure", "printed", "ours"}}
	for _, p := range r.Published {
		row := []string{p.Label, "", format.Estimate(p.Cost), "", "", "", symbols(p.Policy) + remark(p.Simulation)}
		if p.PrintedCost != nil && *p.PrintedCost != 0 {
			row[1] = format.Figure(*p.PrintedCost)
			row[3] = format.Percent(p.Cost.Mean / *p.PrintedCost - 1)
		}
		if p.PrintedCluster > 0 && r.AmongPublished != nil {
			row[4] = strconv.Itoa(p.PrintedCluster)
			row[5] = strconv.Itoa(clusterOf(r.AmongPublished, p.Label))
		}
		costs.Add(row...)
		for _, name := range slices.Sorted(maps.Keys(p.PrintedFigures)) {
			figures.Add(p.Label, name, format.Figure(p.PrintedFigures[name]), ourFigure(r, p, name))
		}
	}
	document = render.Document{{
		Heading: "The published settings: their printed cost beside ours", Table: costs,
		Notes: []string{"The printed figures stay the same whatever is changed in the item, the rules or the run."},
	}}
	if len(figures.Rows) > 0 {
		document = append(document, render.Section{Heading: "Other printed figures", Table: figures})
	}
	if r.AmongPublished != nil {
		document = append(document, matrixSection("The published settings, row against column", r.AmongPublished))
		document = append(document, printedSignSections(r)...)
	}
	if r.AmongUnclustered != nil {
		document = append(document, pairSection("Paired differences between the other published settings",
			r.AmongUnclustered))
	}
	return document
}

// printedSignSections shows the printed tests, each with ours beside it where that differs.
func printedSignSections(r *result.Study) render.Document {
	ours := r.AmongPublished
	table := &render.Table{Header: []string{"", ""}, Signs: true}
	var printedCount, agreeing int
	for i, first := range ours.Policies {
		table.Header = append(table.Header, strconv.Itoa(i+1))
		at := slices.IndexFunc(r.Published, func(p result.Published) bool { return p.Simulation == first })
		row := []string{strconv.Itoa(i + 1), first.Label}
		for j, second := range ours.Policies {
			printed := r.Published[at].PrintedSigns.Get(second.Label)
			cell := signSymbol(printed)
			if cell != "" {
				printedCount++
				if printed == ours.Matrix[i][j] {
					agreeing++
				} else {
					cell += " (" + signSymbol(ours.Matrix[i][j]) + ")"
				}
			}
			row = append(row, cell)
		}
		table.Add(row...)
	}
	if printedCount == 0 {
		return nil
	}
	return render.Document{{Heading: "The printed signs", Table: table, Notes: []string{fmt.Sprintf(
		"%d of the %d agree with ours. Where one differs, ours is in brackets.", agreeing, printedCount)}}}
}

// ourFigure finds our own value of a printed figure: a term or metric of the setting, or a figure of
// the searches of its policy, such as search_mean or convergence_min.
func ourFigure(r *result.Study, p result.Published, name string) string {
	if estimate, ok := slices.Concat(p.Terms, p.Metrics).Map()[name]; ok {
		return format.Figure(estimate.Mean)
	}
	for _, s := range r.Searches {
		for _, entry := range append(result.Named[result.Spread]{{Name: "search", Value: s.Objective}}, s.Figures...) {
			spread := entry.Value
			values := map[string]float64{
				entry.Name + "_mean": spread.Mean, entry.Name + "_sd": spread.SD, entry.Name + "_min": spread.Min,
				entry.Name + "_max": spread.Max,
			}
			if value, ok := values[name]; ok && s.Policy == p.Policy.Name {
				return format.Figure(value)
			}
		}
	}
	return "no such figure"
}
