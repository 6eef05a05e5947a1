package options

import (
	"cmp"
	"slices"

	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// The chance of not running out that the formulas aim for: without a cost or a target, and at the extremes.
const (
	usualService = 0.95
	leastService = 0.001
	mostService  = 0.9999
)

// CriticalRatio is the newsvendor's chance of not running out. Without a cost for that, the service target stands in.
func (t *Tuner) CriticalRatio(it *catalogue.Item) float64 {
	if short := it.Model.ShortageRate(); short > 0 {
		return min(max(short/(short+it.Model.Costs.Holding), leastService), mostService)
	}
	return min(cmp.Or(max(t.Target(it), t.Overall), usualService), mostService)
}

// goals are what the user's scenario asks of every item.
type goals struct {
	defaults scenario.Defaults
	floors   map[string]float64 // the limit of each constraint of the form `fill_rate >= 0.98`, by its text
}

func goalsOf(defaults scenario.Defaults) goals {
	g := goals{defaults, map[string]float64{}}
	scope := dsl.Scope{Variables: []string{"fill_rate"}, Constants: defaults.Constants}
	for _, source := range defaults.Constraints {
		// One that does not compile reads something else, or is at fault, which its own run will say.
		if constraint, err := dsl.CompileConstraint("", source, scope); err == nil {
			_, g.floors[source] = constraint.Floor()
		}
	}
	return g
}

// hasOwnGoals reports whether the user asks for more than the linear costs and a fill rate.
func (g goals) hasOwnGoals() bool {
	isOther := func(constraint string) bool { return g.floors[constraint] == 0 }
	return g.defaults.HasOwnCosts() || slices.ContainsFunc(g.defaults.Constraints, isOther)
}

// Target returns the item's fill-rate target, or 0.
func (g goals) Target(it *catalogue.Item) (target float64) {
	if it.Target != nil {
		return *it.Target
	}
	for _, floor := range g.floors {
		target = max(target, floor)
	}
	return target
}

// constraints returns an item's own target, or 0, and the user's constraints but for a target that it replaces.
func (g goals) constraints(it *catalogue.Item) (fillRate float64, others []string) {
	if it.Target == nil {
		return 0, g.defaults.Constraints
	}
	isTarget := func(constraint string) bool { return g.floors[constraint] > 0 }
	return *it.Target, slices.DeleteFunc(slices.Clone(g.defaults.Constraints), isTarget)
}
