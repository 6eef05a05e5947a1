package planview

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/result"
)

// An ItemTable is every item of a plan, for a browser to sort, search and filter.
type ItemTable struct {
	Columns []itemColumn `json:"columns"`
	Rows    []itemRow    `json:"rows"`
	Note    string       `json:"note"`
}

// An itemColumn is a column of an ItemTable.
type itemColumn struct {
	Name     string `json:"name"`
	IsFigure bool   `json:"isFigure"`

	cell func(plannedItem) string
}

// An itemRow is an item of an ItemTable. Its first cell is its name.
type itemRow struct {
	Cells      []string `json:"cells"`
	Supplier   string   `json:"supplier,omitempty"`
	Tags       []string `json:"tags,omitempty"`
	Exceptions string   `json:"exceptions,omitempty"`
	IsSkipped  bool     `json:"isSkipped,omitempty"`
}

const overriddenTag = "overridden"

// Items returns a plan's items, the costliest first and the skipped ones last. It leaves out a column that no
// item has a value for.
func Items(r *result.Plan) *ItemTable {
	items := ByCost(r)
	table := &ItemTable{Columns: slices.DeleteFunc(itemColumns(r), func(column itemColumn) bool {
		hasValue := func(item result.PlannedItem) bool { return column.cell(&item) != "" }
		return column.Name != "item" && !slices.ContainsFunc(items, hasValue)
	})}
	if r.Backtest != nil {
		table.Note = "The cost and the fill rate here are as of " + r.AsOf + ", before the backtest's periods."
	}
	for i, item := range items {
		row := itemRow{Supplier: item.Supplier, Tags: tags(item), Exceptions: strings.Join(item.Exceptions, "; ")}
		for _, column := range table.Columns {
			row.Cells = append(row.Cells, column.cell(&items[i]))
		}
		table.Rows = append(table.Rows, row)
	}
	for _, skipped := range r.Skipped {
		cells := make([]string, len(table.Columns))
		cells[0] = skipped.Item
		table.Rows = append(table.Rows, itemRow{
			Cells: cells, Tags: []string{"skipped"}, Exceptions: skipped.Reason, IsSkipped: true,
		})
	}
	return table
}

func itemColumns(r *result.Plan) []itemColumn {
	return []itemColumn{
		{"item", false, func(i plannedItem) string { return i.Item }},
		{"description", false, func(i plannedItem) string { return i.Description }},
		{"supplier", false, func(i plannedItem) string { return i.Supplier }},
		{"order", true, ofToday(func(t *result.Today) string { return format.Number(t.OrderNow) })},
		{"value", true, ofToday(func(t *result.Today) string { return format.MoneyOrBlank(t.OrderValue) })},
		{"free", true, ofToday(func(t *result.Today) string { return format.Number(t.Free()) })},
		{"on order", true, ofToday(func(t *result.Today) string { return format.Number(t.OnOrder) })},
		{"runs out", false, ofToday(runsOut)},
		{"order by", false, ofToday(func(t *result.Today) string { return t.OrderBy })},
		{"order at", true, func(i plannedItem) string { return format.OrBlank(reorderLevelToday(i), format.Number) }},
		{"up to", true, func(i plannedItem) string { return format.OrBlank(orderUpToToday(i), format.Number) }},
		{"cost a " + r.Period, true, func(i plannedItem) string { return format.Figure(i.Expected.Cost) }},
		{"fill rate", true, func(i plannedItem) string { return format.Percent(i.Expected.FillRate) }},
	}
}

// tags returns the reasons for a planner to look at an item.
func tags(item result.PlannedItem) (tags []string) {
	hasStock := item.Today != nil
	for _, tag := range []struct {
		name    string
		applies bool
	}{
		{"to order", hasStock && item.OrderNow > 0},
		{overriddenTag, isOverridden(item)},
		{"runs short", hasStock && item.TooLate},
		{"surplus", hasStock && item.Surplus > 0},
		{"exception", len(item.Exceptions) > 0},
	} {
		if tag.applies {
			tags = append(tags, tag.name)
		}
	}
	return tags
}
