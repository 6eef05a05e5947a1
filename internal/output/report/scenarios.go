package report

import (
	"github.com/restock-sim/restock/internal/output/scenarioview"

	_ "embed"
	"slices"

	"github.com/restock-sim/restock/internal/result"
)

func closeUpCharts(r *result.Simulation, closeUp *result.CloseUp) []*Chart {
	if closeUp == nil {
		return nil
	}
	charts := slices.Concat([]*Chart{networkChart(r)}, timelines(closeUp.Events), []*Chart{costByTerm(r)})
	for _, curve := range closeUp.Curves {
		charts = append(charts, aroundSetting(r, curve))
	}
	return append(charts, costAgainstFillRate(r, closeUp.Curves))
}

// Simulation returns the report of one policy.
func Simulation(r *result.Simulation, closeUp *result.CloseUp) *Page {
	return newPage(scenarioview.Simulation(r).Document, 2, r.Warnings, closeUpCharts(r, closeUp)...)
}

// Optimization returns the report of a search.
func Optimization(r *result.Optimization, closeUp *result.CloseUp) *Page {
	var progress result.Named[[][]result.Point]
	for _, ranked := range r.Ranking {
		progress.Add(ranked.Policy.Name, [][]result.Point{ranked.Progress})
	}
	charts := append(closeUpCharts(r.Best, closeUp), searchProgress(progress))
	return newPage(scenarioview.Optimization(r).Document, 3, r.Warnings, charts...)
}

// Heuristics returns the report of the formulas. The close-up is the best one's.
func Heuristics(r *result.Heuristics, closeUp *result.CloseUp) *Page {
	solved := result.Solved(r.Heuristics)
	charts := []*Chart{predictedAndSimulated(r.Heuristics), tradeOff(solved)}
	charts = append(charts, closeUpCharts(result.Cheapest(solved), closeUp)...)
	return newPage(scenarioview.Heuristics(r).Document, 1, r.Warnings, charts...)
}

// Comparison returns the report of paired tests. The close-up is the best policy's.
func Comparison(r *result.Comparison, closeUp *result.CloseUp) *Page {
	charts := []*Chart{objectives(r.Policies), tradeOff(r.Policies), dendrogram("Which policies are alike", r)}
	charts = append(charts, closeUpCharts(result.Cheapest(r.Policies), closeUp)...)
	return newPage(scenarioview.Comparison(r).Document, 1, r.Warnings, charts...)
}

// Study returns the report of a study. The close-up is its best policy's.
func Study(r *result.Study, closeUp *result.CloseUp) *Page {
	all := slices.Concat(r.Winners.Policies, result.Solved(r.Heuristics))
	charts := []*Chart{
		objectives(all), predictedAndSimulated(r.Heuristics), dendrogram("Which formulas are alike", r.AmongHeuristics),
		tradeOff(all),
	}
	var progress result.Named[[][]result.Point]
	for _, searches := range r.Searches {
		progress.Add(searches.Policy, searches.Progress)
		charts = append(charts, parameterSpread(searches))
	}
	charts = append(charts, searchProgress(progress))
	return newPage(scenarioview.Study(r).Document, 2, r.Warnings, append(charts, closeUpCharts(r.Best, closeUp)...)...)
}
