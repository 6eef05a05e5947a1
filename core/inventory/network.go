package inventory

import (
	"cmp"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
)

// MaxPoints is the most stock points of a network.
const MaxPoints = 2000

// A Point is a stock point of a network.
type Point struct {
	Name     string `json:"name"`
	Supplier string `json:"supplier,omitempty"` // another point's name; with "" it buys outside
	// Model needs no demand if the point supplies others. The length and the seed of the run are the network's.
	Model Model `json:"model"`
}

// Field returns the point's path in a scenario, or "" for the only point of a model that is no network.
func (p Point) Field() string {
	if p.Name == "" {
		return ""
	}
	return "stock_points." + p.Name
}

// HasCustomers reports whether the point has a demand of its own.
func (p Point) HasCustomers() bool { return p.Model.Demand.kinds() > 0 }

// Plain reports whether the model is one stock point with one supplier, and no shelf life, outages or cost of transit.
// Under per-period demand, its orders also arrive whole. Such a model is several times faster to search.
func (m *Model) Plain() bool { return m.firstBeyondPlain() == "" }

// firstBeyondPlain returns the path of a key that a plain model does not have, or "".
func (m *Model) firstBeyondPlain() string {
	switch {
	case m.Points != nil:
		return "stock_points"
	case m.Expedite != nil:
		return "expedite"
	case m.Rules.ShelfLife > 0:
		return "rules.shelf_life"
	case m.Rules.Outage.Start > 0:
		return "rules.outage"
	case m.Costs.Transit > 0:
		return "costs.transit"
	case m.Rules.LeadTimePerUnit && !m.Demand.Continuous():
		return "rules.lead_time_per"
	case m.Uncounted != nil:
		return "uncounted"
	}
	return ""
}

// StockPoints returns the points of a network, each with the length and the seed of the run. Any other model is one
// point without a name.
func (m *Model) StockPoints() []Point {
	if m.Points == nil {
		return []Point{{Model: *m}}
	}
	points := slices.Clone(m.Points)
	for i := range points {
		model := &points[i].Model
		model.Periods = m.Periods
		model.Warmup = m.Warmup
		model.Seed = m.Seed
	}
	return points
}

// A Tree says who supplies whom. It names the points by their positions among the model's StockPoints.
type Tree struct {
	Supplier []int   // of each point, or Outside
	Supplied [][]int // by each point, in the order of their names
	// Upstream has each point before its supplier: first those that supply none, and so on. Within such a tier they
	// are in the order of their names, so that the order of a file changes no sum's rounding.
	Upstream []int

	tier []int // of each point: the most points that a unit passes on its way from there to a customer
}

// Outside is the supplier of a point that has none in the network.
const Outside = -1

// Tree returns that of a model that has passed ValidateItem.
func (m *Model) Tree() Tree {
	tree, _ := treeOf(m.StockPoints())
	return tree
}

// treeOf returns an input error if the points are no trees.
func treeOf(points []Point) (Tree, error) {
	count := len(points)
	tree := Tree{Supplied: make([][]int, count), tier: make([]int, count)}
	var err error
	tree.Supplier, err = suppliersOf(points)
	if err != nil {
		return tree, err
	}
	for i := range points {
		tree.Upstream = append(tree.Upstream, i)
		for at, steps := tree.Supplier[i], 1; at != Outside && tree.tier[at] < steps; steps++ {
			if steps > count {
				return tree, cycleError(points, tree.Supplier, at)
			}
			tree.tier[at] = steps
			at = tree.Supplier[at]
		}
	}
	slices.SortFunc(tree.Upstream, func(a, b int) int { return cmp.Compare(points[a].Name, points[b].Name) })
	for _, i := range tree.Upstream {
		if supplier := tree.Supplier[i]; supplier != Outside {
			tree.Supplied[supplier] = append(tree.Supplied[supplier], i)
		}
	}
	slices.SortStableFunc(tree.Upstream, func(a, b int) int { return tree.tier[a] - tree.tier[b] })
	return tree, nil
}

func suppliersOf(points []Point) ([]int, error) {
	places := make(map[string]int, len(points))
	var names []string
	for i, point := range points {
		if _, taken := places[point.Name]; taken {
			return nil, fault.Field(point.Field(), "is there twice; give each point a name of its own")
		}
		places[point.Name] = i
		names = append(names, point.Name)
	}
	suppliers := slices.Repeat([]int{Outside}, len(points))
	for i, point := range points {
		if point.Supplier == "" {
			continue
		}
		place, known := places[point.Supplier]
		if !known {
			return nil, fault.Field(point.Field()+".supplier",
				"is %q, which is no stock point; %s (a point without a supplier buys outside)",
				point.Supplier, fault.Suggest(point.Supplier, slices.Delete(names, i, i+1)))
		}
		suppliers[i] = place
	}
	return suppliers, nil
}

// cycleError describes the cycle of suppliers on which a point lies.
func cycleError(points []Point, suppliers []int, member int) error {
	const mostNamed = 8
	names := []string{points[member].Name}
	for at := suppliers[member]; at != member; at = suppliers[at] {
		names = append(names, points[at].Name)
	}
	if len(names) > mostNamed {
		names = append(names[:mostNamed], "…")
	}
	return fault.Field(points[member].Field()+".supplier",
		"makes a cycle: %s buys from %s; remove the supplier of the point that buys outside",
		names[0], strings.Join(append(names[1:], names[0]), ", which buys from "))
}

func (m *Model) validateNetwork() error {
	switch {
	case len(m.Points) == 0:
		return fault.Field("stock_points", "is empty; add a point, as in `shop: {demand: 5, lead_time: 1}`")
	case len(m.Points) > MaxPoints:
		return fault.Field("stock_points", "has %d entries; the limit is %d", len(m.Points), MaxPoints)
	case slices.ContainsFunc(m.Points, func(p Point) bool { return p.Name == "" || p.Model.Points != nil }):
		return fault.Field("stock_points", "has an entry without a name, or one that is a network itself")
	}
	tree, err := treeOf(m.Points)
	for i := 0; err == nil && i < len(m.Points); i++ {
		err = fault.Under(m.Points[i].Field(), m.Points[i].validate(len(tree.Supplied[i]) > 0))
	}
	return err
}

func (p Point) validate(supplies bool) error {
	model := &p.Model
	switch {
	case model.Demand.Continuous():
		return fault.Field("demand", "is continuous, but a network %s", needsPeriods)
	case p.HasCustomers():
		if err := model.Demand.validate(); err != nil {
			return fault.Under("demand", err)
		}
	case !supplies:
		return fault.Field("", "has neither a demand nor anyone to supply; give it a `demand`, "+
			"or write `supplier: %s` at another point", p.Name)
	}
	if model.Rules.Echelon && model.Rules.DecideOn != OnPosition {
		return fault.Field("rules.decide_on", "can be the echelon's position or the point's own stock, but not both")
	}
	return cmp.Or(model.validateSupply(), model.validateBeyondPlain(), model.validateReach())
}
