package report

import (
	"gonum.org/v1/plot/plotter"

	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// Plan returns the report of a catalogue's plan.
func Plan(r *result.Plan) *Page {
	items := render.ByCost(r)
	lead := 2
	if r.Current != nil {
		lead++
	}
	return New(render.Plan(r, 50).Document, lead, r.Warnings, costliestItems(items), concentration(items, r.Total.Cost))
}

func costliestItems(items []result.PlannedItem) *Chart {
	c := newChart("Where the cost is", "The ten items that cost most.", "cost a period", "")
	var names []string
	for i, item := range items[:min(10, len(items))] {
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
	c := newChart("How few items matter", "The items are taken in order of their cost.", "% of the items", "% of the cost")
	points, sum := plotter.XYs{{}}, 0.0
	for i, item := range items {
		if sum += item.Expected.Cost; i%(1+len(items)/300) == 0 || i == len(items)-1 {
			points = append(points, plotter.XY{X: 100 * float64(i+1) / float64(len(items)), Y: 100 * sum / total})
		}
	}
	c.line(blue, 1.5, points...)
	return c
}
