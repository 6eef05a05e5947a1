package analytic

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
)

// sharedRecipes returns the methods for the points that share a supplier, if any do. They set every other point as an
// item by itself.
func sharedRecipes(m *inventory.Model) (recipes []Recipe) {
	if len(m.Suppliers) == 0 {
		return nil
	}
	recipe := func(name, policy, description string, solve method) Recipe {
		return Recipe{name, description, policy, bySupplier(solve)}
	}
	recipes = []Recipe{
		recipe("common-review", orderUpTo, "one review period for each supplier, at which all of its items order",
			periodic{everyReview: true}.best),
		recipe("periodic", minMax, "one review period for each supplier, and each item's best (s,S) for it",
			periodic{}.best),
		recipe("can-order", canOrder, "each item's best (s,c,S), if the others' orders came at random",
			canOrderLevels(false)),
		recipe("can-order-cycle", canOrder, "that s, with the other levels of periodic", canOrderCycle(0)),
		recipe("can-order-longer", canOrder, "the same for a cycle that is a period longer", canOrderCycle(1)),
	}
	if slices.ContainsFunc(m.Suppliers, func(s inventory.Supplier) bool { return s.Truck > 0 }) {
		recipes = append(recipes,
			recipe("full-truck", fullTruck, "can-order, where no room in a truck is wasted", canOrderLevels(true)))
	}
	return recipes
}

// A method sets the items of one supplier.
type method func(group []*inventory.Item) ([]setting, error)

// A setting is an item's levels at a review period.
type setting struct {
	levels
	period      int
	everyReview bool // it has no use for a reorder point
}

// bySupplier returns the solution that a method gives for the items of each supplier.
func bySupplier(solve method) func(*inventory.Model) (Solution, error) {
	return func(m *inventory.Model) (Solution, error) {
		items, ofPoints := adjustedItems(m)
		if len(items) > len(ofPoints) {
			return Solution{}, errSecondSupplier
		}
		fitToNetwork(m, ofPoints)
		settings := map[*inventory.Item]setting{}
		params := map[string]float64{}
		for i, item := range ofPoints {
			name := m.Points[i].Name
			if _, solved := settings[item]; !solved && item.DemandMean == 0 {
				never := levels{reorderPoint: -1, canOrderPoint: -1}
				settings[item] = setting{levels: never, period: 1}
			} else if !solved {
				group := []*inventory.Item{item}
				if item.Supplier.Name != "" {
					group = itemsOf(item.Supplier, ofPoints)
				}
				found, err := solve(group)
				if err != nil {
					return Solution{}, fmt.Errorf("at %s, %w", cmp.Or(item.Supplier.Name, name), err)
				}
				for member, own := range group {
					settings[own] = found[member]
				}
			}
			own := settings[item]
			params[name+".review_period"] = float64(own.period)
			params[name+".order_up_to"] = withoutResidue(own.orderUpTo)
			if !own.everyReview {
				params[name+".reorder_point"] = withoutResidue(own.reorderPoint)
				params[name+".can_order_point"] = withoutResidue(own.canOrderPoint)
			}
		}
		return Solution{Params: params}, nil
	}
}

// itemsOf returns those of a supplier that have any demand.
func itemsOf(supplier inventory.Supplier, items []*inventory.Item) []*inventory.Item {
	return slices.DeleteFunc(slices.Clone(items), func(item *inventory.Item) bool {
		return item.Supplier != supplier || item.DemandMean == 0
	})
}

// flowOf returns the demand of some items in a period, and what it costs to hold that for one.
func flowOf(group []*inventory.Item) (demand, holding float64) {
	for _, item := range group {
		demand += item.DemandMean
		holding += item.Costs.Holding * item.DemandMean
	}
	return demand, holding
}

// orderCostOf returns what one more order costs with the supplier of some items. Where an economic order would take
// several trucks, that is only the room that is wasted in the last, or what makes one truck the economic order.
func orderCostOf(group []*inventory.Item, fullTrucks bool) float64 {
	demand, holding := flowOf(group)
	if demand == 0 {
		return 0
	}
	supplier := group[0].Supplier
	if supplier.Truck == 0 {
		return supplier.OrderCost
	}
	cost := holding * math.Pow(supplier.Truck/demand, 2) / 2
	if !fullTrucks {
		cost = max(cost, supplier.OrderCost/2)
	}
	return min(cost, supplier.OrderCost)
}

