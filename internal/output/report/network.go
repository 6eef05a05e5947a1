package report

import (
	"fmt"
	"image/color"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/scenarioview"
	"github.com/restock-sim/restock/internal/result"
)

// The drawing of a network has a column for each step from the outside supplier, and a row for each point that
// supplies none. An assembled point follows the component that is furthest right. A larger network is cut off.
// Sizes are in points.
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

// A pointBox is one point in the drawing, or several that are the same, or a shared supplier.
type pointBox struct {
	name         string
	point        *result.StockPoint // nil for a shared supplier
	cost, orders float64            // of a shared supplier
	alsoFrom     []*pointBox        // the components that it does not follow
	alike        int                // further points that it stands for
	supplied     []*pointBox
	column       int
	row          float64
	hidden       int // points below it that are not drawn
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
	if r.Terms.Has("supplier_order") {
		caption += " A dashed box is a shared supplier, whose cost is also part of its points'."
	}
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
		for _, name := range sourcesOf(entry.Value) {
			supplies[name] = true
		}
	}
	depths := map[string]int{}
	for _, entry := range points {
		point := entry.Value
		if boxes[point.Supplier] == nil {
			boxes[point.Supplier] = &pointBox{name: point.Supplier}
			boxes[""].supplied = append(boxes[""].supplied, boxes[point.Supplier])
		}
		sources := sourcesOf(point)
		supplier := boxes[slices.MaxFunc(sources, func(a, b string) int {
			return depthOf(boxes[a], boxes, depths) - depthOf(boxes[b], boxes, depths)
		})]
		supplier.cost += point.Terms.Get("supplier_order").Mean
		supplier.orders += point.Metrics.Get("supplier_orders").Mean
		original := boxes[point.SameAs]
		if point.SameAs != "" && scenarioview.Source(original.point) == scenarioview.Source(point) &&
			!supplies[entry.Name] {
			original.alike++
			continue
		}
		box := boxes[entry.Name]
		supplier.supplied = append(supplier.supplied, box)
		for _, name := range sources {
			if boxes[name] != supplier {
				box.alsoFrom = append(box.alsoFrom, boxes[name])
			}
		}
	}
	return boxes[""]
}

// sourcesOf returns a point's components or its supplier, which is "" for the outside.
func sourcesOf(point *result.StockPoint) []string {
	if len(point.Components) == 0 {
		return []string{point.Supplier}
	}
	return slices.Sorted(maps.Keys(point.Components))
}

// depthOf returns the most boxes on a way from the outside to one, itself included. The depths are those found so far.
func depthOf(box *pointBox, boxes map[string]*pointBox, depths map[string]int) int {
	if box == nil || box.point == nil {
		return 1
	}
	if depths[box.name] == 0 {
		depths[box.name] = 1
		for _, name := range sourcesOf(box.point) {
			if name != "" {
				depths[box.name] = max(depths[box.name], 1+depthOf(boxes[name], boxes, depths))
			}
		}
	}
	return depths[box.name]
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
	lines := []string{b.name}
	if b.alike > 0 {
		lines[0] += fmt.Sprintf(", and %d like it", b.alike)
	}
	if b.point == nil {
		lines = append(lines, "orders or trucks "+format.Figure(b.orders), "cost "+format.Figure(b.cost))
	} else {
		lines = append(lines, b.figures()...)
	}
	if b.hidden > 0 {
		lines = append(lines, fmt.Sprintf("supplies %d not drawn", b.hidden))
	}
	return lines
}

// figures returns the lines of a stock point.
func (b *pointBox) figures() (lines []string) {
	if len(b.point.Components) > 0 {
		lines = append(lines, "of "+scenarioview.Source(b.point))
	}
	separates := func(r rune) bool { return r == ':' || r == ',' }
	settings := strings.FieldsFunc(scenarioview.PointPolicy(b.point.Policy), separates)
	if b.point.Expedite != nil {
		settings = append(settings, "expedite "+scenarioview.PointPolicy(b.point.Expedite.Policy))
	}
	for _, setting := range settings[:min(len(settings), mostSettingRows)] {
		lines = append(lines, strings.TrimSpace(setting))
	}
	return append(lines,
		"on hand "+format.Figure(b.point.Metrics.Get("on_hand").Mean),
		"fill rate "+format.Percent(scenarioview.Service(b.point)),
		"cost "+format.Figure(b.point.Cost.Mean))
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
		for _, source := range box.alsoFrom {
			if start := entrance(source); slices.Contains(d.boxes, source) {
				start.X += width - arrowLength
				canvas.StrokeLines(stroke, []vg.Point{start, {X: at.X - arrowLength, Y: start.Y}, from})
			}
		}
		exit := vg.Point{X: at.X + width - arrowLength, Y: at.Y}
		for _, below := range box.supplied {
			bend := exit.X + arrowLength/2
			canvas.StrokeLines(stroke, []vg.Point{exit, {X: bend, Y: exit.Y}, {X: bend, Y: entrance(below).Y}})
		}
	}
	for _, box := range d.boxes { // last, since a component's line may pass behind one
		box.draw(canvas, p.Title.TextStyle, entrance(box), width-arrowLength)
	}
}

func (b *pointBox) draw(canvas draw.Canvas, style draw.TextStyle, entrance vg.Point, width vg.Length) {
	lines := b.text()
	half := vg.Length(len(lines))*boxLineHeight/2 + boxPadding
	left, right := entrance.X, entrance.X+width
	top, bottom := entrance.Y+half, entrance.Y-half
	corners := []vg.Point{{X: left, Y: top}, {X: right, Y: top}, {X: right, Y: bottom}, {X: left, Y: bottom}}
	fill := color.Gray{Y: 255}
	border := draw.LineStyle{Color: colour(blue), Width: 1}
	if b.point == nil {
		border.Dashes = []vg.Length{boxPadding, boxPadding / 2.0}
	} else if !b.point.HasCustomers {
		fill.Y = 242
	}
	canvas.FillPolygon(fill, corners)
	canvas.StrokeLines(border, append(corners, corners[0]))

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
