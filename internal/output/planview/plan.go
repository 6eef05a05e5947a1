// Package planview owns what is shown of a plan and its orders: the sections for the terminal, the report and the
// page, the buyer's cards, and the rows of its CSV and workbook.
package planview

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// Plan returns the view of a catalogue's plan. The document lists at most so many items in a table.
func Plan(r *result.Plan, listed int) render.View {
	lead, rest := Sections(r, listed)
	return render.View{Value: r, Document: append(lead, rest...), Streamed: planRecords(r)}
}

// Sections returns those that answer the planner, which say what to order, what to expect and how sure that is, and
// those on single items.
func Sections(r *result.Plan, listed int) (lead, rest render.Document) {
	flag := func(name, value string) string { return strings.TrimSpace("--" + name + " " + value) }
	to := Audience{Listed: listed, Workbook: "The file of --out", Setting: flag}
	lead = append(today(r, to),
		totals(r, to), overall(r, to), backtest(r, to), againstCurrent(r, to), driverEffects(r, to))
	return withoutEmpty(lead), withoutEmpty(render.Document{costliest(r, listed), exceptions(r, to)})
}

// Attention returns what a buyer should look at after today's orders.
func Attention(r *result.Plan, to Audience) render.Document {
	if r.Today == "" {
		return withoutEmpty(render.Document{exceptions(r, to)})
	}
	return withoutEmpty(append(transfers(r, to),
		heldBack(r, to), spendLimit(r, to), tooLate(r, to), exceptions(r, to), review(r, to), surplus(r, to)))
}

// Evidence returns one sentence on how good a plan is, and the sections behind it.
func Evidence(r *result.Plan, to Audience) (string, render.Document) {
	return shortVerdict(r), withoutEmpty(render.Document{
		backtest(r, to), totals(r, to), overall(r, to), againstCurrent(r, to), driverEffects(r, to),
	})
}

// An Audience is whom a plan is shown to: how long their lists are, and what they call the things that they can do.
type Audience struct {
	Listed   int                             // the most items in a table
	Workbook string                          // the file that has all items, at the start of a sentence
	Setting  func(name, value string) string // the value may be ""
	// SeesToday says that all the levels which it is shown are today's, even with a backtest.
	SeesToday bool
}

func withoutEmpty(document render.Document) render.Document {
	return slices.DeleteFunc(document, func(s render.Section) bool { return s.Heading == "" })
}

func items(count int) string { return format.Counted(count, "item") }

// list returns a section around a table, or no section if that has no rows. It leaves out the empty columns, and says
// where the rows are that it has no room for.
func (to Audience) list(heading string, table *render.Table, notes ...string) render.Section {
	rows := len(table.Rows)
	if rows == 0 {
		return render.Section{}
	}
	table.DropEmptyColumns()
	if rows > to.Listed {
		table.Rows = table.Rows[:to.Listed]
		notes = append(notes, fmt.Sprintf("%s has all %s.", to.Workbook, format.Count(rows)))
	}
	return render.Section{Heading: heading, Table: table, Notes: notes}
}

func totals(r *result.Plan, to Audience) render.Section {
	heading := fmt.Sprintf("%s planned, %s skipped", items(r.Planned), format.Count(len(r.Skipped)))
	section := render.Section{Heading: heading, Table: &render.Table{}}
	section.Table.Add("cost a "+r.Period, format.Figure(r.Total.Cost))
	section.Table.Add("fill rate", format.Percent(r.Total.FillRate))
	if r.StockValue != nil {
		section.Table.Add("stock value", format.Figure(*r.StockValue))
	}
	if r.Saving != nil {
		section.Table.Add("saving a "+r.Period+" on the current settings", format.Figure(*r.Saving))
	}
	switch {
	case r.Planned > 0 && r.Items[0].Forecast == nil:
		section.Notes = []string{"These come from replaying the history that the settings were chosen on."}
	case r.Follows:
		section.Notes = []string{
			"These are what to expect of the coming " + r.Period + "s, from the forecast and its error as of " +
				cmp.Or(r.AsOf, "the plan") + ".",
			"The levels follow the forecast, so plan again as sales come in. " +
				"For a min and max that stay fixed, add " + to.Setting("policy", "min-max") + ".",
		}
	default:
		section.Notes = []string{
			"These are what to expect over the coming year, from the forecast and its error as of " +
				cmp.Or(r.AsOf, "the plan") + ", if the level of demand holds.",
		}
	}
	section.Notes = append(section.Notes, forecastSources(r)...)
	flagged := len(r.Skipped)
	for _, item := range r.Items {
		flagged += min(1, len(item.Exceptions))
	}
	if flagged > 0 {
		section.Notes = append(section.Notes, fmt.Sprintf("Items with an exception, listed below: %s.",
			format.Count(flagged)))
	}
	return section
}

