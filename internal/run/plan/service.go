package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/internal/input/scenario"
)

// criticalRatio is the newsvendor's chance of not running out, for orders so many periods apart.
// Without a cost for running out, the service target stands in.
func (p *Planner) criticalRatio(it *Item, cycle float64) float64 {
	costs := it.Model.Costs
	if short := analytic.ShortageRate(&it.Model) - costs.Shortage*(1-1/cycle); short > 0 {
		return min(max(short/(short+costs.Holding), 0.001), 0.9999)
	}
	return min(cmp.Or(p.target(it), 0.95), 0.9999)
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
	limits, scope := map[string]float64{}, dsl.Scope{Variables: []string{"fill_rate"}, Constants: defaults.Constants}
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
