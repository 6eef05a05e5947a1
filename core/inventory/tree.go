package inventory

import (
	"cmp"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
)

// A Tree says who supplies whom. It names the points by their positions among the model's StockPoints.
// Only components let its branches join again.
type Tree struct {
	Supplier []int   // of each point, or Outside, as it also is for one that has components
	Sources  [][]int // of each point: its supplier in the network, or its components
	Supplied [][]int // by each point, in the order of their names
	// Upstream has each point before its sources: first those that supply none, and so on. Within such a tier they
	// are in the order of their names, so that the order of a file changes no sum's rounding.
	Upstream []int

	tier  []int // of each point: the most points that a unit passes on its way from there to a customer
	takes map[[2]int]float64
}

// Outside is the supplier of a point that has none in the network.
const Outside = -1

// Takes returns the quantity of a source's stock that goes into one unit of a point.
func (t Tree) Takes(point, source int) float64 { return cmp.Or(t.takes[[2]int{point, source}], 1) }

// Tree returns that of a model that has passed ValidateItem.
func (m *Model) Tree() Tree {
	tree, _ := m.buildTree()
	return tree
}

// buildTree returns an input error if a source is unknown, or if the goods would go round in a cycle.
func (m *Model) buildTree() (Tree, error) {
	points := m.StockPoints()
	count := len(points)
	tree := Tree{
		Supplier: slices.Repeat([]int{Outside}, count), Sources: make([][]int, count), Supplied: make([][]int, count),
		tier: make([]int, count), takes: map[[2]int]float64{},
	}
	places := make(map[string]int, count)
	for i, point := range points {
		if _, taken := places[point.Name]; taken {
			return tree, fault.Field(point.Field(), "is there twice; give each point a name of its own")
		}
		places[point.Name] = i
		tree.Upstream = append(tree.Upstream, i)
	}
	for i, point := range points {
		if err := tree.addSources(m, i, point, places); err != nil {
			return tree, fault.Under(point.Field(), err)
		}
	}
	slices.SortFunc(tree.Upstream, func(a, b int) int { return cmp.Compare(points[a].Name, points[b].Name) })
	for _, i := range tree.Upstream {
		for _, source := range tree.Sources[i] {
			tree.Supplied[source] = append(tree.Supplied[source], i)
		}
	}
	if cycle := tree.findTiers(); cycle != nil {
		return tree, cycleError(points, cycle)
	}
	tree.sortByTier()
	return tree, nil
}

func (t *Tree) sortByTier() {
	slices.SortStableFunc(t.Upstream, func(a, b int) int { return t.tier[a] - t.tier[b] })
}

func (t *Tree) addSources(m *Model, i int, point Point, places map[string]int) error {
	if point.Supplier != "" && len(point.Components) > 0 {
		return fault.Field("components", "cannot stand beside `supplier`, since a point is either made or bought; "+
			"remove one of the two, or buy it under `expedite` as well")
	}
	if _, shares := m.sharedSupplier(point); shares {
		return nil
	}
	for _, name := range point.sources() {
		source, known := places[name]
		field := "components." + name
		switch takes := point.Components[name]; {
		case !known:
			return m.unknownSource(point, name)
		case point.Supplier != "":
			t.Supplier[i] = source
		case !(takes >= leastQuantity && takes <= random.MaxMagnitude):
			return fault.Field(field, "is %v; it is the quantity in one unit, from %v to %g", takes, leastQuantity,
				random.MaxMagnitude)
		default:
			t.takes[[2]int{i, source}] = takes
		}
		t.Sources[i] = append(t.Sources[i], source)
	}
	return nil
}

func (m *Model) unknownSource(point Point, name string) error {
	var names []string
	for _, other := range m.Points {
		if other.Name != point.Name {
			names = append(names, other.Name)
		}
	}
	if point.Supplier == "" {
		return fault.Field("components."+name, "is no stock point; %s", fault.Suggest(name, names))
	}
	for _, supplier := range m.Suppliers {
		names = append(names, supplier.Name)
	}
	return fault.Field("supplier", "is %q, which is no stock point; %s (a point without a supplier buys outside, and "+
		"one that points share is listed under `suppliers`)", name, fault.Suggest(name, names))
}

// findTiers gives each point its tier, or else returns a cycle, in which each point takes from the next.
func (t *Tree) findTiers() (cycle []int) {
	waitsFor := make([]int, len(t.tier))
	var ready []int
	for i, supplied := range t.Supplied {
		waitsFor[i] = len(supplied)
		if len(supplied) == 0 {
			ready = append(ready, i)
		}
	}
	for ; len(ready) > 0; ready = ready[1:] {
		for _, source := range t.Sources[ready[0]] {
			t.tier[source] = max(t.tier[source], t.tier[ready[0]]+1)
			waitsFor[source]--
			if waitsFor[source] == 0 {
				ready = append(ready, source)
			}
		}
	}
	// A point that still waits supplies another that does, so a walk down from it comes round.
	waits := func(point int) bool { return waitsFor[point] > 0 }
	first := slices.IndexFunc(t.Upstream, waits)
	if first < 0 {
		return nil
	}
	at := t.Upstream[first]
	for !slices.Contains(cycle, at) {
		cycle = append(cycle, at)
		at = t.Supplied[at][slices.IndexFunc(t.Supplied[at], waits)]
	}
	cycle = cycle[slices.Index(cycle, at):]
	slices.Reverse(cycle)
	return cycle
}

func cycleError(points []Point, cycle []int) error {
	const mostNamed = 8
	start := max(0, slices.IndexFunc(cycle, func(at int) bool { return points[at].Supplier == "" }))
	cycle = slices.Concat(cycle[start:], cycle[:start]) // the error stands at a component, if there is one
	var steps []string
	for i, at := range cycle {
		verb := "buys from "
		if points[at].Supplier == "" {
			verb = "is made of "
		}
		steps = append(steps, verb+points[cycle[(i+1)%len(cycle)]].Name)
	}
	if len(steps) > mostNamed {
		steps = append(steps[:mostNamed-1], "…", steps[len(steps)-1])
	}
	first := points[cycle[0]]
	field, mend := ".supplier", "remove the supplier of the point that buys outside"
	if first.Supplier == "" {
		field, mend = ".components."+points[cycle[1%len(cycle)]].Name, "nothing can be a part of itself, so remove one"
	}
	return fault.Field(first.Field()+field, "makes a cycle: %s %s; %s",
		first.Name, strings.Join(steps, ", which "), mend)
}
