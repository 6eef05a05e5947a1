package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/result"
)

func objectives(simulations []*result.Simulation) *Chart {
	c := newChart("The policies, best first", "The whiskers are 95% intervals.", objectiveLabel(simulations[0]), "")
	var names []string
	byObjective := func(a, b *result.Simulation) int { return cmp.Compare(a.Objective.Mean, b.Objective.Mean) }
	for i, s := range slices.SortedStableFunc(slices.Values(simulations), byObjective) {
		c.interval(blue, i, s.Objective)
		c.marks(blue, draw.CircleGlyph{}, 2.5, plotter.XY{X: s.Objective.Mean, Y: -float64(i)})
		names = append(names, s.Label)
	}
	c.rows(names)
	logarithmic(&c.plot.X)
	c.plot.Y.Padding = 10 // the best one's mark stands on the axis
	return c
}

func predictedAndSimulated(heuristics []result.Heuristic) *Chart {
	c := newChart("What each formula expects, and gets", "Wagner's procedure and M3 predict no cost.",
		"cost a period", "")
	var names []string
	for _, h := range heuristics {
		if h.Simulation == nil {
			continue
		}
		simulated := plotter.XY{X: h.Cost.Mean, Y: -float64(len(names))}
		if h.Predicted != nil {
			predicted := plotter.XY{X: h.Predicted.Cost, Y: simulated.Y}
			c.line(grey, 0.7, predicted, simulated)
			c.marks(orange, draw.RingGlyph{}, 4, predicted)
		}
		c.marks(blue, draw.CircleGlyph{}, 2.5, simulated)
		names = append(names, h.Name)
	}
	if len(names) == 0 {
		return nil
	}
	c.rows(names)
	logarithmic(&c.plot.X)
	c.key("○", orange, "predicted")
	c.key("●", blue, "simulated")
	return c
}

// tradeOff names the policies that no other beats on both cost and service.
func tradeOff(simulations []*result.Simulation) *Chart {
	simulations = slices.DeleteFunc(slices.Clone(simulations), func(s *result.Simulation) bool { return s.Diverging })
	if len(simulations) < 2 {
		return nil
	}
	c := newChart("Cost against fill rate", "Policies that diverge are left out.", "fill rate, %", "cost a period")
	var points plotter.XYs
	for _, s := range simulations {
		points = append(points, plotter.XY{X: 100 * s.FillRate(), Y: s.Cost.Mean})
	}
	c.marks(grey, draw.CircleGlyph{}, 2.5, points...)
	// A label takes about a quarter of the chart's width, and a fourteenth of its height.
	labelWidth := (c.plot.X.Max - c.plot.X.Min) / 4
	labelHeight := (c.plot.Y.Max - c.plot.Y.Min) / 14
	style := text.Style{Font: typeface(), Color: colour(blue), XAlign: text.XRight, Handler: c.plot.TextHandler}
	labels := &plotter.Labels{Offset: vg.Point{X: -5, Y: 2}}
	for i, p := range points {
		if slices.ContainsFunc(points, func(q plotter.XY) bool { return q != p && q.X >= p.X && q.Y <= p.Y }) {
			continue
		}
		c.marks(blue, draw.CircleGlyph{}, 3, p)
		overlaps := func(q plotter.XY) bool {
			return math.Abs(q.X-p.X) <= labelWidth && math.Abs(q.Y-p.Y) <= labelHeight
		}
		if !slices.ContainsFunc(labels.XYs, overlaps) {
			labels.XYs = append(labels.XYs, p)
			labels.Labels = append(labels.Labels, shortened(simulations[i].Label))
			labels.TextStyle = append(labels.TextStyle, style)
		}
	}
	c.plot.Add(labels)
	logarithmic(&c.plot.Y)
	c.key("●", blue, "no other is both cheaper and better served")
	return c
}

func dendrogram(title string, r *result.Comparison) *Chart {
	if r == nil || len(r.Policies) < 3 {
		return nil
	}
	c := newChart(title, "Ward's clustering of the results of each replication. A colour is a cluster.", "distance", "")
	// The leaves stand a little left of the first merge, so that a logarithmic axis can show them.
	const negligible = 1e5 // a merge that is so many times lower than the last one joins equal policies
	floor := r.Merges[len(r.Merges)-1].Height / negligible
	if i := slices.IndexFunc(r.Merges, func(m stats.Merge) bool { return m.Height > floor }); i >= 0 {
		floor = r.Merges[i].Height / 2
	}
	var names []string
	// place draws the tree under a node, and returns where the node stands and the colour of its cluster.
	var place func(node int) (plotter.XY, hue)
	place = func(node int) (_ plotter.XY, cluster hue) {
		if node < len(r.Policies) {
			label := r.Policies[node].Label
			names = append(names, label)
			leaf := plotter.XY{X: floor, Y: 1 - float64(len(names))}
			holdsLabel := func(labels []string) bool { return slices.Contains(labels, label) }
			cluster = hue(slices.IndexFunc(r.Clusters, holdsLabel)) % grey
			c.marks(cluster, draw.CircleGlyph{}, 2.5, leaf)
			return leaf, cluster
		}
		merge := r.Merges[node-len(r.Policies)]
		left, cluster := place(merge.Left)
		right, _ := place(merge.Right)
		if node >= 2*len(r.Policies)-len(r.Clusters) {
			cluster = grey
		}
		x := max(merge.Height, floor)
		c.line(cluster, 1.2, left, plotter.XY{X: x, Y: left.Y}, plotter.XY{X: x, Y: right.Y}, right)
		return plotter.XY{X: x, Y: (left.Y + right.Y) / 2}, cluster
	}
	place(2*len(r.Policies) - 2)
	c.rows(names)
	logarithmic(&c.plot.X)
	return c
}

// parameterSpread shows how far each search's settings lie from the winner's.
func parameterSpread(searches result.Searches) *Chart {
	if len(searches.Results) < 2 || len(searches.Params) == 0 {
		return nil
	}
	c := newChart(fmt.Sprintf("%d searches of %s", len(searches.Results), searches.Policy),
		"If a parameter scatters and the objective does not, it matters little.", "search", "% of the winner's value")
	for i, param := range searches.Params {
		base := cmp.Or(searches.Winner.Policy.Params.Get(param.Name), param.Value.Max, 1)
		c.series(hue(i), param.Name, searches.Results, func(s *result.Simulation) float64 {
			return 100 * s.Policy.Params.Get(param.Name) / base
		})
	}
	c.series(grey, objectiveLabel(searches.Winner), searches.Results, func(s *result.Simulation) float64 {
		return 100 * s.Objective.Mean / cmp.Or(searches.Winner.Objective.Mean, 1)
	})
	return c
}

func (c *Chart) series(h hue, name string, results []*result.Simulation, value func(*result.Simulation) float64) {
	var points plotter.XYs
	for n, s := range results {
		points = append(points, plotter.XY{X: float64(n + 1), Y: value(s)})
	}
	c.markedLine(h, 1, 2, points)
	c.key("●", h, name)
}
