package result

// An ItemCloseUp is one item of a plan as it stands today, with the series behind its order.
type ItemCloseUp struct {
	// Planned has today's levels, even where the plan lists those from before its held-out periods.
	Planned PlannedItem `json:"planned"`
	Target  float64     `json:"target"` // of the fill rate, or 0
	// LostSales says that demand which is not served at once is lost.
	LostSales bool `json:"lost_sales"`
	// Perishes says that the item has a shelf life.
	Perishes bool `json:"perishes"`
	// Position is the stock on hand, less the backlog, plus the open orders that count.
	Position float64        `json:"position"`
	Past     []PastPeriod   `json:"past"`
	Coming   []ComingPeriod `json:"coming"`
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
