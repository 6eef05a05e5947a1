package report

import (
	"fmt"
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// The drawing of a network has a column for each step from the outside supplier, and a row for each point that
// supplies none. A larger network is cut off. Sizes are in points.
const (
	mostColumns     = 6
	mostRows        = 16
	widestColumn    = 250
	arrowLength     = 22
	arrowHead       = 4
	boxPadding      = 5
	rowGap          = 10
	boxTextSize     = 8.5
	boxLineHeight   = 11
	mostSettingRows = 6
)

// A pointBox is one point in the drawing, or several that are the same.
type pointBox struct {
	name     string
	point    *result.StockPoint
	alike    int // further points that it stands for
	supplied []*pointBox
	column   int
	row      float64
	hidden   int // points below it that are not drawn
}

// A networkDrawing draws the boxes that have a place, and the arrows between them.
type networkDrawing struct {
	boxes         []*pointBox
	rows, columns int
	lines         int // of the fullest box
}

// networkChart returns nil for a single item.
func networkChart(r *result.Simulation) *Chart {
	if r.StockPoints == nil {
		return nil
	}
	drawing := &networkDrawing{}
	outside := treeOfBoxes(r.StockPoints)
	drawing.placeBelow(outside, 0)
	caption := "Goods flow from left to right. The figures are means a period. " +
		"A point without customers is shaded, and its fill rate is towards the points that it supplies."
	if outside.hidden > 0 {
		caption += fmt.Sprintf(" %d more points that buy outside are not drawn.", outside.hidden)
	}
	c := &Chart{Title: "The network", Caption: caption, Wide: true, plot: plot.New()}
	c.plot.HideAxes()
	c.plot.BackgroundColor = nil
	c.plot.Add(drawing)
	c.height = vg.Length(drawing.rows)*drawing.rowHeight() + 2*rowGap
	return c
}

// treeOfBoxes returns a box for the outside, which supplies the rest. A point that supplies none joins the box of the
// one that it is the same as, if they have one supplier.
func treeOfBoxes(points result.Named[*result.StockPoint]) *pointBox {
	boxes := map[string]*pointBox{"": {}}
	supplies := map[string]bool{}
	for _, entry := range points {
		boxes[entry.Name] = &pointBox{name: entry.Name, point: entry.Value}
		supplies[entry.Value.Supplier] = true
	}
	for _, entry := range points {
		point := entry.Value
		original := boxes[point.SameAs]
		if point.SameAs != "" && original.point.Supplier == point.Supplier && !supplies[entry.Name] {
			original.alike++
			continue
		}
		supplier := boxes[point.Supplier]
		supplier.supplied = append(supplier.supplied, boxes[entry.Name])
	}
	return boxes[""]
}

// placeBelow gives a place to the boxes that one supplies, as far as there is room, and drops the others.
func (d *networkDrawing) placeBelow(supplier *pointBox, column int) {
	for i, box := range supplier.supplied {
		if column == mostColumns || d.rows == mostRows {
			supplier.hidden = len(supplier.supplied) - i
			supplier.supplied = supplier.supplied[:i]
			return
		}
		box.column = column
		d.placeBelow(box, column+1)
		if count := len(box.supplied); count > 0 {
			box.row = (box.supplied[0].row + box.supplied[count-1].row) / 2
		} else {
			box.row = float64(d.rows)
			d.rows++
		}
		d.boxes = append(d.boxes, box)
		d.columns = max(d.columns, column+1)
		d.lines = max(d.lines, len(box.text()))
	}
}

func (d *networkDrawing) rowHeight() vg.Length {
	return vg.Length(d.lines)*boxLineHeight + 2*boxPadding + rowGap
}

// text returns a box's lines, of which the first is its title.
func (b *pointBox) text() []string {
	title := b.name
	if b.alike > 0 {
		title += fmt.Sprintf(", and %d like it", b.alike)
	}
	separates := func(r rune) bool { return r == ':' || r == ',' }
	settings := strings.FieldsFunc(render.PointPolicy(b.point.Policy), separates)
	if b.point.Expedite != nil {
		settings = append(settings, "expedite "+render.PointPolicy(b.point.Expedite.Policy))
	}
	lines := []string{title}
	for _, setting := range settings[:min(len(settings), mostSettingRows)] {
		lines = append(lines, strings.TrimSpace(setting))
	}
	lines = append(lines,
		"on hand "+render.Figure(b.point.Metrics.Get("on_hand").Mean),
		"fill rate "+render.Percent(render.Service(b.point)),
		"cost "+render.Figure(b.point.Cost.Mean))
	if b.hidden > 0 {
		lines = append(lines, fmt.Sprintf("supplies %d not drawn", b.hidden))
	}
	return lines
}

// Plot implements plot.Plotter.
func (d *networkDrawing) Plot(canvas draw.Canvas, p *plot.Plot) {
	width := min(canvas.Size().X/vg.Length(d.columns), widestColumn)
	left := canvas.Min.X + (canvas.Size().X-width*vg.Length(d.columns))/2
	// entrance returns the middle of a box's left side.
	entrance := func(b *pointBox) vg.Point {
		return vg.Point{
			X: left + vg.Length(b.column)*width + arrowLength, Y: canvas.Max.Y - vg.Length(b.row+0.5)*d.rowHeight(),
		}
	}
	stroke := draw.LineStyle{Color: colour(grey), Width: 1}
	for _, box := range d.boxes {
		at := entrance(box)
		from := vg.Point{X: at.X - arrowLength/2, Y: at.Y}
		canvas.StrokeLines(stroke, []vg.Point{from, at})
		canvas.FillPolygon(stroke.Color, []vg.Point{
			at, {X: at.X - arrowHead, Y: at.Y + arrowHead/2}, {X: at.X - arrowHead, Y: at.Y - arrowHead/2},
		})
		exit := vg.Point{X: at.X + width - arrowLength, Y: at.Y}
		for _, below := range box.supplied {
			bend := exit.X + arrowLength/2
			canvas.StrokeLines(stroke, []vg.Point{exit, {X: bend, Y: exit.Y}, {X: bend, Y: entrance(below).Y}})
		}
		box.draw(canvas, p.Title.TextStyle, at, width-arrowLength)
	}
}

func (b *pointBox) draw(canvas draw.Canvas, style draw.TextStyle, entrance vg.Point, width vg.Length) {
	lines := b.text()
	half := vg.Length(len(lines))*boxLineHeight/2 + boxPadding
	left, right := entrance.X, entrance.X+width
	top, bottom := entrance.Y+half, entrance.Y-half
	corners := []vg.Point{{X: left, Y: top}, {X: right, Y: top}, {X: right, Y: bottom}, {X: left, Y: bottom}}
	if !b.point.HasCustomers {
		canvas.FillPolygon(color.Gray{Y: 242}, corners)
	}
	canvas.StrokeLines(draw.LineStyle{Color: colour(blue), Width: 1}, append(corners, corners[0]))

	style.Font = typeface()
	style.Font.Size = boxTextSize
	style.XAlign = draw.XLeft
	style.YAlign = draw.YTop
	for i, line := range lines {
		style.Color = color.Black
		if i == 0 {
			style.Color = colour(blue)
		}
		for runes := []rune(line); style.Width(line) > width-2*boxPadding && len(runes) > 1; {
			runes = runes[:len(runes)-1]
			line = string(runes) + "…"
		}
		canvas.FillText(style, vg.Point{X: left + boxPadding, Y: top - boxPadding - vg.Length(i)*boxLineHeight}, line)
	}
}
