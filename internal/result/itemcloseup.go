package result

// An ItemCloseUp is one item of a plan as it stands today, with the series behind its order.
type ItemCloseUp struct {
	// Planned has today's levels, even where the plan lists those from before its held-out periods.
	Planned PlannedItem    `json:"planned"`
	Target  float64        `json:"target"` // of the fill rate, or 0
	Reason  *Reason        `json:"reason"` // nil without a figure for its stock
	Past    []PastPeriod   `json:"past"`
	Coming  []ComingPeriod `json:"coming"`
}

// A Reason is the figures that have decided an order.
type Reason struct {
	Position float64 `json:"position"` // the stock that the policy has gone by
	Wanted   float64 `json:"wanted"`   // what it has asked for, before the supplier's minimum and packs
	// Allowance is what the policy has asked for beyond its upper level. It is negative if it has asked for less.
	Allowance float64 `json:"allowance"`
}

// A PastPeriod is one period of an item's history.
type PastPeriod struct {
	Label  string   `json:"label"`
	Demand *float64 `json:"demand"` // nil if it is blank, or had no stock to sell
}

// A ComingPeriod is what is expected of today's period or a later one.
type ComingPeriod struct {
	Label  string  `json:"label"`
	Demand float64 `json:"demand"`
	SD     float64 `json:"sd"`
	// These need a figure for the item's stock.
	Due               float64 `json:"due"`     // the open orders that are there for this period
	Ordered           float64 `json:"ordered"` // today's order, if it is there for this period
	Stock             float64 `json:"stock"`   // at its end, less the backlog, if nothing is ordered after today
	StockWithoutOrder float64 `json:"stock_without_order"`
}
