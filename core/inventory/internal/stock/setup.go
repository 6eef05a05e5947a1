package stock

import (
	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory/internal/draws"
	"github.com/restock-sim/restock/core/inventory/internal/rules"
	"github.com/restock-sim/restock/core/random"
)

// A Setup is what all runs of one stock point have in common. It is all that a scheduler knows of the model.
type Setup struct {
	draws.Sources
	Rules           rules.Rules
	Costs           rules.Costs
	Terms           []rules.Term
	InitialOrders   []rules.InitialOrder
	Periods, Warmup int

	// LeadTimeTable has the whole lead times that single units draw, or no values if they are real or too many.
	LeadTimeTable random.Distribution

	MeanLeadTime         float64
	Continuous, CanCross bool
	Tolerance            float64 // the largest quantity that is only a residue of rounding
}

// A run has three milestones, each at the start of a period.
const (
	WarmedUp = iota
	Halfway
	Finished
)

// Milestone returns the period at whose start one passes.
func (s *Setup) Milestone(which int) int {
	return s.Warmup + [...]int{0, s.Periods / 2, s.Periods}[which]
}

// Limits of one replication, far above real use.
const (
	MaxOpenOrders = 100_000
	MaxLeadTime   = 1_000_000 // periods, in a per-period model
	LongLead      = 10_000    // periods; beyond this, a ring for many lanes would take tens of megabytes
)

// EventsAPulse keeps the cost of watching a run far below that of its events.
const EventsAPulse = 4096

// LeadTimeBeyondReach is the error of a lead time above LongLead, in a model that is not plain.
func LeadTimeBeyondReach(lead float64) error {
	return fault.Field("lead_time", "reaches %.5g periods; in a network, or with a shelf life, outages, a cost of "+
		"transit, a max_order, a second supplier or a lead time for each unit, the limit is %d, so use longer periods",
		lead, LongLead)
}

// LeadTimeTooLong is the error of a lead time above MaxLeadTime.
func LeadTimeTooLong(lead float64) error {
	return fault.Field("lead_time", "reaches %.4g periods; the limit is %d, so use longer periods",
		lead, MaxLeadTime)
}
