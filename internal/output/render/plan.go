package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/result"
)

// Plan returns the view of a catalogue's plan. The document lists at most so many items in a table.
func Plan(r *result.Plan, listed int) View {
	document := Document{totals(r), backtest(r), againstCurrent(r), costliest(r, listed)}
	document = slices.DeleteFunc(document, func(s Section) bool { return s.Heading == "" })

	exceptions := Section{Heading: "Exceptions", Table: &Table{}}
	for _, skipped := range r.Skipped {
		exceptions.Table.Add(skipped.Item, "skipped: "+skipped.Reason)
	}
	for _, item := range ByCost(r) {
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

func items(count int) string {
	if count == 1 {
		return "1 item"
	}
	return Count(count) + " items"
}

func totals(r *result.Plan) Section {
	section := Section{Heading: fmt.Sprintf("%s planned, %s skipped", items(r.Planned), Count(len(r.Skipped))), Table: &Table{}}
	section.Table.Add("cost a "+r.Period, Figure(r.Total.Cost))
	section.Table.Add("fill rate", Percent(r.Total.FillRate))
	if r.StockValue != nil {
		section.Table.Add("stock value", Figure(*r.StockValue))
	}
	if r.Saving != nil {
		section.Table.Add("saving a "+r.Period+" on the current settings", Figure(*r.Saving))
	}
	section.Notes = []string{"These come from replaying the history that the settings were chosen on, up to " + r.AsOf + "."}
	if slices.ContainsFunc(r.Items, func(item result.PlannedItem) bool { return item.Policy.Name == "adaptive" }) {
		section.Notes = append(section.Notes, "The levels follow the sales, so plan again as those come in. For a min and max that stay fixed, add --policy min-max.")
	}
	return section
}

func outcomes(r *result.Plan) *Table {
	return &Table{Header: []string{"", "cost a " + r.Period, "fill rate", "units on hand"}}
}

func addOutcome(table *Table, name string, o result.Outcome) {
	table.Add(name, Figure(o.Cost), Percent(o.FillRate), Figure(o.OnHand))
}

func lessOrMore(cost, other float64) string {
	if other <= 0 {
		return Figure(cost-other) + " more"
	} else if cost > other {
		return Percent(cost/other-1) + " more"
	}
	return Percent(1-cost/other) + " less"
}

// verdict gives the service with the cost, since a saving may have been bought with it.
func verdict(plan, other result.Outcome, name string) string {
	return fmt.Sprintf("The plan costs %s than %s, and serves %s at once against its %s.", lessOrMore(plan.Cost, other.Cost), name, Percent(plan.FillRate), Percent(other.FillRate))
}

func backtest(r *result.Plan) Section {
	b := r.Backtest
	switch {
	case b == nil:
		return Section{Heading: "How sure", Text: []string{"Add --holdout N to choose without the last N periods, and test the plan on them against the usual formula."}}
	case b.Items == 0:
		return Section{Heading: "Backtest", Text: []string{"No item has a value in every held-out period, so there is nothing to replay."}}
	}
	section := Section{Heading: fmt.Sprintf("Backtest on the last %s %ss", Count(b.Periods), r.Period), Table: outcomes(r)}
	addOutcome(section.Table, "this plan", b.Plan)
	addOutcome(section.Table, "the usual formula", b.Formula)
	section.Text = []string{verdict(b.Plan, b.Formula, "the formula")}
	method := "The formula orders every " + r.Period + ", up to the demand of the lead time and a " + r.Period + " plus normal safety stock."
	if b.WithLots != nil {
		addOutcome(section.Table, "the formula with lots", *b.WithLots)
		if b.WithLots.Cost < b.Formula.Cost { // the stronger rival is the fair test
			section.Text = []string{verdict(b.Plan, *b.WithLots, "the formula with lots")}
		}
		method += " With lots, it adds an economic order quantity."
	}
	if b.BelowTarget > 0 {
		section.Text = append(section.Text, "In these periods it fell short of the fill-rate target on "+items(b.BelowTarget)+".")
	}
	section.Notes = []string{method, "It covers the " + items(b.Items) + " with a value in each of those periods. The levels are as of their start; run without --holdout for today's."}
	return section
}

// againstCurrent rests on the held-out periods if there are any.
func againstCurrent(r *result.Plan) Section {
	versus, basis := r.Current, "on the history that the plan was chosen on, which flatters it; --holdout gives a fair test"
	if r.Backtest != nil {
		versus, basis = r.Backtest.Current, "on the held-out periods"
	}
	if versus == nil {
		return Section{}
	}
	section := Section{Heading: "Against the current settings", Table: outcomes(r)}
	addOutcome(section.Table, "this plan", versus.Plan)
	addOutcome(section.Table, "the current settings", versus.Current)
	text := "The plan costs " + lessOrMore(versus.Plan.Cost, versus.Current.Cost)
	if r.PeriodsInYear > 0 {
		text += ", which is " + Figure(r.PeriodsInYear*math.Abs(versus.Current.Cost-versus.Plan.Cost)) + " a year"
	}
	section.Text, section.Notes = []string{text + "."}, []string{"It covers the " + items(versus.Items) + " with current settings, " + basis + "."}
	return section
}

// ByCost returns a plan's items, the costliest first.
func ByCost(r *result.Plan) []result.PlannedItem {
	return slices.SortedStableFunc(slices.Values(r.Items), func(a, b result.PlannedItem) int { return cmp.Compare(b.Expected.Cost, a.Expected.Cost) })
}

func reviewPeriod(item result.PlannedItem) float64 {
	return cmp.Or(item.Policy.Params.Get("review_period"), 1)
}

func costliest(r *result.Plan, listed int) Section {
	table := &Table{Header: []string{"item", "policy", "order at", "up to", "cost", "fill rate"}}
	note := "Order when the stock on hand and on order, less any backlog, is at or below the first level."
	rarely := slices.ContainsFunc(r.Items, func(item result.PlannedItem) bool { return reviewPeriod(item) != 1 })
	if rarely {
		table.Header, note = append(table.Header, "review"), note+" Look at it only at reviews, which are so many "+r.Period+"s apart."
	}
	for _, item := range ByCost(r)[:min(listed, len(r.Items))] {
		row := []string{
			item.Item, item.Policy.Name, optional(item.ReorderLevel, Setting), optional(item.OrderUpTo, Setting),
			Figure(item.Expected.Cost), Percent(item.Expected.FillRate), Setting(reviewPeriod(item)),
		}
		table.Add(row[:len(table.Header)]...)
	}
	return Section{Heading: "The items that cost most", Table: table, Notes: []string{note}}
}

func optional(value *float64, format func(float64) string) string {
	if value == nil {
		return ""
	}
	return format(*value)
}
