package plan

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
)

// These are the shares of the demand that an item's waste must reach to be worth a search, and to call for a look.
const (
	searchedWaste = 0.002
	flaggedWaste  = 0.05
)

// setShelfLife gives an item its own shelf life or the scenario's. A unit that is thrown away costs its price, unless
// the scenario charges for units or for waste.
func (r *Request) setShelfLife(it *Item, a itemlist.Attributes) (err error) {
	it.ShelfLife = float64(it.Model.Rules.ShelfLife)
	if a.ShelfLife != nil {
		it.ShelfLife, err = r.periods("shelf life", a.ShelfLife)
	}
	it.Model.Rules.ShelfLife = wholeLife(it.ShelfLife)
	if costs := &it.Model.Costs; it.ShelfLife > 0 && a.Price != nil && costs.Waste+costs.Unit == 0 {
		costs.Waste = *a.Price
	}
	return err
}

// WaitsForPerishables reports whether a prepared request has customers wait for an item with a shelf life.
func (r *Request) WaitsForPerishables() bool {
	return slices.ContainsFunc(r.items, func(it *Item) bool { return it.ShelfLife > 0 && !it.Model.Rules.LostSales })
}

// wholeLife rounds a shelf life down to whole periods, and to 1 at least. One that is nearly whole counts as that.
func wholeLife(periods float64) int {
	if periods == 0 {
		return 0
	}
	return int(min(max(1, math.Floor(periods*(1+nearlyWhole))), math.Ceil(periods), inventory.MaxSteps))
}

// fitsLife reports whether a shelf life of so many steps changes little by being rounded.
func fitsLife(life float64) bool {
	const mostChange = 0.1
	return math.Abs(float64(wholeLife(life))-life) <= mostChange*life
}

// spoils reports whether a decision throws away so much that the policy's own formulas, which take the stock to keep,
// no longer hold.
func (w *itemPlan) spoils(ctx context.Context, d *decision) (_ bool, err error) {
	if w.item.ShelfLife == 0 {
		return false, nil
	}
	d.levels, err = d.askForLevels(ctx)
	if err != nil {
		return false, err
	}
	means, err := withoutGoals(d.future).Evaluate(ctx, experiment.ChoiceOf(d.policy), d.startingStock())
	return means.Demand > 0 && means.Wasted > searchedWaste*means.Demand, err
}

// remarkOnWaste says how much of an item is expected to be thrown away.
func (w *itemPlan) remarkOnWaste(planned *result.PlannedItem) {
	expected := planned.Expected
	if expected.Wasted <= searchedWaste*expected.Demand {
		return
	}
	bought := expected.Demand + expected.Wasted
	if w.item.Model.Rules.LostSales {
		bought -= expected.Unmet
	}
	remark := fmt.Sprintf("%.1f%% of what it buys is expected to pass its shelf life", 100*expected.Wasted/bought)
	switch costs := w.item.Model.Costs; {
	case costs.Waste+costs.Unit == 0:
		planned.Exceptions = append(planned.Exceptions, remark+", which costs nothing here, because it has no price")
	case expected.Wasted > flaggedWaste*expected.Demand:
		planned.Exceptions = append(planned.Exceptions, remark)
	default:
		planned.Notes = append(planned.Notes, remark)
	}
}
