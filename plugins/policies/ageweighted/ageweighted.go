// Package ageweighted is order-up-to for stock that expires: each unit counts towards the level with a weight for its
// age. Stock that is gone before the order arrives should count for little. Older stock that will still be there
// should count for much where customers take the freshest, since the order would leave it on the shelf.
package ageweighted

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

const (
	level    = "order_up_to"
	fresh    = "fresh_weight"
	older    = "older_weight"
	expiring = "expiring_weight"
)

// Policy describes age-weighted.
func Policy() sdk.Policy {
	weight := func(name, meaning string) sdk.Parameter {
		return sdk.Parameter{Name: name, Meaning: "the weight of " + meaning, Min: new(0.0), Default: "1"}
	}
	return sdk.Policy{
		Name:    "age-weighted",
		Summary: "for a shelf life: order up to a fixed level, less a weighted sum of the stock of each age",
		Parameters: []sdk.Parameter{
			sdk.ReviewPeriod(),
			weight(fresh, "the open orders, and of the last period's arrivals"),
			weight(older, "the older stock that can still be sold when the order arrives"),
			weight(expiring, "the stock that expires before then, or in this period"),
			{Name: level, Meaning: "the level that an order restores"},
		},
		New: func(params sdk.Params, item inventory.Item) inventory.Policy {
			return &policy{
				ages: agesOf(item), level: params[level], wholeUnits: item.WholeUnits,
				fresh: params[fresh], older: params[older], expiring: params[expiring],
				onPosition: item.Rules.DecideOn == inventory.OnPosition,
			}
		},
		Suggest:    suggest,
		Starts:     starts,
		Unsuitable: unsuitable,
	}
}

// ages are the first ages that count as older and as expiring.
type ages struct{ firstOlder, firstExpiring int }

func agesOf(item inventory.Item) ages {
	lead := int(math.Round(item.LeadMean))
	a := ages{firstOlder: 1, firstExpiring: item.Rules.ShelfLife - max(1, lead)}
	if lead == 0 || item.Rules.ReviewBeforeReceipts { // no review sees a unit in the period of its arrival
		a.firstOlder++
	}
	return a
}

type policy struct {
	ages
	level, fresh, older, expiring float64
	wholeUnits, onPosition        bool
}

func (p *policy) Order(state *inventory.State) float64 {
	onOrder := 0.0
	if p.onPosition {
		onOrder = state.Level() - state.NetStock() // the level is an echelon's or a second supplier's own
	}
	counted := state.Level() + (p.fresh-1)*onOrder
	for _, batch := range state.StockByAge() {
		counted += (p.weight(batch.Age) - 1) * batch.Quantity
	}
	order := max(0, p.level-counted)
	if p.wholeUnits {
		return math.Floor(order + 0.5)
	}
	return order
}

func (p *policy) weight(age int) float64 {
	switch {
	case age >= p.firstExpiring:
		return p.expiring
	case age >= p.firstOlder:
		return p.older
	}
	return p.fresh
}
