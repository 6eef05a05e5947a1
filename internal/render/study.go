package render

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/restock-sim/restock/internal/result"
)

// Study returns the view of a whole study.
func Study(r *result.Study) View {
	answer := recommendation("Best of the study: "+r.Best.Label, r.Best)
	formulas := result.Solved(r.Heuristics)
	if formula, searched := result.Cheapest(formulas), result.Cheapest(r.Winners.Policies); formula != nil {
		answer.Notes = append(answer.Notes, fmt.Sprintf("The best search gives %s, and the best formula, %s, gives %s.",
			Estimate(searched.Objective), formula.Label, Estimate(formula.Objective)))
	}
	document := slices.Concat(Document{answer}, searchSections(r))
	if len(r.Winners.Pairs) > 0 {
		document = append(document, pairSection("Paired differences between the winners", r.Winners))
	}
	document = append(document, heuristicSections(r.Heuristics, r.Notes)...)
	if c := r.AmongHeuristics; c != nil {
		document = append(document, matrixSection("The formulas, row against column", c), clusterSection("Ward's clusters of the formulas", c))
	}
	document = slices.Concat(document, publishedSections(r), Document{{Text: []string{
		method(r.Best.Run, "shared "), fmt.Sprintf("The searches used %s other replications.", Count(r.ReplicationsUsed)),
	}}})

	var simulations []*result.Simulation
	sources := []string{"source"}
	add := func(source string, some ...*result.Simulation) {
		simulations, sources = append(simulations, some...), append(sources, slices.Repeat([]string{source}, len(some))...)
	}
	add("winner", r.Winners.Policies...)
	add("heuristic", formulas...)
	for _, searches := range r.Searches {
		add("search", searches.Results...)
	}
	for _, published := range r.Published {
		add("published", published.Simulation)
	}
	rows := records(simulations...)
	for i := range rows {
		rows[i] = slices.Insert(rows[i], 0, sources[i])
	}
	return View{r, document, rows}
}

func searchSections(r *result.Study) Document {
	winners := Section{Heading: "The winner of each policy", Table: &Table{Header: []string{"policy", objectiveName(r.Best), "fill rate", "settings"}}}
	spreads := &Table{Header: []string{"policy", "figure", "mean", "sd", "least", "most"}}
	for _, s := range r.Searches {
		winners.Table.Add(s.Policy, Estimate(s.Winner.Objective), Percent(s.Winner.Metrics.Get("fill_rate").Mean), Settings(s.Winner.Policy)+remark(s.Winner))
		winners.Notes = append(winners.Notes, s.Policy+": "+s.Selection.Guarantee)
		name := s.Policy
		for _, entry := range slices.Concat(result.Named[result.Spread]{{Name: objectiveName(r.Best), Value: s.Objective}}, s.Params, s.Figures) {
			spreads.Add(name, entry.Name, Figure(entry.Value.Mean), Figure(entry.Value.SD), Figure(entry.Value.Min), Figure(entry.Value.Max))
			name = ""
		}
	}
	return Document{winners, {Heading: fmt.Sprintf("The spread of %d searches of each policy", len(r.Searches[0].Results)), Table: spreads}}
}

func publishedSections(r *result.Study) (document Document) {
	if len(r.Published) == 0 {
		return nil
	}
	costs := &Table{Header: []string{"label", "printed", "ours", "gap", "printed cluster", "ours", "settings"}}
	figures := &Table{Header: []string{"label", "figure", "printed", "ours"}}
	for _, p := range r.Published {
		row := []string{p.Label, "", Estimate(p.Cost), "", "", "", symbols(p.Policy) + remark(p.Simulation)}
		if p.PrintedCost != nil && *p.PrintedCost != 0 {
			row[1], row[3] = Figure(*p.PrintedCost), Percent(p.Cost.Mean / *p.PrintedCost - 1)
		}
		if p.PrintedCluster > 0 && r.AmongPublished != nil {
			row[4], row[5] = strconv.Itoa(p.PrintedCluster), strconv.Itoa(clusterOf(r.AmongPublished, p.Label))
		}
		costs.Add(row...)
		for _, name := range slices.Sorted(maps.Keys(p.PrintedFigures)) {
			figures.Add(p.Label, name, Figure(p.PrintedFigures[name]), ourFigure(r, p, name))
		}
	}
	document = Document{{Heading: "The published settings: their printed cost beside ours", Table: costs}}
	if len(figures.Rows) > 0 {
		document = append(document, Section{Heading: "Other printed figures", Table: figures})
	}
	if r.AmongPublished != nil {
		document = append(document, matrixSection("The published settings, row against column", r.AmongPublished))
	}
	return document
}

// ourFigure finds our own value of a printed figure: a term or metric of the setting, or a figure of
// the searches of its policy, such as search_mean or convergence_min.
func ourFigure(r *result.Study, p result.Published, name string) string {
	if estimate, ok := slices.Concat(p.Terms, p.Metrics).Map()[name]; ok {
		return Figure(estimate.Mean)
	}
	for _, s := range r.Searches {
		for _, entry := range append(result.Named[result.Spread]{{Name: "search", Value: s.Objective}}, s.Figures...) {
			spread := entry.Value
			values := map[string]float64{entry.Name + "_mean": spread.Mean, entry.Name + "_sd": spread.SD, entry.Name + "_min": spread.Min, entry.Name + "_max": spread.Max}
			if value, ok := values[name]; ok && s.Policy == p.Policy.Name {
				return Figure(value)
			}
		}
	}
	return ""
}
