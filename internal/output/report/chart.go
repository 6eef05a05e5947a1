package report

import (
	"fmt"
	"html/template"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/output/format"
)

// A Chart is a figure of the page.
type Chart struct {
	Title, Caption string
	Legend         []Key
	Wide           bool

	plot   *plot.Plot
	height vg.Length
}

// A Key is one entry of a legend.
type Key struct{ Mark, Colour, Text string }

// A hue is a position in the palette of Okabe and Ito, whose colours those who are colour-blind can tell apart.
type hue int

const (
	blue hue = iota
	orange
	green
	red
	purple
	sky
	grey
)

// Sizes are in points.
const (
	chartWidth     = 370 // two such charts stand side by side on the page
	wideChartWidth = 790
	chartHeight    = 220

	// A chart of rows has an axis, and then rows that fill the usual height if they can, within these limits.
	axisHeight   = 45
	minRowHeight = 16
	maxRowHeight = 44
)

func colour(h hue) color.RGBA {
	palette := [...]color.RGBA{
		blue:   {0, 114, 178, 255},
		orange: {230, 159, 0, 255},
		green:  {0, 158, 115, 255},
		red:    {213, 94, 0, 255},
		purple: {204, 121, 167, 255},
		sky:    {86, 180, 233, 255},
		grey:   {120, 132, 144, 255},
	}
	return palette[int(h)%len(palette)]
}

func typeface() font.Font { return font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10} }

func newChart(title, caption, xLabel, yLabel string) *Chart {
	p := plot.New()
	p.X.Label.Text = xLabel
	p.Y.Label.Text = yLabel
	p.BackgroundColor = nil
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font = typeface()
		axis.Tick.Label.Font = typeface()
		axis.Label.Padding = 4
		axis.Color = colour(grey)
		axis.Tick.Color = colour(grey)
		axis.Tick.Length = 3
		axis.Tick.Marker = roundTicks{}
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color = color.Gray{235}
	grid.Horizontal.Color = color.Gray{235}
	p.Add(grid)
	return &Chart{Title: title, Caption: caption, plot: p, height: chartHeight}
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten.
type roundTicks struct{}

func (roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	const (
		maxSteps  = 6
		labelRoom = 32           // the characters that fit along an axis before its labels overlap
		maxTicks  = 2 * maxSteps // it ends the loop where the values are too close for floating point
	)
	most := min(maxSteps, labelRoom/float64(len(format.Number(math.Round(high)))))
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / most))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > most {
			step *= factor
		}
	}
	for n := math.Ceil(low / step); n*step <= high && len(ticks) < maxTicks; n++ {
		ticks = append(ticks, plot.Tick{Value: n * step, Label: format.Number(n * step)})
	}
	return ticks
}

// logarithmic spreads out an axis whose values are positive and far apart.
func logarithmic(axis *plot.Axis) {
	const (
		minRatio     = 30  // of the ends; below it, a linear axis reads better
		crowdedRatio = 1e3 // from here on, there is room only for the powers of ten
	)
	if axis.Min <= 0 || axis.Max < minRatio*axis.Min {
		return
	}
	var ticks plot.ConstantTicks
	for power := math.Floor(math.Log10(axis.Min)); power <= math.Log10(axis.Max); power++ {
		for _, lead := range []float64{1, 3} {
			value := lead * math.Pow(10, power)
			if value >= axis.Min && value <= axis.Max && (lead == 1 || axis.Max < crowdedRatio*axis.Min) {
				ticks = append(ticks, plot.Tick{Value: value, Label: format.Number(value)})
			}
		}
	}
	axis.Scale = plot.LogScale{}
	axis.Tick.Marker = ticks
	axis.Label.Text += " (logarithmic)"
}

// rows names the rows of a chart, the first at the top; row i is at y = −i.
func (c *Chart) rows(names []string) {
	var ticks plot.ConstantTicks
	for i, name := range names {
		ticks = append(ticks, plot.Tick{Value: -float64(i), Label: shortened(name)})
	}
	y := &c.plot.Y
	y.Tick.Marker = ticks
	y.Min = 0.5 - float64(len(names))
	y.Max = 0.5
	y.Width = 0
	y.Tick.Length = 0
	filling := min(chartHeight-axisHeight, maxRowHeight*len(names))
	c.height = vg.Length(axisHeight + max(minRowHeight*len(names), filling))
}

const longestLabel = 22 // a longer one would leave the chart too little width

func shortened(name string) string { return format.Abridged(name, longestLabel) }

func (c *Chart) key(mark string, h hue, text string) {
	rgb := colour(h)
	c.Legend = append(c.Legend, Key{mark, fmt.Sprintf("#%02x%02x%02x", rgb.R, rgb.G, rgb.B), text})
}

func (c *Chart) line(h hue, width vg.Length, points ...plotter.XY) *plotter.Line {
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: colour(h), Width: width}}
	if len(points) > 0 {
		c.plot.Add(line)
	}
	return line
}

func (c *Chart) marks(h hue, shape draw.GlyphDrawer, radius vg.Length, points ...plotter.XY) {
	if len(points) > 0 {
		c.plot.Add(&plotter.Scatter{
			XYs: points, GlyphStyle: draw.GlyphStyle{Color: colour(h), Radius: radius, Shape: shape},
		})
	}
}

// markedLine draws a line with a dot at each of its points.
func (c *Chart) markedLine(h hue, width, radius vg.Length, points plotter.XYs) {
	c.line(h, width, points...)
	c.marks(h, draw.CircleGlyph{}, radius, points...)
}

// keyedMarks draws marks, and explains them in the legend if there are any.
func (c *Chart) keyedMarks(h hue, shape draw.GlyphDrawer, radius vg.Length, points plotter.XYs, mark, text string) {
	c.marks(h, shape, radius, points...)
	if len(points) > 0 {
		c.key(mark, h, text)
	}
}

// These are half the heights of an interval's end and of a bar, as shares of a row.
const (
	whiskerReach = 0.15
	barReach     = 0.3
)

// interval draws an estimate's interval across a row, with a tick at each end.
func (c *Chart) interval(h hue, row int, e stats.Estimate) {
	y := -float64(row)
	c.line(h, 1, plotter.XY{X: e.CI95[0], Y: y}, plotter.XY{X: e.CI95[1], Y: y})
	for _, x := range e.CI95 {
		c.line(h, 1, plotter.XY{X: x, Y: y - whiskerReach}, plotter.XY{X: x, Y: y + whiskerReach})
	}
}

func (c *Chart) bar(h hue, row int, length float64) {
	y := -float64(row)
	c.plot.Add(&plotter.Polygon{
		XYs: []plotter.XYs{{
			{X: 0, Y: y - barReach}, {X: length, Y: y - barReach}, {X: length, Y: y + barReach},
			{X: 0, Y: y + barReach},
		}},
		Color: colour(h),
	})
}

// SVG draws the chart. gonum's canvas escapes every label, so the markup is safe to inline.
func (c *Chart) SVG() (template.HTML, error) {
	width := vg.Length(chartWidth)
	if c.Wide {
		width = wideChartWidth
	}
	canvas := vgsvg.New(width, c.height)
	c.plot.Draw(draw.Crop(draw.New(canvas), 0, -10, 2, -4)) // the margins keep the outermost labels whole
	var markup strings.Builder
	if _, err := canvas.WriteTo(&markup); err != nil {
		return "", err
	}
	_, drawing, _ := strings.Cut(markup.String(), `xlink"`) // the namespaces are implied in HTML
	return template.HTML(fmt.Sprintf(`<svg viewBox="0 0 %g %g"`, width, c.height) + drawing), nil
}
