package report

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg/draw"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/scenarioview"
	"github.com/restock-sim/restock/internal/result"
)

// Sweep returns the report of a factorial experiment: lines for each factor, and a heat map for each pair.
func Sweep(r *result.Sweep) *Page {
	const mostHeatMaps = 6 // all the pairs of four factors
	cells := slices.DeleteFunc(slices.Clone(r.Rows), func(cell result.Cell) bool { return cell.Best == nil })
	factors := slices.DeleteFunc(slices.Clone(r.Factors), func(f result.Factor) bool { return len(f.Levels) < 2 })
	if len(cells) < 2 {
		factors = nil
	}
	var lines, heatMaps []*Chart
	for i, factor := range factors {
		lines = append(lines, factorLines(cells, factor, slices.Delete(slices.Clone(factors), i, i+1)))
		for _, other := range factors[i+1:] {
			if len(heatMaps) < mostHeatMaps {
				heatMaps = append(heatMaps, heatMap(cells, other, factor, len(factors) > 2))
			}
		}
	}
	if len(factors) == 1 {
		lines = append(lines, costAgainstService(cells))
	}
	return newPage(scenarioview.Sweep(r).Document, 0, r.Warnings, append(lines, heatMaps...)...)
}

func placeOf(cell result.Cell, factor result.Factor) int {
	return slices.Index(factor.Levels, cell.Values.Get(factor.Path))
}

// A curve is the objectives at each level of a factor.
type curve struct {
	name    string
	atLevel []stats.Summary
}

// factorLines has a line for each policy if there is no other factor, or for each value of the only other one if
// the colours suffice. Otherwise it has the mean over the others.
func factorLines(cells []result.Cell, factor result.Factor, others []result.Factor) *Chart {
	var curves []*curve
	add := func(name string, cell result.Cell, s *result.Simulation) {
		at := slices.IndexFunc(curves, func(c *curve) bool { return c.name == name })
		if at < 0 {
			at = len(curves)
			curves = append(curves, &curve{name, make([]stats.Summary, len(factor.Levels))})
		}
		curves[at].atLevel[placeOf(cell, factor)].Add(s.Objective.Mean)
	}
	for _, cell := range cells {
		switch {
		case len(others) == 0:
			for _, policy := range cell.Policies {
				add(policy.Name(), cell, policy.Simulation)
			}
		case len(others) == 1 && len(others[0].Levels) <= int(grey)+1:
			add(others[0].Path+" = "+string(cell.Values.Get(others[0].Path)), cell, cell.Best)
		default:
			add("the mean over the other factors", cell, cell.Best)
		}
	}
	c := newChart("By "+factor.Path, "", factor.Path, objectiveLabel(cells[0].Best))
	places, areNumbers := numbersOf(factor)
	if !areNumbers {
		c.plot.X.Tick.Marker = levelTicks(factor)
	}
	for i, curve := range curves {
		var points plotter.XYs
		for level, objectives := range curve.atLevel {
			if objectives.Count > 0 {
				points = append(points, plotter.XY{X: places[level], Y: objectives.Mean})
			}
		}
		c.leftToRight(hue(i), points)
		c.key("●", hue(i), curve.name)
	}
	return c
}

func (c *Chart) leftToRight(h hue, points plotter.XYs) {
	slices.SortStableFunc(points, func(a, b plotter.XY) int { return cmp.Compare(a.X, b.X) })
	c.markedLine(h, 1.2, 2.5, points)
}

// numbersOf returns the factor's values if all are numbers, or else their positions.
func numbersOf(factor result.Factor) (places []float64, areNumbers bool) {
	areNumbers = !slices.ContainsFunc(factor.Levels, func(level result.Level) bool {
		_, isNumber := level.Number()
		return !isNumber
	})
	for i, level := range factor.Levels {
		place := float64(i)
		if areNumbers {
			place, _ = level.Number()
		}
		places = append(places, place)
	}
	return places, areNumbers
}

// mostLabels is how many short labels fit along an axis, and how many figures across a heat map.
const mostLabels = 8

func levelTicks(factor result.Factor) (ticks plot.ConstantTicks) {
	stride := (len(factor.Levels) + mostLabels - 1) / mostLabels
	for i := 0; i < len(factor.Levels); i += stride {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: shortened(string(factor.Levels[i]))})
	}
	return ticks
}

func costAgainstService(cells []result.Cell) *Chart {
	c := newChart("Cost against fill rate", "Each point is the best of a cell.", "fill rate, %", "cost a period")
	var points plotter.XYs
	for _, cell := range cells {
		points = append(points, plotter.XY{X: 100 * cell.Best.FillRate(), Y: cell.Best.Cost.Mean})
	}
	c.leftToRight(blue, points)
	return c
}

func heatMap(cells []result.Cell, across, up result.Factor, isMean bool) *Chart {
	squares := make([]stats.Summary, len(across.Levels)*len(up.Levels))
	for _, cell := range cells {
		squares[placeOf(cell, up)*len(across.Levels)+placeOf(cell, across)].Add(cell.Best.Objective.Mean)
	}
	least, most := math.Inf(1), math.Inf(-1)
	for _, square := range squares {
		if square.Count > 0 {
			least = min(least, square.Mean)
			most = max(most, square.Mean)
		}
	}
	caption := "The " + objectiveLabel(cells[0].Best) + ", from " + format.Figure(least) + " (light) to " +
		format.Figure(most) + " (dark)."
	if isMean {
		caption += " Each is the mean over the other factors."
	}
	c := newChart("By "+up.Path+" and "+across.Path, caption, across.Path, up.Path)
	c.plot.X.Tick.Marker = levelTicks(across)
	c.plot.Y.Tick.Marker = levelTicks(up)
	labels := &plotter.Labels{}
	style := text.Style{
		Font: typeface(), Color: color.Black, XAlign: text.XCenter, YAlign: text.YCenter, Handler: c.plot.TextHandler,
	}
	for i, square := range squares {
		if square.Count == 0 {
			continue
		}
		centre := plotter.XY{X: float64(i % len(across.Levels)), Y: float64(i / len(across.Levels))}
		c.square(centre, (square.Mean-least)/cmp.Or(most-least, 1))
		labels.XYs = append(labels.XYs, centre)
		labels.Labels = append(labels.Labels, format.Figure(square.Mean))
		labels.TextStyle = append(labels.TextStyle, style)
	}
	if max(len(across.Levels), len(up.Levels)) <= mostLabels {
		c.plot.Add(labels)
	}
	return c
}

// square fills a unit square, with a darkness from 0 to 1 on which black figures can still be read.
func (c *Chart) square(centre plotter.XY, darkness float64) {
	const lightest, darkest = 0.06, 0.7 // of the full colour
	strength := lightest + (darkest-lightest)*darkness
	tint := func(full uint8) uint8 { return uint8(math.MaxUint8 - strength*float64(math.MaxUint8-full)) }
	full := colour(blue)
	x, y := centre.X, centre.Y
	corners := plotter.XYs{
		{X: x - 0.5, Y: y - 0.5}, {X: x + 0.5, Y: y - 0.5}, {X: x + 0.5, Y: y + 0.5}, {X: x - 0.5, Y: y + 0.5},
	}
	c.plot.Add(&plotter.Polygon{
		XYs: []plotter.XYs{corners}, Color: color.RGBA{tint(full.R), tint(full.G), tint(full.B), math.MaxUint8},
		LineStyle: draw.LineStyle{Color: color.White, Width: 1},
	})
}
