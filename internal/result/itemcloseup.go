package result

// An ItemCloseUp is one item of a plan as it stands today, with the series behind its order.
type ItemCloseUp struct {
	// Planned has today's levels, even where the plan lists those from before its held-out periods.
	Planned PlannedItem    `json:"planned"`
	Target  float64        `json:"target"` // of the fill rate, or 0
	Past    []PastPeriod   `json:"past"`
	Coming  []ComingPeriod `json:"coming"`
	Stock   *StockChart    `json:"stock"` // nil without a figure for its stock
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

	WithoutDrivers *float64 `json:"without_drivers,omitempty"`
}

// A StockChart is the stock to come, less the backlog, if nothing is ordered after today. Its times count periods from
// the start of today's.
type StockChart struct {
	With       [][2]float64 `json:"with"` // today's order; each point is a time and a stock
	Without    [][2]float64 `json:"without"`
	Deliveries []Delivery   `json:"deliveries"` // of the open orders
	Order      Delivery     `json:"order"`
}

// A Delivery is a quantity that arrives at a time.
type Delivery struct {
	At       float64 `json:"at"`
	Quantity float64 `json:"quantity"`
}
