package planview

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// overall returns the section on a catalogue's one target, or on the limit on its stock.
func overall(r *result.Plan, to Audience) render.Section {
	if r.Overall == nil && r.StockLimit == nil {
		return render.Section{}
	}
	byUnits, byValue := r.Served(false, result.Expectation), r.Served(true, result.Expectation)
	served := fmt.Sprintf("The plan is expected to serve %s of the units", format.Percent(byUnits.FillRate))
	if r.StockValue != nil {
		served += fmt.Sprintf(" and %s of their value, with stock worth %s", format.Percent(byValue.FillRate),
			format.Money(*r.StockValue))
	}
	section := render.Section{Heading: "One target for all items", Text: []string{served + "."}}
	if r.Overall == nil {
		section.Heading = "The limit on the stock"
	}
	if r.Backtest != nil && r.StockValue != nil {
		held := r.Served(true, func(item *result.PlannedItem) *result.Outcome {
			if item.Backtest == nil {
				return nil
			}
			return &item.Backtest.Plan
		})
		section.Text = append(section.Text, fmt.Sprintf(
			"In the held-out periods it served %s of the units and %s of their value, with stock worth %s.",
			format.Percent(r.Backtest.Plan.FillRate), format.Percent(held.FillRate), format.Money(held.StockValue)))
	}
	if limit := r.StockLimit; limit != nil && limit.Without == nil {
		section.Text = append(section.Text, "That is within the limit of "+
			format.Money(limit.Limit)+", which changes nothing.")
	} else if limit != nil {
		section.Text = append(section.Text, fmt.Sprintf("Without the limit of %s, it would hold about %s and serve %s.",
			format.Money(limit.Limit), format.Money(limit.Without.StockValue), format.Percent(limit.Without.FillRate)))
	}
	if worst := servedWorst(r); worst.Rows != nil {
		section.Table = worst
		section.Notes = []string{fmt.Sprintf("These are served worst. %s sets a floor for every item, and %s favours "+
			"the dear ones.", to.Setting("fill-rate", ""), to.Setting("weight", "value"))}
	}
	return section
}

// servedWorst lists the items with the lowest fill rates and, among equals, the most money unserved.
func servedWorst(r *result.Plan) *render.Table {
	const listed = 5
	unserved := func(item result.PlannedItem) float64 { return item.Expected.Unmet * orZero(item.Price) }
	worst := slices.DeleteFunc(slices.Clone(r.Items), func(item result.PlannedItem) bool {
		return item.Expected.Unmet == 0
	})
	slices.SortStableFunc(worst, func(a, b result.PlannedItem) int {
		return cmp.Or(cmp.Compare(result.Round(a.Expected.FillRate+1), result.Round(b.Expected.FillRate+1)),
			cmp.Compare(unserved(b), unserved(a)))
	})
	table := &render.Table{Header: []string{"item", "description", "price", "demand a " + r.Period, "fill rate"}}
	for _, item := range worst[:min(listed, len(worst))] {
		table.Add(item.Item, item.Description, format.MoneyOrBlank(item.Price), format.Figure(item.Expected.Demand),
			format.Percent(item.Expected.FillRate))
	}
	table.DropEmptyColumns()
	return table
}

// spendLimit says what a limit on today's orders has cut, and what that costs.
func spendLimit(r *result.Plan, to Audience) render.Section {
	limit := r.SpendLimit
	if limit == nil || limit.Wanted <= limit.Limit {
		return render.Section{}
	}
	cut := withStock(r, func(t *result.Today) bool {
		return t.Reason != nil && t.Reason.Limit == result.OverSpendLimit
	})
	table := &render.Table{Header: []string{"item", "supplier", "wanted", "order", "runs out"}}
	for _, item := range cut {
		table.Add(item.Item, item.Supplier, format.Number(ownOrder(item)+item.Reason.Cut),
			format.Number(ownOrder(item)), runsOut(item.Today))
	}
	section := to.list("", table)
	section.Heading = "Cut by the limit on spending: " + items(len(cut))
	section.Text = []string{fmt.Sprintf("The orders would have been worth %s, and the limit is %s. "+
		"About %s more units are expected to go unserved before the next orders arrive.",
		format.Money(limit.Wanted), format.Money(limit.Limit), format.Figure(limit.Unserved))}
	return section
}
