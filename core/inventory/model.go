// Package inventory simulates a stock point, or a network of them: demand, orders, lead times, backlog and costs.
//
// A Model describes the item and the run, a Candidate is a policy with its settings, and a Simulator turns the two
// into one Row of results for each replication. docs/reference/rules.md states the rules.
//
// This package has the model, its checks, and the Simulator that chooses a scheduler. The engine is in internal, and
// names.go gives its public types their names here:
//
//	policy    what a policy is, and the State and the Forecast that it sees
//	rules     the rules, costs and terms of a stock point
//	network   the reference scheduler, and the one place for a new rule
//	events    the scheduler of a plain item on the event kernel, also under continuous demand
//	calendar  the fast paths of a plain item, many runs at once
//	stock     the steps of a period, which those three share
//	draws     demands and lead times
//	meter     rows, terms and traces
//	amount    the arithmetic that forgives rounding
package inventory

import (
	"slices"

	"github.com/restock-sim/restock/core/random"
)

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

// Plain reports whether the model is one stock point with one supplier, and no shelf life, outages, largest order or
// cost of transit. Under per-period demand, its orders also arrive whole. Such a model is several times faster to
// search.
func (m *Model) Plain() bool { return m.firstBeyondPlain() == "" }

// firstBeyondPlain returns the path of a key that a plain model does not have, or "".
func (m *Model) firstBeyondPlain() string {
	switch {
	case m.Points != nil:
		return "stock_points"
	case m.Expedite != nil:
		return "expedite"
	case m.Rules.ShelfLife > 0:
		return "rules.shelf_life"
	case m.Rules.Outage.Start > 0:
		return "rules.outage"
	case m.Rules.MaxOrder > 0:
		return "rules.max_order"
	case m.Costs.Transit > 0:
		return "costs.transit"
	case m.Rules.LeadTimePerUnit && !m.Demand.Continuous():
		return "rules.lead_time_per"
	case m.Uncounted != nil:
		return "uncounted"
	}
	return ""
}

// Deterministic reports whether every replication of the model is the same.
func (m *Model) Deterministic() bool {
	if m.Points != nil {
		return !slices.ContainsFunc(m.StockPoints(), func(p Point) bool { return !p.Model.Deterministic() })
	}
	if isRandom(m.Rules.Outage) || m.Expedite != nil && !m.expediteModel().Deterministic() {
		return false
	}
	_, leadSD := m.LeadTime.Moments()
	replayed := m.Demand.Sequence != nil && m.Demand.Block == 0
	if m.Demand.Motion != nil {
		return leadSD == 0 && m.Demand.moving().SD == 0
	}
	return leadSD == 0 && (replayed || m.Item().DemandSD == 0)
}

func isRandom(o Outage) bool { return o.Start > 0 && (o.Start < 1 || o.End > 0 && o.End < 1) }

// Steps returns the expected work of one replication under a review period, which may be 0:
// the periods of each stock point, plus its customers, extra reviews and single units under continuous demand.
func (m *Model) Steps(reviewPeriod float64) float64 {
	rate := float64(max(1, len(m.Points)))
	if m.Demand.Continuous() {
		gap, _ := m.Demand.Arrivals.Moments()
		rate += 1 / gap
		if m.Rules.LeadTimePerUnit {
			size, _ := m.Demand.Size.Moments()
			rate += size / gap
		}
		if reviewPeriod > 0 {
			rate += max(0, 1/reviewPeriod-1)
		}
	}
	return rate * float64(m.Warmup+m.Periods)
}
