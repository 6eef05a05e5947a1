// Package inventory simulates a stock point, or a network of them: demand, orders, lead times, backlog and costs.
//
// A Model describes the item and the run, a Candidate is a policy with its settings, and a Simulator turns the two
// into one Row of results for each replication. docs/scenario.md and docs/networks.md state the rules.
package inventory

import "github.com/restock-sim/restock/core/random"

// Revision names the results of this engine. Two builds of one revision give the same rows to the bit, for
// every model that both can read. A new field of a model is left out of its JSON unless it is used, and a
// build that does not know the field refuses that model.
const Revision = "1"

// A Model is everything about a simulation except the policy.
type Model struct {
	Demand   Demand              `json:"demand"`
	LeadTime random.Distribution `json:"lead_time"`
	Rules    Rules               `json:"rules"`
	Costs    Costs               `json:"costs"`
	Terms    []Term              `json:"-"`
	Periods  int                 `json:"periods"` // the periods that count, after the warm-up
	Warmup   int                 `json:"warmup"`
	Seed     int64               `json:"seed"`

	InitialOrders []InitialOrder `json:"initial_orders,omitempty"`
	Expedite      *Expedite      `json:"expedite,omitempty"`

	// Points make the model a network. Of its own fields, only Periods, Warmup and Seed then count.
	Points []Point `json:"points,omitempty"`

	// Forecasts are what a policy is shown in each period; the last also stands for all later ones. Without
	// any, it is shown the forecast that the demand is drawn from, or else the Item's.
	Forecasts []Forecast `json:"forecasts,omitempty"`
	// ExactLeadTimes keeps the fraction of the mean lead time under per-period demand, instead of rounding it. With
	// a mean of 2.3, deliveries come once 30% of a period's demand has been served, and costs accrue just before them.
	ExactLeadTimes bool `json:"exact_lead_times,omitempty"`
	// FillRateTarget is told to a policy through the Item. It changes no rule.
	FillRateTarget float64 `json:"-"`
}

// Expedite is a second supplier, outside any network, with a policy of its own that reviews first.
type Expedite struct {
	LeadTime  random.Distribution `json:"lead_time"`
	OrderCost float64             `json:"order_cost,omitempty"`
	UnitCost  float64             `json:"unit_cost,omitempty"`
}

// Demand is one of four kinds: PerPeriod, Sequence, Forecast, or Arrivals with Size.
type Demand struct {
	PerPeriod *random.Distribution `json:"per_period,omitempty"`
	Motion    *Motion              `json:"motion,omitempty"` // only with PerPeriod

	// Sequence is replayed from its start, again and again. With a Block above 0 it is resampled
	// instead, in runs of that many periods that start at random and wrap around.
	Sequence []float64 `json:"sequence,omitempty"`
	Block    int       `json:"block,omitempty"`

	// Forecast is drawn from, through its periods again and again. Each of its regimes lasts for Block periods.
	Forecast *Forecast `json:"forecast,omitempty"`

	Arrivals *random.Distribution `json:"arrivals,omitempty"` // the time between two customers
	Size     *random.Distribution `json:"size,omitempty"`     // what one customer asks for
}

// Continuous reports whether customers arrive one by one.
func (d Demand) Continuous() bool { return d.Arrivals != nil }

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

	// ShelfLife is the periods in which a unit can be sold, that of its arrival included. With 0 it keeps for ever.
	ShelfLife     int    `json:"shelf_life,omitempty"`
	FreshestFirst bool   `json:"freshest_first,omitempty"`
	Outage        Outage `json:"outage,omitzero"`

	// Echelon adds the positions of all the points below to the position that the policy is shown.
	Echelon    bool       `json:"echelon,omitempty"`
	Allocation Allocation `json:"allocation,omitempty"`
}

// An Outage has the chances, in each period, that a working supplier fails and that a failed one recovers.
type Outage struct {
	Start float64 `json:"start"`
	End   float64 `json:"end"`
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
