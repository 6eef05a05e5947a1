package choices

import (
	"cmp"
	"math"

	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// BestOffer returns the way to buy an item whose whole cost is least: the goods, the orders, the freight, the stock and
// the shortages. The offers are those of the item, each with its costing. A lot that could not be sold within some
// periods, or within the shelf life, is taken only if there is no other.
func BestOffer(offers []Member, hasOtherItems func(*catalogue.Supplier) bool, longest float64) int {
	best, least := 0, math.Inf(1)
	for i, offer := range offers {
		item := offer.Item
		rate := offer.Rate()
		lasts := min(longest, cmp.Or(item.ShelfLife, longest))
		if i > 0 && (item.Price == nil || offer.Rules.MinOrder > max(rate*lasts, offers[0].Rules.MinOrder)) {
			continue
		}
		terms := item.Terms
		cost := rate * (item.UnitValue() + terms.OrderCost*terms.Trucks(item.Size()))
		if !hasOtherItems(item.Supplier) { // it bears the supplier's terms alone
			offer.Costs.Order += terms.OrderCost
			offer.Rules.MinOrder = max(offer.Rules.MinOrder, terms.MinimumValue/cmp.Or(item.UnitValue(), math.Inf(1)))
		}
		cost += offer.Best().Cost
		if cost < least {
			best, least = i, cost
		}
	}
	return best
}
