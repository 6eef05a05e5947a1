package scenarioview

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// Sweep returns the view of a factorial experiment.
func Sweep(r *result.Sweep) render.View {
	return render.View{Value: r, Document: render.Document{sweepSection(r)}, Records: sweepRecords(r)}
}

func sweepSection(r *result.Sweep) render.Section {
	section := render.Section{Heading: "The best of each cell", Table: &render.Table{}}
	if !r.Optimized {
		section.Heading = "Each cell"
	}
	for _, factor := range r.Factors {
		section.Table.Header = append(section.Table.Header, factor.Path)
	}
	objective := "cost"
	var methods []string
	for _, cell := range r.Rows {
		row := levelsOf(cell)
		if cell.Best == nil {
			section.Table.Add(append(row, "", "", "no result")...)
			continue
		}
		objective = objectiveName(cell.Best)
		methods = append(methods, method(cell.Best.Run, "shared "))
		for _, policy := range cell.Policies {
			figures := []string{format.Estimate(policy.Objective), format.Percent(policy.FillRate())}
			section.Table.Add(slices.Concat(row, figures, []string{described(policy.Simulation)})...)
			if r.Optimized {
				break
			}
		}
	}
	section.Table.Header = append(section.Table.Header, objective, "fill rate", "policy")
	section.Notes = []string{symbolKey}
	if len(slices.Compact(methods)) == 1 {
		section.Notes = append(section.Notes, methods[0])
	} else {
		section.Notes = append(section.Notes, "± is the 95% confidence interval. The cells share random numbers.")
	}
	section.Notes = append(section.Notes, "--format csv gives every figure of each policy in each cell.")
	if r.Unfinished {
		section.Text = []string{fmt.Sprintf("The sweep was interrupted after %s cells.", format.Count(len(r.Rows)))}
	}
	return section
}

func levelsOf(cell result.Cell) (levels []string) {
	for _, value := range cell.Values {
		levels = append(levels, string(value.Value))
	}
	return levels
}

// sweepRecords has a row for each cell and policy. The cells may differ in their parameters and their terms.
func sweepRecords(r *result.Sweep) [][]string {
	var columns []string
	var rows [][]string
	var figures []map[string]string
	for _, cell := range r.Rows {
		if cell.Best == nil {
			rows = append(rows, levelsOf(cell))
			figures = append(figures, map[string]string{"error": cell.Error})
		}
		for rank, policy := range cell.Policies {
			own := records(policy.Simulation)
			columns = merged(columns, own[0])
			named := map[string]string{
				"best":     strconv.FormatBool(rank == 0),
				"feasible": strconv.FormatBool(policy.Feasible),
			}
			for i, name := range own[0] {
				named[name] = cmp.Or(named[name], own[1][i])
			}
			rows = append(rows, levelsOf(cell))
			figures = append(figures, named)
		}
	}
	columns = append(columns, "best", "feasible", "error")
	for i := range rows {
		for _, name := range columns {
			rows[i] = append(rows[i], figures[i][name])
		}
	}
	var header []string
	for _, factor := range r.Factors {
		header = append(header, factor.Path)
	}
	for _, name := range columns {
		if slices.Contains(header, name) { // as lead_time is both a key and a metric
			name = "result_" + name
		}
		header = append(header, name)
	}
	return slices.Insert(rows, 0, header)
}

// merged adds the names that the columns lack, each before the one that follows it in its own list.
func merged(columns, names []string) []string {
	next := len(columns)
	for _, name := range slices.Backward(names) {
		if at := slices.Index(columns, name); at >= 0 {
			next = at
		} else {
			columns = slices.Insert(columns, next, name)
		}
	}
	return columns
}
