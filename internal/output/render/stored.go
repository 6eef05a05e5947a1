package render

import (
	"fmt"
	"strconv"

	"github.com/restock-sim/restock/internal/result"
)

// StoredPlans returns the view of a database's plans.
func StoredPlans(plans []result.StoredPlan) View {
	table := &Table{Header: []string{"id", "demand", "created", "items", "done"}}
	for _, p := range plans {
		table.Add(p.ID, p.Name, p.Created, strconv.Itoa(p.Items), strconv.Itoa(p.Done))
	}
	return View{
		Value:    map[string]any{"plans": plans},
		Document: Document{{Heading: fmt.Sprintf("Plans: %d", len(plans)), Table: table}},
		Records:  append([][]string{table.Header}, table.Rows...),
	}
}
