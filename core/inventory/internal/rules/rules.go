// Package rules owns what a stock point is run by: its Rules, its Costs and its Terms. Package inventory has the same
// names, as the parts of a Model.
package rules

import (
	"math"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
)

// Rules are the choices that textbooks make differently. The zero value is the usual choice of each.
type Rules struct {
	LostSales            bool     `json:"lost_sales,omitempty"`
	NoCrossover          bool     `json:"no_crossover,omitempty"`
	DecideOn             Level    `json:"decide_on,omitempty"`
	ReviewBeforeReceipts bool     `json:"review_before_receipts,omitempty"`
	OrderDelay           float64  `json:"order_delay,omitempty"`
	MinOrder             float64  `json:"min_order,omitempty"`
	PackSize             float64  `json:"pack_size,omitempty"`
	PackRounding         Rounding `json:"pack_rounding,omitempty"`
	// LeadTimePerUnit has each whole unit of an order draw a lead time of its own, as does a fraction that is left.
	LeadTimePerUnit bool `json:"lead_time_per_unit,omitempty"`

	// MaxOrder is the most that can be ordered in a period. With 0 there is no limit.
	MaxOrder float64 `json:"max_order,omitempty"`

	// ShelfLife is the periods in which a unit can be sold, that of its arrival included. With 0 it keeps for ever.
	ShelfLife     int    `json:"shelf_life,omitempty"`
	FreshestFirst bool   `json:"freshest_first,omitempty"`
	Outage        Outage `json:"outage,omitzero"`

	// Echelon adds the positions of all the points below to the position that the policy is shown.
	Echelon    bool       `json:"echelon,omitempty"`
	Allocation Allocation `json:"allocation,omitempty"`
}

// Accepted raises a positive order to the minimum, then rounds it to whole packs.
func (r *Rules) Accepted(wanted float64) float64 {
	quantity := max(wanted, r.MinOrder)
	if r.PackSize == 0 {
		return quantity
	}
	packs := quantity / r.PackSize
	switch r.PackRounding {
	case RoundUp:
		packs = math.Ceil(packs - amount.RoundingError)
	case RoundNearest:
		packs = math.Round(packs + amount.RoundingError)
	case RoundDown:
		packs = math.Floor(packs + amount.RoundingError)
	}
	return max(packs, 1) * r.PackSize
}

// Largest returns the largest order that MaxOrder leaves, in whole packs, or +Inf.
func (r *Rules) Largest() float64 {
	switch {
	case r.MaxOrder == 0:
		return math.Inf(1)
	case r.PackSize == 0:
		return r.MaxOrder
	}
	return math.Floor(r.MaxOrder/r.PackSize+amount.RoundingError) * r.PackSize
}

// Due returns when an order arrives that nothing holds back.
func (r *Rules) Due(placed, leadTime float64) float64 { return placed + leadTime + r.OrderDelay }

// An Outage has the chances, in each period, that a working supplier fails and that a failed one recovers.
type Outage struct {
	Start float64 `json:"start"`
	End   float64 `json:"end"`
}

// Next reports whether the supplier is down in a period, from the period before and a uniform draw.
func (o Outage) Next(wasDown bool, draw float64) bool {
	if wasDown {
		return draw >= o.End
	}
	return draw < o.Start
}

// An Allocation is how a supplier that is short shares out its stock.
type Allocation int

// The allocations.
const (
	Proportional Allocation = iota // to what it owes each
	LargestFirst                   // to whoever is owed most, until the debts are level
)

// A Level is the measure of stock that a policy is shown.
type Level int

// The levels.
const (
	OnPosition Level = iota // net stock plus everything on order
	OnNetStock              // on hand minus backlog
	OnStockOnHand
)

// Of returns a level that is not the position.
func (l Level) Of(net float64) float64 {
	if l == OnStockOnHand {
		net, _ = amount.OnHandAndBacklog(net)
	}
	return net
}

// A Rounding says which way an order goes to whole packs.
type Rounding int

// The roundings. None turns a positive order into no order.
const (
	RoundUp Rounding = iota
	RoundNearest
	RoundDown
)

// Costs are the linear cost rates.
type Costs struct {
	Order     float64 `json:"order,omitempty"`     // per order placed
	Unit      float64 `json:"unit,omitempty"`      // per unit ordered
	Review    float64 `json:"review,omitempty"`    // per periodic review
	Holding   float64 `json:"holding,omitempty"`   // per unit on hand and period
	Backorder float64 `json:"backorder,omitempty"` // per unit of backlog and period
	Shortage  float64 `json:"shortage,omitempty"`  // once per unit not served on demand
	Waste     float64 `json:"waste,omitempty"`     // per unit thrown away
	Transit   float64 `json:"transit,omitempty"`   // per unit and period from its shipment to its arrival
}

// An InitialOrder is on its way when a run starts. It has been paid for, and counts in no metric of the orders.
type InitialOrder struct {
	Quantity float64 `json:"quantity"`
	Due      float64 `json:"due"` // from 0 at the start of the warm-up
}
