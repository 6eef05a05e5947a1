package result

import "cmp"

// An OverallTarget is one fill rate for a whole catalogue.
type OverallTarget struct {
	FillRate float64 `json:"fill_rate"`
	ByValue  bool    `json:"by_value,omitempty"` // it counts money in place of units
	// Shortage is the cost that gives that fill rate, if every item is charged it for a unit, or for a unit of money,
	// that is not served at once. It is no part of the stated costs.
	Shortage float64 `json:"shortage_cost"`
}

// A StockLimit is the most that the mean stock may be worth.
type StockLimit struct {
	Limit   float64   `json:"limit"`
	Without *Tradeoff `json:"without,omitempty"` // what the plan would be without it, if it makes a difference
}

// A SpendLimit is the most that today's orders may be worth.
type SpendLimit struct {
	Limit  float64 `json:"limit"`
	Wanted float64 `json:"wanted"` // the value of the orders before it
	// Unserved is the further demand that is expected to go unserved before the next orders can arrive.
	Unserved float64 `json:"unserved"`
}

// A Tradeoff is a value of the mean stock, and the fill rate that goes with it.
type Tradeoff struct {
	StockValue float64 `json:"stock_value"`
	FillRate   float64 `json:"fill_rate"`
}

// A Frontier is the most that a catalogue can serve with each value of its stock.
type Frontier struct {
	Points    []Tradeoff `json:"points"`
	ByValue   bool       `json:"by_value,omitempty"`
	HasFloors bool       `json:"has_floors,omitempty"` // every item keeps to its own target too
	Plan      Tradeoff   `json:"plan"`
	// Current is the plan with the current settings in its place, for the items that have those.
	Current *Tradeoff `json:"current,omitempty"`
}

// Served sums up one outcome of each of a plan's items, which may be nil. By value, an item without a price does not
// count.
func (p *Plan) Served(byValue bool, outcomeOf func(*PlannedItem) *Outcome) Tradeoff {
	var total Outcome
	value := 0.0
	for i := range p.Items {
		outcome := outcomeOf(&p.Items[i])
		if outcome == nil {
			continue
		}
		price := *cmp.Or(p.Items[i].Price, new(0.0))
		weight := 1.0
		if byValue {
			weight = price
		}
		total.Add(Outcome{Demand: weight * outcome.Demand, Unmet: weight * outcome.Unmet})
		value += price * outcome.OnHand
	}
	return Tradeoff{value, total.FillRate}
}

// Expectation is an item's outcome under the plan, for Served.
func Expectation(item *PlannedItem) *Outcome { return &item.Expected }
