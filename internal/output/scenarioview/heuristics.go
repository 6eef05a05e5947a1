package scenarioview

import (
	"fmt"
	"slices"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// Heuristics returns the view of the formulas' settings.
func Heuristics(r *result.Heuristics) render.View {
	solved := result.Solved(r.Heuristics)
	document := render.Document{{Heading: "No formula has a solution for this item"}}
	if best := result.Cheapest(solved); best != nil {
		document = render.Document{recommendation("Best formula: "+best.Label, best)}
	}
	document = append(document, heuristicSections(r.Heuristics, r.Notes)...)
	if len(solved) > 0 {
		document = append(document, render.Section{Text: []string{method(solved[0].Run, "")}})
	}

	simulated := [][]string{{"label"}}
	if len(solved) > 0 {
		simulated = records(solved...)
	}
	rows := [][]string{append(simulated[0], "predicted_cost", "predicted_ordering", "predicted_holding",
		"predicted_shortage", "reason")}
	for _, h := range r.Heuristics {
		row := append([]string{h.Name}, make([]string, len(simulated[0])-1)...)
		predicted := make([]string, 4)
		if h.Simulation != nil {
			row = simulated[1+slices.Index(solved, h.Simulation)]
		}
		if p := h.Predicted; p != nil {
			predicted = format.Record(p.Cost, p.Ordering, p.Holding, p.Shortage)
		}
		rows = append(rows, slices.Concat(row, predicted, []string{h.Reason}))
	}
	return render.View{Value: r, Document: document, Records: rows}
}

// recommendation is the answer of a command that weighs many policies.
func recommendation(heading string, best *result.Simulation) render.Section {
	section := headline(best)
	if best.Has(result.Violated) {
		heading = "None meets the constraints. The nearest: " + best.Label
	}
	section.Heading = heading
	section.Text = []string{best.Policy.Name + " with " + settingsOf(best.Policy)}
	return section
}

func heuristicSections(heuristics []result.Heuristic, notes []string) render.Document {
	costs := &render.Table{Header: []string{"name", "predicted", "simulated", "fill rate", "settings"}}
	terms := &render.Table{Header: []string{"name", "ordering", "holding", "shortage"}}
	recipes := &render.Table{}
	for _, h := range heuristics {
		recipes.Add(h.Name, h.Description)
		if h.Simulation == nil {
			costs.Add(h.Name, "", "", "", "none: "+h.Reason)
			continue
		}
		simulated := func(a, b string) string { return format.Figure(h.Terms.Get(a).Mean + h.Terms.Get(b).Mean) }
		predicted := ""
		cells := []string{simulated("order", "review"), simulated("holding", ""), simulated("backorder", "shortage")}
		if p := h.Predicted; p != nil {
			predicted = format.Figure(p.Cost)
			for i, value := range []float64{p.Ordering, p.Holding, p.Shortage} {
				cells[i] = fmt.Sprintf("%s → %s", format.Figure(value), cells[i])
			}
		}
		costs.Add(h.Name, predicted, format.Estimate(h.Cost), format.Percent(h.FillRate()),
			symbols(h.Policy)+remark(h.Simulation))
		terms.Add(append([]string{h.Name}, cells...)...)
	}
	document := render.Document{
		{
			Heading: "Each formula's setting and its cost a period", Table: costs,
			Notes: append([]string{symbolKey}, notes...),
		},
		{Heading: "Cost by term, predicted → simulated", Table: terms},
		{Heading: "The recipes", Table: recipes},
	}
	return slices.DeleteFunc(document, func(s render.Section) bool { return len(s.Table.Rows) == 0 })
}
