package catalogue

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/itemlist"
)

// setShelfLife gives an item its own shelf life or the scenario's. A unit that is thrown away costs its price, unless
// the scenario charges for units or for waste.
func (b *builder) setShelfLife(it *Item, a itemlist.Attributes) (err error) {
	it.ShelfLife = float64(it.Model.Rules.ShelfLife)
	if a.ShelfLife != nil {
		it.ShelfLife, err = periods("shelf life", a.ShelfLife, b.calendar.Periods)
	}
	it.Model.Rules.ShelfLife = WholeLife(it.ShelfLife)
	if costs := &it.Model.Costs; it.ShelfLife > 0 && a.Price != nil && costs.Waste+costs.Unit == 0 {
		costs.Waste = *a.Price
	}
	return err
}

// WholeLife rounds a shelf life down to whole periods, and to 1 at least. One that is nearly whole counts as that.
func WholeLife(periods float64) int {
	if periods == 0 {
		return 0
	}
	return int(min(max(1, math.Floor(periods*(1+nearlyWhole))), math.Ceil(periods), inventory.MaxSteps))
}
