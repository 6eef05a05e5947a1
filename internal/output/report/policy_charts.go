package report

import (
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/result"
)

// timelines returns a chart for each stock point that has events, in the order in which they first appear.
func timelines(events []inventory.Event) (charts []*Chart) {
	var points []string
	byPoint := map[string][]inventory.Event{}
	for _, e := range events {
		if byPoint[e.Point] == nil {
			points = append(points, e.Point)
		}
		byPoint[e.Point] = append(byPoint[e.Point], e)
	}
	for _, point := range points {
		charts = append(charts, timeline(byPoint[point]))
	}
	return charts
}

func timeline(events []inventory.Event) *Chart {
	if len(events) < 2 {
		return nil
	}
	c := newChart("Stock over time", "A stretch of the first replication. Net stock below zero is backlog; "+
		"the position also counts what is on order.", "period", "units")
	c.Wide = true
	if point := events[0].Point; point != "" {
		c.Title += " at " + point
	}
	// A period's demand takes the whole period, although its event bears the period's start.
	isWithinPeriod := func(e inventory.Event) bool { return e.Time != math.Floor(e.Time) }
	perPeriod := !slices.ContainsFunc(events, isWithinPeriod)
	var net, position, orders, overtaken, expedited, wasted plotter.XYs
	for i, e := range events {
		time := e.Time
		if perPeriod && (e.Kind == inventory.Demanded || e.Kind == inventory.Wasted) {
			time++
		} else if i > 0 {
			net = append(net, plotter.XY{X: time, Y: net[len(net)-1].Y})
			position = append(position, plotter.XY{X: time, Y: position[len(position)-1].Y})
		}
		net = append(net, plotter.XY{X: time, Y: e.OnHand - e.Backlog})
		position = append(position, plotter.XY{X: time, Y: e.Position})
		switch e.Kind {
		case inventory.Expedited:
			expedited = append(expedited, position[len(position)-1])
		case inventory.Wasted:
			wasted = append(wasted, net[len(net)-1])
		}
		if e.Kind != inventory.Ordered {
			continue
		}
		overtakes := func(later inventory.Event) bool { return later.Kind == inventory.Ordered && later.Due < e.Due }
		if slices.ContainsFunc(events[i:], overtakes) {
			overtaken = append(overtaken, position[len(position)-1])
		} else {
			orders = append(orders, position[len(position)-1])
		}
	}
	c.line(grey, 0.7, plotter.XY{X: net[0].X}, plotter.XY{X: net[len(net)-1].X})
	c.line(sky, 1, position...)
	c.line(blue, 1.3, net...)
	c.marks(green, draw.PyramidGlyph{}, 3, orders...)
	c.key("━", blue, "net stock")
	c.key("━", sky, "position")
	c.key("▲", green, "order")
	c.keyedMarks(red, draw.BoxGlyph{}, 3.5, overtaken, "■", "order that a later one overtakes")
	c.keyedMarks(orange, draw.CircleGlyph{}, 3, expedited, "●", "order with the second supplier")
	c.keyedMarks(purple, draw.CrossGlyph{}, 3.5, wasted, "×", "stock is thrown away")
	return c
}

func costByTerm(r *result.Simulation) *Chart {
	c := newChart("Cost by term", "The whiskers are 95% intervals.", "cost a period", "")
	var names []string
	for _, term := range r.Terms {
		if term.Value.Mean != 0 {
			c.bar(sky, len(names), term.Value.Mean)
			c.interval(blue, len(names), term.Value)
			names = append(names, term.Name)
		}
	}
	if len(names) == 0 {
		return nil
	}
	c.rows(names)
	return c
}

func objectiveLabel(r *result.Simulation) string {
	if r.Formula != "" {
		return "objective"
	}
	return "cost a period"
}

// nearby drops the points that are so much worse than the setting that they would flatten the rest.
func nearby(r *result.Simulation, curve result.Curve) []result.CurvePoint {
	const (
		maxExcess    = 2 // times the setting's own objective
		fewestPoints = 3 // that still show a curve
	)
	near := slices.DeleteFunc(slices.Clone(curve.Points), func(p result.CurvePoint) bool {
		return p.Objective.Mean > r.Objective.Mean+maxExcess*math.Abs(r.Objective.Mean)
	})
	if len(near) < fewestPoints {
		return curve.Points
	}
	return near
}

func aroundSetting(r *result.Simulation, curve result.Curve) *Chart {
	c := newChart("Around the chosen "+curve.Parameter,
		"With 95% intervals. A level that depends on this parameter moves along with it.", curve.Parameter,
		objectiveLabel(r))
	var means, chosen, missing plotter.XYs
	for _, p := range nearby(r, curve) {
		means = append(means, plotter.XY{X: p.Value, Y: p.Objective.Mean})
		c.line(blue, 0.8, plotter.XY{X: p.Value, Y: p.Objective.CI95[0]},
			plotter.XY{X: p.Value, Y: p.Objective.CI95[1]})
		if p.Value == curve.Setting {
			chosen = append(chosen, means[len(means)-1])
		} else if p.Misses {
			missing = append(missing, means[len(means)-1])
		}
	}
	c.markedLine(blue, 1.3, 1.8, means)
	c.marks(red, draw.CircleGlyph{}, 4, chosen...)
	c.key("●", red, "the setting, "+format.Number(curve.Setting))
	c.keyedMarks(grey, draw.BoxGlyph{}, 4, missing, "■", "misses a constraint")
	return c
}

// costAgainstFillRate follows the parameter that buys the most service.
func costAgainstFillRate(r *result.Simulation, curves []result.Curve) *Chart {
	var steepest result.Curve
	gain := 0.0
	for _, curve := range curves {
		points := nearby(r, curve)
		if rise := points[len(points)-1].FillRate - points[0].FillRate; rise > gain {
			steepest = curve
			gain = rise
		}
	}
	if gain == 0 {
		return nil
	}
	c := newChart("What service costs", "As "+steepest.Parameter+" rises.", "fill rate, %", "cost a period")
	var points, chosen plotter.XYs
	for _, p := range nearby(r, steepest) {
		point := plotter.XY{X: 100 * p.FillRate, Y: p.Cost.Mean}
		points = append(points, point)
		if p.Value == steepest.Setting {
			chosen = append(chosen, point)
		}
	}
	c.markedLine(blue, 1.3, 1.8, points)
	c.marks(red, draw.CircleGlyph{}, 4, chosen...)
	c.key("●", red, "the setting")
	return c
}

// searchProgress draws each policy's searches in a colour of its own.
func searchProgress(policies result.Named[[][]result.Point]) *Chart {
	c := newChart("How the search went", "The mean of the leading setting so far. "+
		"A mean of few replications can be too low.", "replications", "objective")
	for i, policy := range policies {
		for _, progress := range policy.Value {
			var points plotter.XYs
			for _, p := range progress {
				points = append(points, plotter.XY{X: max(1, p.X), Y: p.Y})
			}
			width := vg.Length(1.4 / math.Pow(float64(len(policy.Value)), 0.3)) // the more lines, the thinner
			c.line(hue(i), width, points...).StepStyle = plotter.PostStep
		}
		c.key("━", hue(i), policy.Name)
	}
	if c.plot.X.Min >= c.plot.X.Max {
		return nil
	}
	logarithmic(&c.plot.X)
	logarithmic(&c.plot.Y)
	return c
}
