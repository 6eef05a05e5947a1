package planview

import (
	"fmt"
	"slices"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// StoredPlans returns the view of a database's plans.
func StoredPlans(plans []result.StoredPlan) render.View {
	table := &render.Table{Header: []string{"id", "file", "created", "items", "done", "kind"}}
	for _, p := range plans {
		table.Add(format.Record(p.ID, p.Name, p.Created, p.Items, p.Done, p.Kind)...)
	}
	header := slices.Clone(table.Header)
	header[1] = "demand" // as programs know it
	return render.View{
		Value:    map[string]any{"plans": plans},
		Document: render.Document{{Heading: fmt.Sprintf("Plans: %d", len(plans)), Table: table}},
		Records:  append([][]string{header}, table.Rows...),
	}
}
