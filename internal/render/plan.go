package render

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/restock-sim/restock/internal/result"
)

// Plan returns the view of a catalogue's plan. The document lists at most so many items in a table.
func Plan(r *result.Plan, listed int) View {
	totals := Section{Heading: fmt.Sprintf("%s items planned, %s skipped", Count(r.Planned), Count(len(r.Skipped))), Table: &Table{}}
	totals.Table.Add("cost a "+r.Period, Figure(r.Total.Cost))
	totals.Table.Add("fill rate", Percent(r.Total.FillRate))
	if r.StockValue != nil {
		totals.Table.Add("stock value", Figure(*r.StockValue))
	}
	if r.Saving != nil {
		totals.Table.Add("saving a "+r.Period+" on the current settings", Figure(*r.Saving))
	}
	totals.Notes = []string{"These come from replaying the history that the settings were chosen on."}
	document := Document{totals, backtest(r), costliest(r, listed)}

	exceptions := Section{Heading: "Exceptions", Table: &Table{}}
	for _, skipped := range r.Skipped {
		exceptions.Table.Add(skipped.Item, "skipped: "+skipped.Reason)
	}
	for _, item := range r.Items {
		if len(item.Exceptions) > 0 {
			exceptions.Table.Add(item.Item, strings.Join(item.Exceptions, "; "))
		}
	}
	flagged := len(exceptions.Table.Rows)
	if flagged > listed {
		exceptions.Table.Rows, exceptions.Notes = exceptions.Table.Rows[:listed], []string{fmt.Sprintf("The file of --out has all %s.", Count(flagged))}
	}
	if len(exceptions.Table.Rows) > 0 {
		document[0].Notes = append(document[0].Notes, fmt.Sprintf("Items with an exception, listed below: %s.", Count(flagged)))
		document = append(document, exceptions)
	}
	return View{r, document, planRecords(r)}
}

func backtest(r *result.Plan) Section {
	b := r.Backtest
	switch {
	case b == nil:
		return Section{Heading: "How sure", Text: []string{"Add --holdout N to choose without the last N periods, and test the plan on them against the usual formula."}}
	case b.Items == 0:
		return Section{Heading: "Backtest", Text: []string{"No item has a value in every held-out period, so there is nothing to replay."}}
	}
	section := Section{
		Heading: fmt.Sprintf("Backtest on the last %s %ss", Count(b.Periods), r.Period),
		Table:   &Table{Header: []string{"", "cost a " + r.Period, "fill rate", "units on hand"}},
	}
	section.Table.Add("this plan", Figure(b.Plan.Cost), Percent(b.Plan.FillRate), Figure(b.Plan.OnHand))
	section.Table.Add("the usual formula", Figure(b.Formula.Cost), Percent(b.Formula.FillRate), Figure(b.Formula.OnHand))
	if saving := 1 - b.Plan.Cost/b.Formula.Cost; b.Formula.Cost > 0 && saving >= 0 {
		section.Text = []string{"The plan costs " + Percent(saving) + " less than the formula."}
	} else if b.Formula.Cost > 0 {
		section.Text = []string{"The plan costs " + Percent(-saving) + " more than the formula."}
	}
	section.Notes = []string{fmt.Sprintf("It covers the %s items with a value in each of those periods. The levels are as of their start; "+
		"run without --holdout for today's.", Count(b.Items))}
	return section
}

// ByCost returns a plan's items, the costliest first.
func ByCost(r *result.Plan) []result.PlannedItem {
	return slices.SortedStableFunc(slices.Values(r.Items), func(a, b result.PlannedItem) int { return cmp.Compare(b.Expected.Cost, a.Expected.Cost) })
}

func costliest(r *result.Plan, listed int) Section {
	table := &Table{Header: []string{"item", "policy", "order at", "up to", "cost", "fill rate"}}
	for _, item := range ByCost(r)[:min(listed, len(r.Items))] {
		table.Add(item.Item, item.Policy.Name, optional(item.ReorderLevel, Setting), optional(item.OrderUpTo, Setting), Figure(item.Expected.Cost), Percent(item.Expected.FillRate))
	}
	return Section{Heading: "The items that cost most", Table: table, Notes: []string{"Order when the position is at or below the first level."}}
}

func optional(value *float64, format func(float64) string) string {
	if value == nil {
		return ""
	}
	return format(*value)
}

// planTextColumns is how many columns at the left hold text, even where it looks like a number.
const planTextColumns = 3

func planRecords(r *result.Plan) [][]string {
	rows := [][]string{{
		"item", "policy", "parameters", "reorder_level", "order_up_to", "expected_cost", "fill_rate", "mean_on_hand", "stock_value",
		"current_cost", "current_fill_rate", "saving", "note",
	}}
	for _, item := range r.Items {
		var params []string
		for _, param := range item.Policy.Params {
			params = append(params, param.Name+": "+Exact(param.Value))
		}
		current := make([]string, 3)
		if c := item.Current; c != nil {
			current = []string{Setting(c.Cost), Setting(c.FillRate), Setting(c.Cost - item.Expected.Cost)}
		}
		rows = append(rows, slices.Concat([]string{
			item.Item, item.Policy.Name, "{" + strings.Join(params, ", ") + "}", optional(item.ReorderLevel, Exact), optional(item.OrderUpTo, Exact),
			Setting(item.Expected.Cost), Setting(item.Expected.FillRate), Setting(item.Expected.OnHand), optional(item.StockValue, Setting),
		}, current, []string{strings.Join(item.Exceptions, "; ")}))
	}
	for _, skipped := range r.Skipped {
		rows = append(rows, slices.Concat([]string{skipped.Item}, make([]string, len(rows[0])-2), []string{"skipped: " + skipped.Reason}))
	}
	return rows
}

// WritePlanWorkbook writes a plan's records as xlsx, in which text is typed as text and never evaluated.
func WritePlanWorkbook(w io.Writer, records [][]string) error {
	book := excelize.NewFile()
	defer func() { _ = book.Close() }()
	if err := book.SetSheetName("Sheet1", "plan"); err != nil {
		return err
	}
	sheet, err := book.NewStreamWriter("plan")
	if err != nil {
		return err
	}
	err = cmp.Or(sheet.SetColWidth(1, len(records[0]), 16), sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	for i := 0; i < len(records) && err == nil; i++ {
		cells := make([]any, len(records[i]))
		for column, text := range records[i] {
			if number, err := strconv.ParseFloat(text, 64); err == nil && column >= planTextColumns {
				cells[column] = number
			} else if text != "" {
				cells[column] = text
			}
		}
		err = sheet.SetRow("A"+strconv.Itoa(i+1), cells)
	}
	return cmp.Or(err, sheet.Flush(), book.Write(w))
}

// StoredPlans returns the view of a database's plans.
func StoredPlans(plans []result.StoredPlan) View {
	table := &Table{Header: []string{"id", "demand", "created", "items", "done"}}
	for _, p := range plans {
		table.Add(p.ID, p.Name, p.Created, strconv.Itoa(p.Items), strconv.Itoa(p.Done))
	}
	return View{map[string]any{"plans": plans}, Document{{Heading: fmt.Sprintf("Plans: %d", len(plans)), Table: table}}, append([][]string{table.Header}, table.Rows...)}
}
