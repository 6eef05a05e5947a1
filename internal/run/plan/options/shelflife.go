package options

import (
	"context"
	"fmt"
	"math"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// These are the shares of the demand that an item's waste must reach to be worth a search, and to call for a look.
const (
	searchedWaste = 0.002
	flaggedWaste  = 0.05
)

// fitsLife reports whether a shelf life of so many steps changes little by being rounded.
func fitsLife(life float64) bool {
	const mostChange = 0.1
	return math.Abs(float64(catalogue.WholeLife(life))-life) <= mostChange*life
}

// spoils reports whether a decision throws away so much that the policy's own formulas, which take the stock to keep,
// no longer hold.
func (s *Study) spoils(ctx context.Context, d *Decision) (_ bool, err error) {
	if s.Item.ShelfLife == 0 {
		return false, nil
	}
	d.Levels, err = d.askForLevels(ctx)
	if err != nil {
		return false, err
	}
	means, err := d.Evaluate(ctx, WithoutGoals(d.Future))
	return means.Demand > 0 && means.Wasted > searchedWaste*means.Demand, err
}

// lowerTarget searches again where a shelf life puts the target out of reach. The nearest setting would buy any amount
// of waste for the last unit of service, so the target then applies to the demand that can be served at all.
func (s *Study) lowerTarget(ctx context.Context, d *Decision) (err error) {
	target := s.Target(s.Item)
	if s.Item.ShelfLife == 0 || target == 0 {
		return nil
	}
	d.Levels, err = d.askForLevels(ctx)
	if err != nil {
		return err
	}
	most, err := d.Evaluate(ctx, WithoutGoals(d.Future))
	if err != nil || most.Unmet <= (1-target)*most.Demand {
		return err
	}
	reachable := *s.Item
	reachable.Target = new(result.Round(target * (1 - most.Unmet/most.Demand)))
	d.Future.Scenario.FillRate, d.Future.Scenario.Constraints = s.constraints(&reachable)
	err = d.optimize(ctx)
	d.feasible = false
	return err
}

// remarkOnWaste says how much of an item is expected to be thrown away.
func (s *Study) remarkOnWaste(planned *result.PlannedItem) {
	expected := planned.Expected
	if expected.Wasted <= searchedWaste*expected.Demand {
		return
	}
	bought := expected.Demand + expected.Wasted
	if s.Item.Model.Rules.LostSales {
		bought -= expected.Unmet
	}
	remark := fmt.Sprintf("%.1f%% of what it buys is expected to pass its shelf life", 100*expected.Wasted/bought)
	switch costs := s.Item.Model.Costs; {
	case costs.Waste+costs.Unit == 0:
		planned.Exceptions = append(planned.Exceptions, remark+", which costs nothing here, because it has no price")
	case expected.Wasted > flaggedWaste*expected.Demand:
		planned.Exceptions = append(planned.Exceptions, remark)
	default:
		planned.Notes = append(planned.Notes, remark)
	}
}
