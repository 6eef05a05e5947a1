package analytic

import (
	"cmp"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
)

// A stage is a point that a shop's goods come through. Rosling (1989) shows that an assembly acts as the chain of its
// points in the order of their lead times to the customer: a part is needed only when all slower ones can be there too.
type stage struct {
	point   int
	next    int     // the stage that its goods go to; of several, the one that is furthest from the shop
	units   float64 // of its stock in a unit of the shop's
	lead    float64 // its own and those of the stages on the way
	holding float64 // of all that goes into a unit of the shop's and has been bought by this stage, but not the next
}

func isAssembly(m *inventory.Model) bool {
	return slices.ContainsFunc(m.Points, func(p inventory.Point) bool { return len(p.Components) > 0 })
}

// stagesOf returns the chain of a shop, from the shop up.
func stagesOf(tree inventory.Tree, items []inventory.Item, shop int) (stages []stage) {
	found := map[int]*stage{shop: {point: shop, next: shop, units: 1, lead: items[shop].LeadMean}}
	for _, point := range tree.Upstream {
		own := found[point]
		if own == nil {
			continue
		}
		stages = append(stages, *own)
		for _, source := range tree.Sources[point] {
			above := cmp.Or(found[source], &stage{point: source})
			found[source] = above
			above.units += own.units * tree.Takes(point, source)
			if lead := own.lead + items[source].LeadMean; lead >= above.lead {
				above.lead, above.next = lead, point
			}
		}
	}
	slices.SortStableFunc(stages, func(a, b stage) int { return cmp.Compare(a.lead, b.lead) })
	places := map[int]int{}
	for i, stage := range stages {
		places[stage.point] = i
	}
	stages[0].holding = items[shop].Costs.Holding
	for i, own := range stages {
		stages[i].next = places[own.next]
		for _, source := range tree.Sources[own.point] {
			for waiting := i + 1; waiting <= places[source]; waiting++ {
				stages[waiting].holding += own.units * tree.Takes(own.point, source) * items[source].Costs.Holding
			}
		}
	}
	return stages
}

// localLevels returns each stage's own level, in the shop's units, from those of the echelons. It lowers an echelon's
// that is above a higher one's, since that could never be reached.
func localLevels(stages []stage, echelons []float64) []float64 {
	for i := len(echelons) - 1; i > 0; i-- {
		echelons[i-1] = min(echelons[i-1], echelons[i])
	}
	levels := slices.Clone(echelons)
	for i := 1; i < len(levels); i++ {
		levels[i] -= echelons[stages[i].next]
	}
	return levels
}

// rosling returns the best levels of the chain that an assembly equals. That chain also holds an order back while a
// slower part is short, which order-up-to does not, so its cost is no prediction.
func rosling(m *inventory.Model) (Solution, error) {
	c, err := equivalentChain(m, "it is for a pure assembly, in which each point supplies one other")
	if err != nil {
		return Solution{}, err
	}
	var echelons []float64
	for _, level := range c.bestEchelons() {
		echelons = append(echelons, c.step*float64(min(level, c.totals[len(c.totals)-1].last())))
	}
	levels := make([]float64, len(echelons))
	for i, level := range localLevels(c.stages, echelons) {
		levels[c.stages[i].point] = c.stages[i].units * level
	}
	return Solution{Params: networkParams(m, levels)}, nil
}
