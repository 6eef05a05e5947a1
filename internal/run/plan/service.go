package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/input/scenario"
)

// The chance of not running out that the formulas aim for: without a cost or a target, and at the extremes.
const (
	usualService = 0.95
	leastService = 0.001
	mostService  = 0.9999
)

// criticalRatio is the newsvendor's chance of not running out. Without a cost for that, the service target stands in.
func (p *Planner) criticalRatio(it *Item) float64 {
	if short := analytic.ShortageRate(&it.Model); short > 0 {
		return min(max(short/(short+it.Model.Costs.Holding), leastService), mostService)
	}
	return min(cmp.Or(p.target(it), usualService), mostService)
}

// hasOwnGoals reports whether the user asks for more than the linear costs and a fill rate.
func (p *Planner) hasOwnGoals() bool {
	isOther := func(constraint string) bool { return p.floors[constraint] == 0 }
	return hasOwnCosts(p.defaults) || slices.ContainsFunc(p.defaults.Constraints, isOther)
}

// target returns the item's fill-rate target, or 0.
func (p *Planner) target(it *Item) (target float64) {
	if it.Target != nil {
		return *it.Target
	}
	for _, floor := range p.floors {
		target = max(target, floor)
	}
	return target
}

// fillRateTargets returns the limit of each constraint of the form `fill_rate >= 0.98`.
func fillRateTargets(defaults scenario.Defaults) map[string]float64 {
	limits := map[string]float64{}
	scope := dsl.Scope{Variables: []string{"fill_rate"}, Constants: defaults.Constants}
	for _, source := range defaults.Constraints {
		// One that does not compile reads something else, or is at fault, which its own run will say.
		if constraint, err := dsl.CompileConstraint("", source, scope); err == nil {
			_, limits[source] = constraint.Floor()
		}
	}
	return limits
}

// constraints returns the scenario's, in which the item's own target takes the place of one for all.
func (p *Planner) constraints(it *Item) []string {
	if it.Target == nil {
		return p.defaults.Constraints
	}
	others := slices.DeleteFunc(slices.Clone(p.defaults.Constraints), func(c string) bool { return p.floors[c] > 0 })
	return slices.Insert(others, 0, fmt.Sprint("fill_rate >= ", *it.Target))
}
