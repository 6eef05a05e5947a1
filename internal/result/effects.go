package result

// An Effect is what a driver has been found to do to an item's demand. Its changes are shares: 0.5 is half as much
// again.
type Effect struct {
	Driver string `json:"driver"`
	Event  string `json:"event,omitempty"` // one of the names in the driver's column

	// What the changes are for, unless it is a flag that is on:
	PriceCut float64 `json:"price_cut,omitempty"` // a share of the price
	Amount   float64 `json:"amount,omitempty"`    // so much more of a number
	Closed   bool    `json:"closed,omitempty"`

	During float64 `json:"during"`
	Before float64 `json:"before"` // in the period before it starts
	After  float64 `json:"after"`  // in the period after it ends
}