// forecastSources says where the error of the user's own forecast comes from.
func forecastSources(r *result.Plan) (notes []string) {
	counts := map[string]int{}
	for _, item := range r.Items {
		if item.Forecast != nil {
			counts[item.Forecast.Source]++
		}
	}
	if count := counts[result.GivenWithOwnError]; count > 0 {
		notes = append(notes, "For "+items(count)+", the forecast is yours, and its error is that of its figures for "+
			"past periods. If those were fitted to the sales rather than forecast before them, "+
			"safety stock is too low.")
	}
	if count := counts[result.GivenWithBuiltInError]; count > 0 {
		notes = append(notes, "For "+items(count)+", the forecast is yours, but it has too few past periods to show "+
			"its error, so the error is that of the built-in forecast.")
	}
	return notes
}

// ByCost returns a plan's items, the costliest first.
func ByCost(r *result.Plan) []result.PlannedItem { return costliestOf(r, len(r.Items)) }

// costliestOf returns so many of them.
func costliestOf(r *result.Plan, count int) []result.PlannedItem {
	items := make([]result.PlannedItem, min(count, len(r.Items)))
	for i, place := range placesByCost(r, func(plannedItem) bool { return true })[:len(items)] {
		items[i] = r.Items[place]
	}
	return items
}

// placesByCost sorts the places of the items that pass a test. The items are too large to be sorted themselves.
func placesByCost(r *result.Plan, passes func(plannedItem) bool) (places []int) {
	costs := make([]float64, len(r.Items))
	for i := range r.Items {
		if passes(&r.Items[i]) {
			costs[i] = r.Items[i].Expected.Cost
			places = append(places, i)
		}
	}
	slices.SortFunc(places, func(a, b int) int { return cmp.Or(cmp.Compare(costs[b], costs[a]), a-b) })
	return places
}

func reviewPeriod(item result.PlannedItem) float64 {
	return cmp.Or(item.Policy.Params.Get("review_period"), 1)
}

func costliest(r *result.Plan, listed int) render.Section {
	table := &render.Table{Header: []string{"item", "policy", "order at", "up to", "cost", "fill rate"}}
	note := "Order when the stock on hand and on order, less any backlog, is at or below the first level."
	if slices.ContainsFunc(r.Items, func(item result.PlannedItem) bool { return reviewPeriod(item) != 1 }) {
		table.Header = append(table.Header, "review")
		note += " Look at it only at reviews, which are so many " + r.Period + "s apart."
	}
	shown := costliestOf(r, listed)
	waits := func(item result.PlannedItem) bool { return item.ReorderLevel != nil && *item.ReorderLevel < 0 }
	if slices.ContainsFunc(shown, waits) {
		note += " A level below 0 means ordering only once customers are waiting."
	}
	spoils := func(item result.PlannedItem) bool { return item.Expected.Wasted > 0 }
	if r.Follows && slices.ContainsFunc(shown, spoils) {
		note += " Stock that will expire before the order arrives does not count."
	}
	for _, item := range shown {
		row := []string{
			item.Item, item.Policy.Name, format.OrBlank(reorderLevelToday(&item), format.Number),
			format.OrBlank(orderUpToToday(&item), format.Number), format.Figure(item.Expected.Cost),
			format.Percent(item.Expected.FillRate), format.Number(reviewPeriod(item)),
		}
		table.Add(row[:len(table.Header)]...)
	}
	return render.Section{Heading: "The items that cost most", Table: table, Notes: []string{note}}
}

func exceptions(r *result.Plan, to Audience) render.Section {
	table := &render.Table{}
	for _, skipped := range r.Skipped {
		table.Add(skipped.Item, "skipped: "+skipped.Reason)
	}
	for _, place := range placesByCost(r, func(item plannedItem) bool { return len(item.Exceptions) > 0 }) {
		table.Add(r.Items[place].Item, strings.Join(r.Items[place].Exceptions, "; "))
	}
	return to.list("Exceptions", table)
}
