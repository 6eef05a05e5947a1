// Package inventory simulates a stock point, or a network of them: demand, orders, lead times, backlog and costs.
//
// A Model describes the item and the run, a Candidate is a policy with its settings, and a Simulator turns the two
// into one Row of results for each replication. docs/reference/rules.md states the rules.
//
// This package has the model, its checks, and the Simulator that chooses a scheduler. The rules of a stock point are in
// [rules], and what a policy is and sees in [policy]; names.go gives their names here too. The engine is in internal:
//
//	network   the reference scheduler, and the one place for a new rule
//	events    the scheduler of a plain item on the event kernel, also under continuous demand
//	calendar  the fast paths of a plain item, many runs at once
//	stock     the steps of a period, which those three share
//	draws     demands and lead times
//	meter     rows, terms and traces
//	amount    the arithmetic that forgives rounding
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

	// Points make the model a network. Of its own fields, only Periods, Warmup, Seed and Terms then count.
	// Those terms are per period, and their Parameters are paths such as north.on_hand or depot.order_up_to.
	Points []Point `json:"points,omitempty"`
	// Suppliers are those outside the network that its points share.
	Suppliers []Supplier `json:"suppliers,omitempty"`
	// Groups are the Buyers, by position, for which one JointPolicy decides, whenever one of them is due to review.
	// Those of a group have one supplier.
	Groups [][]int `json:"groups,omitempty"`
	// Watched are the positions of the points that State.Other shows, by the name that it is asked for.
	Watched map[string]int `json:"watched,omitempty"`

	// Forecasts are what a policy is shown in each period; the last also stands for all later ones. Without
	// any, it is shown the forecast that the demand is drawn from, or else the Item's.
	Forecasts []Forecast `json:"forecasts,omitempty"`
	// ExactLeadTimes keeps the fraction of the mean lead time under per-period demand, instead of rounding it. With
	// a mean of 2.3, deliveries come once 30% of a period's demand has been served, and costs accrue just before them.
	ExactLeadTimes bool `json:"exact_lead_times,omitempty"`
	// Uncounted are periods, in ascending order, that are run like any other but add nothing to the costs, the demand
	// or the stock that are measured. The means are still over all the Periods.
	Uncounted []int `json:"uncounted,omitempty"`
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
