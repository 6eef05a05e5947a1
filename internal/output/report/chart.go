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

	"github.com/restock-sim/restock/internal/output/render"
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

// The palette of Okabe and Ito, which those who are colour-blind can tell apart.
const (
	blue = iota
	orange
	green
	red
	purple
	sky
	grey
)

func colour(which int) color.RGBA {
	palette := [...]color.RGBA{
		{0, 114, 178, 255}, {230, 159, 0, 255}, {0, 158, 115, 255}, {213, 94, 0, 255}, {204, 121, 167, 255}, {86, 180, 233, 255}, {120, 132, 144, 255},
	}
	return palette[which%len(palette)]
}

func typeface() font.Font { return font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10} }

func newChart(title, caption, xLabel, yLabel string) *Chart {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text, p.BackgroundColor = xLabel, yLabel, nil
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Label.Padding = typeface(), typeface(), 4
		axis.Color, axis.Tick.Color, axis.Tick.Length, axis.Tick.Marker = colour(grey), colour(grey), 3, roundTicks{}
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{235}, color.Gray{235}
	p.Add(grid)
	return &Chart{Title: title, Caption: caption, plot: p, height: 220}
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten.
type roundTicks struct{}

func (roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	most := min(6, 32/float64(len(render.Setting(math.Round(high))))) // long labels would overlap
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / most))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > most {
			step *= factor
		}
	}
	for n := math.Ceil(low / step); n*step <= high && len(ticks) < 12; n++ {
		ticks = append(ticks, plot.Tick{Value: n * step, Label: render.Setting(n * step)})
	}
	return ticks
}

// logarithmic spreads out an axis whose values are positive and far apart.
func logarithmic(axis *plot.Axis) {
	if axis.Min <= 0 || axis.Max < 30*axis.Min {
		return
	}
	var ticks plot.ConstantTicks
	for power := math.Floor(math.Log10(axis.Min)); power <= math.Log10(axis.Max); power++ {
		for _, lead := range []float64{1, 3} {
			if value := lead * math.Pow(10, power); value >= axis.Min && value <= axis.Max && (lead == 1 || axis.Max < 1e3*axis.Min) {
				ticks = append(ticks, plot.Tick{Value: value, Label: render.Setting(value)})
			}
		}
	}
	axis.Scale, axis.Tick.Marker = plot.LogScale{}, ticks
	axis.Label.Text += " (logarithmic)"
}

// rows names the rows of a chart, the first at the top; row i is at y = −i.
func (c *Chart) rows(names []string) {
	var ticks plot.ConstantTicks
	for i, name := range names {
		ticks = append(ticks, plot.Tick{Value: -float64(i), Label: shortened(name)})
	}
	y := &c.plot.Y
	y.Tick.Marker, y.Min, y.Max, y.Width, y.Tick.Length = ticks, 0.5-float64(len(names)), 0.5, 0, 0
	c.height = vg.Length(45 + max(16*len(names), min(175, 44*len(names))))
}

func shortened(name string) string {
	if runes := []rune(name); len(runes) > 22 {
		return string(runes[:21]) + "…"
	}
	return name
}

func (c *Chart) key(mark string, which int, text string) {
	rgb := colour(which)
	c.Legend = append(c.Legend, Key{mark, fmt.Sprintf("#%02x%02x%02x", rgb.R, rgb.G, rgb.B), text})
}

func (c *Chart) line(which int, width vg.Length, points ...plotter.XY) *plotter.Line {
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: colour(which), Width: width}}
	if len(points) > 0 {
		c.plot.Add(line)
	}
	return line
}

func (c *Chart) marks(which int, shape draw.GlyphDrawer, radius vg.Length, points ...plotter.XY) {
	if len(points) > 0 {
		c.plot.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: colour(which), Radius: radius, Shape: shape}})
	}
}

// SVG draws the chart. gonum's canvas escapes every label, so the markup is safe to inline.
func (c *Chart) SVG() (template.HTML, error) {
	width := vg.Length(370)
	if c.Wide {
		width = 790
	}
	canvas := vgsvg.New(width, c.height)
	c.plot.Draw(draw.Crop(draw.New(canvas), 0, -10, 2, -4))
	var markup strings.Builder
	if _, err := canvas.WriteTo(&markup); err != nil {
		return "", err
	}
	_, drawing, _ := strings.Cut(markup.String(), `xlink"`) // the namespaces are implied in HTML
	return template.HTML(fmt.Sprintf(`<svg viewBox="0 0 %g %g"`, width, c.height) + drawing), nil
}
