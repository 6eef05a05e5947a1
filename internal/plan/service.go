package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/dsl"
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
	for _, constraint := range p.defaults.Constraints {
		target = max(target, p.fillRateTarget(constraint))
	}
	return target
}

// fillRateTarget returns the limit of a constraint of the form `fill_rate >= 0.98`, or 0.
func (p *Planner) fillRateTarget(source string) float64 {
	constraint, err := dsl.CompileConstraint("", source, dsl.Scope{Variables: []string{"fill_rate"}, Constants: p.defaults.Constants})
	if err != nil {
		return 0 // it reads something else, or is at fault, which its own run will say
	}
	_, limit := constraint.Floor()
	return limit
}

// constraints returns the scenario's, in which the item's own target takes the place of one for all.
func (p *Planner) constraints(it *Item) []string {
	if it.Target == nil {
		return p.defaults.Constraints
	}
	others := slices.DeleteFunc(slices.Clone(p.defaults.Constraints), func(c string) bool { return p.fillRateTarget(c) > 0 })
	return slices.Insert(others, 0, fmt.Sprint("fill_rate >= ", *it.Target))
}