func reviewAll(group []*inventory.Item, period int, orderCost float64) (items []*reviewed, _ error) {
	for _, item := range group {
		own, err := newReviewed(*item, period, item.Costs.Order+orderCost/float64(len(group)))
		if err != nil {
			return nil, err
		}
		items = append(items, own)
	}
	return items, nil
}

// chanceOfNone returns the chance that no item but one is forced to order at a review.
func chanceOfNone(settings []setting, but int) float64 {
	chance := 1.0
	for i, own := range settings {
		if i != but && own.reviews > 0 {
			chance *= 1 - own.forced/own.reviews
		}
	}
	return chance
}

// periodic is Viswanathan's P(s,S) policy (1997) or, if each item orders at every review, that of Atkins and Iyogun
// (1988).
type periodic struct{ everyReview bool }

func (p periodic) best(group []*inventory.Item) (best []setting, _ error) {
	allCosts := orderCostOf(group, false)
	_, holding := flowOf(group)
	longest := 1.0
	if allCosts > 0 || p.everyReview {
		for _, item := range group {
			allCosts += item.Costs.Order + item.Costs.Review
		}
		longest += math.Sqrt(2 * allCosts / cmp.Or(holding, 1))
	}
	least := math.Inf(1)
	for period := 1; float64(period) <= min(longest, longestLead); period += 1 + period/12 {
		settings, cost, err := p.at(group, period)
		if err != nil {
			return nil, err
		}
		if cost < least || best == nil {
			best, least = settings, cost
		}
	}
	return best, nil
}

// at returns the settings for one review period, and their cost a period. An item bears the supplier's cost of the
// reviews at which it orders alone. The items take turns to find their best levels, which lowers the cost of all.
func (p periodic) at(group []*inventory.Item, period int) (settings []setting, cost float64, _ error) {
	const rounds = 3
	shared := orderCostOf(group, false)
	items, err := reviewAll(group, period, shared)
	if err != nil {
		return nil, 0, err
	}
	settings = make([]setting, len(items))
	for range rounds {
		cost = 0
		for i, item := range items {
			costs := group[i].Costs
			var o offer
			if !p.everyReview {
				o = offer{own: costs.Order, alone: shared * chanceOfNone(settings, i)}
			}
			settings[i] = setting{item.best(o), period, p.everyReview}
			cost += settings[i].cost + (costs.Order-o.own-o.alone)/settings[i].reviews + costs.Review
		}
	}
	return settings, (cost + shared*(1-chanceOfNone(settings, -1))) / float64(period), nil
}

// canOrderLevels solves each item by itself, with the orders that the others force as its chances to join. An item that
// forces one is credited with what the others gain by it (Melchiors, 2002), or else all would wait too long.
func canOrderLevels(fullTrucks bool) method {
	const rounds = 12
	return func(group []*inventory.Item) ([]setting, error) {
		shared := orderCostOf(group, fullTrucks)
		items, err := reviewAll(group, 1, shared)
		if err != nil {
			return nil, err
		}
		settings := make([]setting, len(items))
		offers := make([]offer, len(items))
		gains := make([]float64, len(items))
		allGains := 0.0
		for round := range rounds {
			weight := 2 / float64(round+2) // an average over the rounds, since the levels can go back and forth
			for i, item := range items {
				o := &offers[i]
				o.own = group[i].Costs.Order
				o.alone += weight * (max(0, shared-(allGains-gains[i])) - o.alone)
				o.chanceOfOthers += weight * (1 - chanceOfNone(settings, i) - o.chanceOfOthers)
				settings[i] = setting{levels: item.best(*o), period: 1}
				gain := settings[i].gain / settings[i].reviews
				allGains += gain - gains[i]
				gains[i] = gain
			}
		}
		return settings, nil
	}
}

// canOrderCycle is for steady demand, under which joint orders do not come at random but every few periods. The cost
// then has a minimum for each such cycle, and a reorder point that cuts a cycle short favours a longer one.
func canOrderCycle(longer int) method {
	return func(group []*inventory.Item) ([]setting, error) {
		settings, err := canOrderLevels(false)(group)
		if err != nil {
			return nil, err
		}
		cycle, err := periodic{}.best(group)
		if err == nil && longer > 0 && group[0].Supplier.OrderCost > 0 {
			cycle, _, err = periodic{}.at(group, cycle[0].period+longer)
		}
		for i, own := range cycle {
			settings[i].canOrderPoint = max(own.reorderPoint, settings[i].reorderPoint)
			settings[i].orderUpTo = max(own.orderUpTo, settings[i].canOrderPoint)
		}
		return settings, err
	}
}
