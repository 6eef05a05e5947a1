package report

import (
	"gonum.org/v1/plot/plotter"

	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

const (
	listedItems  = 15  // in a list; the table of all items has the rest
	chartedItems = 10  // in a chart of bars
	curvePoints  = 300 // more would not show on a line
)

// Plan returns the report of a catalogue's plan.
func Plan(output *result.PlanOutput) *Page {
	r := output.Plan
	items := render.ByCost(r)
	lead := len(render.PlanLead(r, listedItems))
	document := render.Plan(r, listedItems).Document
	page := New(document, lead, r.Warnings, costliestItems(items), concentration(items, r.Total.Cost))
	page.Title = "Restock · plan · " + output.Demand
	page.Items = render.PlanItems(r)
	page.Command = output.Command
	page.Scenario = output.Scenario
	return page
}

func costliestItems(items []result.PlannedItem) *Chart {
	if len(items) == 0 {
		return nil
	}
	c := newChart("Where the cost is", "The ten items that cost most.", "cost a period", "")
	var names []string
	for i, item := range items[:min(chartedItems, len(items))] {
		c.bar(sky, i, item.Expected.Cost)
		names = append(names, item.Item)
	}
	c.rows(names)
	return c
}

func concentration(items []result.PlannedItem, total float64) *Chart {
	if len(items) < 3 || total <= 0 {
		return nil
	}
	c := newChart("How few items matter", "The items are taken in order of their cost.",
		"% of the items", "% of the cost")
	points := plotter.XYs{{}}
	sum := 0.0
	for i, item := range items {
		sum += item.Expected.Cost
		if i%(1+len(items)/curvePoints) == 0 || i == len(items)-1 {
			points = append(points, plotter.XY{X: 100 * float64(i+1) / float64(len(items)), Y: 100 * sum / total})
		}
	}
	c.line(blue, 1.5, points...)
	return c
}
