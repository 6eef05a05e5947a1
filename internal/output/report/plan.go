package report

import (
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/restock-sim/restock/internal/output/planview"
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
	items := planview.ByCost(r)
	lead, rest := planview.Sections(r, listedItems)
	page := newPage(append(lead, rest...), len(lead), r.Warnings,
		ServiceCurve(output.Curve), costliestItems(items), concentration(items, r.Total.Cost))
	page.Title = "Restock · plan · " + output.Demand
	page.Items = planview.Items(r)
	page.Command = output.Command
	page.Scenario = output.Scenario
	return page
}

// ServiceCurve returns the chart of a catalogue's service against the value of its stock, or nil without a curve.
func ServiceCurve(curve *result.Frontier) *Chart {
	if curve == nil || len(curve.Points) < 2 {
		return nil
	}
	caption := "The line is the most that each value of stock can serve, with one target for all items"
	if curve.HasFloors {
		caption += " and each kept to its own floor"
	}
	served := "% of the units served at once"
	if curve.ByValue {
		served = "% of the value served at once"
	}
	c := newChart("What service costs in stock",
		caption+". It comes from formulas, so it is only near the plan's own figures.",
		"value of the mean stock", served)
	c.Wide = true
	place := func(point result.Tradeoff) plotter.XY {
		return plotter.XY{X: point.StockValue, Y: 100 * point.FillRate}
	}
	// Far beyond the plan, the curve would squeeze it into a corner.
	const furthest, mostUnserved = 3, 0.2
	unserved := max(mostUnserved, furthest*(1-curve.Plan.FillRate))
	var line plotter.XYs
	for _, point := range curve.Points {
		if point.StockValue <= furthest*curve.Plan.StockValue && 1-point.FillRate <= unserved {
			line = append(line, place(point))
		}
	}
	c.line(blue, 1.5, line...)
	c.keyedMarks(green, draw.CircleGlyph{}, 4, plotter.XYs{place(curve.Plan)}, "●", "this plan")
	if curve.Current != nil {
		c.keyedMarks(orange, draw.BoxGlyph{}, 4, plotter.XYs{place(*curve.Current)}, "■", "the current settings")
	}
	return c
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
