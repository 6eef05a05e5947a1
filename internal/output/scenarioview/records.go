package scenarioview

import (
	"slices"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/result"
)

// records gives each simulation a row: its settings, then every estimate with its standard error.
func records(simulations ...*result.Simulation) [][]string {
	var params []string
	for _, r := range simulations {
		for _, param := range r.Policy.Params {
			if !slices.Contains(params, param.Name) {
				params = append(params, param.Name)
			}
		}
	}
	var rows [][]string
	for _, r := range simulations {
		header := slices.Concat([]string{"label", "policy"}, params,
			estimateHeader("cost"), estimateHeader("objective"))
		row := []string{r.Name(), r.Policy.Name}
		own := r.Policy.Params.Map()
		for _, name := range params {
			row = append(row, "")
			if value, ok := own[name]; ok {
				row[len(row)-1] = format.Exact(value)
			}
		}
		row = slices.Concat(row, estimateCells(r.Cost), estimateCells(r.Objective))
		for _, entry := range slices.Concat(r.Terms, r.Metrics, pointFigures(r)) {
			header = append(header, entry.Name, entry.Name+"_stderr")
			row = append(row, estimateCells(entry.Value)[:2]...)
		}
		if rows == nil {
			rows = [][]string{header}
		}
		rows = append(rows, row)
	}
	return rows
}

func estimateHeader(name string) []string {
	return []string{name, name + "_stderr", name + "_low", name + "_high"}
}

func estimateCells(e stats.Estimate) []string {
	return format.Record(e.Mean, e.StdErr, e.CI95[0], e.CI95[1])
}

// pointFigures returns the main figures of each point of a network, by their paths.
func pointFigures(r *result.Simulation) (figures result.Named[stats.Estimate]) {
	for _, point := range r.StockPoints {
		figures.Add(point.Name+".cost", point.Value.Cost)
		for _, metric := range point.Value.Metrics {
			if slices.Contains([]string{"fill_rate", "on_hand", "backlog", "supply_fill_rate", "wasted"}, metric.Name) {
				figures.Add(point.Name+"."+metric.Name, metric.Value)
			}
		}
	}
	return figures
}
