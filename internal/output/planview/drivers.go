package planview

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// driverTitle names what an effect is of.
func driverTitle(e result.Effect) string {
	switch {
	case e.Event != "":
		return e.Driver + ": " + e.Event
	case e.PriceCut > 0:
		return fmt.Sprintf("%s, cut by %.0f%%", e.Driver, 100*e.PriceCut)
	case e.Amount != 0:
		return e.Driver + ", " + format.Number(e.Amount) + " more"
	case e.Closed:
		return "closed"
	}
	return e.Driver
}

// change writes a share in whole percent, with its sign.
func change(share float64) string {
	if percent := math.Round(100 * share); percent != 0 {
		return fmt.Sprintf("%+.0f%%", percent)
	}
	return "0%"
}

// driverEffects shows what was learnt of each driver, over the items that have it.
func driverEffects(r *result.Plan, to Audience) render.Section {
	var titles []string
	byTitle := map[string][]result.Effect{}
	for _, item := range r.Items {
		for _, effect := range item.Effects {
			title := driverTitle(effect)
			if byTitle[title] == nil {
				titles = append(titles, title)
			}
			byTitle[title] = append(byTitle[title], effect)
		}
	}
	const tail = 0.1
	table := &render.Table{Header: []string{"driver", "items", "demand", "in most items", "before", "after"}}
	for _, title := range titles {
		quantile := func(share float64, of func(result.Effect) float64) string {
			var values []float64
			for _, effect := range byTitle[title] {
				values = append(values, of(effect))
			}
			slices.Sort(values)
			return change(stat.Quantile(share, stat.Empirical, values, nil))
		}
		const middle = 0.5
		during := func(e result.Effect) float64 { return e.During }
		table.Add(title, format.Count(len(byTitle[title])), quantile(middle, during),
			strings.Join(slices.Compact([]string{quantile(tail, during), quantile(1-tail, during)}), " to "),
			quantile(middle, func(e result.Effect) float64 { return e.Before }),
			quantile(middle, func(e result.Effect) float64 { return e.After }))
	}
	to.Listed = max(to.Listed, mostDriversListed)
	return to.list("What the drivers do", table, "These are the middle item's changes: while a driver is on, "+
		"and in the "+r.Period+" before and after. Four items in five lie within the range.")
}

// mostDriversListed is enough for a country's holidays and a few promotions.
const mostDriversListed = 20

// Effects returns an item's effects in words, one for each driver.
func Effects(item result.PlannedItem) (lines []string) {
	const leastNamed = 0.02 // of the change before or after
	for _, e := range item.Effects {
		var sides []string
		for i, side := range []float64{e.Before, e.After} {
			if math.Abs(side) >= leastNamed {
				sides = append(sides, change(side)+[]string{" before", " after"}[i])
			}
		}
		line := driverTitle(e) + " " + change(e.During)
		if sides != nil {
			line += " (" + strings.Join(sides, ", ") + ")"
		}
		lines = append(lines, line)
	}
	return lines
}

// driverColumns are there if some item has a driver.
func driverColumns(r *result.Plan) []planColumn {
	if !slices.ContainsFunc(r.Items, func(item result.PlannedItem) bool { return item.Effects != nil }) {
		return nil
	}
	return []planColumn{
		{"forecast_without_drivers", false, func(i plannedItem) string {
			return format.Number(*cmp.Or(i.Forecast.WithoutDrivers, &i.Forecast.Demand))
		}},
		{"drivers", true, func(i plannedItem) string { return strings.Join(Effects(*i), "; ") }},
	}
}
