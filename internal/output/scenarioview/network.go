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

// mostPointsListed keeps the table of a network within a few screens.
const mostPointsListed = 60

// networkSection lists the points of a network with their settings, their stock and their service.
func networkSection(heading string, r *result.Simulation) render.Section {
	table := &render.Table{Header: []string{"stock point", "supplier", "cost", "on hand", "fill rate", "policy"}}
	section := render.Section{Heading: heading, Table: table}
	for _, entry := range r.StockPoints[:min(len(r.StockPoints), mostPointsListed)] {
		point := entry.Value
		table.Add(entry.Name, Source(point), format.Figure(point.Cost.Mean),
			format.Figure(point.Metrics.Get("on_hand").Mean), format.Percent(Service(point)), PointPolicy(point.Policy))
		if point.Expedite != nil {
			table.Add("", "second supplier", "", "", "", PointPolicy(point.Expedite.Policy))
		}
	}
	if more := len(r.StockPoints) - mostPointsListed; more > 0 {
		section.Notes = []string{fmt.Sprintf("%s more points are in --format json and csv.", format.Count(more))}
	}
	onlySupplies := func(e result.Entry[*result.StockPoint]) bool { return !e.Value.HasCustomers }
	if slices.ContainsFunc(r.StockPoints, onlySupplies) {
		section.Notes = append(section.Notes,
			"The fill rate of a point without customers is the share of its points' orders that it ships at once.")
	}
	if r.Terms.Has("supplier_order") {
		section.Notes = append(section.Notes,
			"Points share the cost of their supplier's order or truck by their units in it.")
	}
	return section
}

// Source returns a point's supplier, or its components, as in "frame + 2 wheel".
func Source(point *result.StockPoint) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(point.Components)) {
		if quantity := point.Components[name]; quantity != 1 {
			name = format.Number(quantity) + " " + name
		}
		parts = append(parts, name)
	}
	return point.Supplier + strings.Join(parts, " + ")
}

// Service returns a point's fill rate towards its customers or, if it has none, towards the points that it supplies.
func Service(point *result.StockPoint) float64 {
	if point.HasCustomers {
		return point.Metrics.Get("fill_rate").Mean
	}
	return point.Metrics.Get("supply_fill_rate").Mean
}
