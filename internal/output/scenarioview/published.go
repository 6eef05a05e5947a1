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
	var printedCount, agreeing int
	table := matrix(ours, func(i, j int) string {
		at := slices.IndexFunc(r.Published, func(p result.Published) bool { return p.Simulation == ours.Policies[i] })
		printed := r.Published[at].PrintedSigns.Get(ours.Policies[j].Label)
		if printed == "" {
			return ""
		}
		printedCount++
		if printed != ours.Matrix[i][j] {
			return signSymbol(printed) + " (" + signSymbol(ours.Matrix[i][j]) + ")"
		}
		agreeing++
		return signSymbol(printed)
	})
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
