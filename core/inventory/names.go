package inventory

import (
	"github.com/restock-sim/restock/core/inventory/internal/events"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/network"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/inventory/internal/rules"
)

// Rules and the other parts of a model that the schedulers read. Package [rules] documents them.
//
//nolint:revive // an alias has the comment of its type
type (
	Rules        = rules.Rules
	Outage       = rules.Outage
	Allocation   = rules.Allocation
	Level        = rules.Level
	Rounding     = rules.Rounding
	Costs        = rules.Costs
	InitialOrder = rules.InitialOrder
	Term         = rules.Term
	Formula      = rules.Formula
	Block        = rules.Block
)

// The choices of the Rules, and the limit of a Term.
const (
	Proportional      = rules.Proportional
	LargestFirst      = rules.LargestFirst
	OnPosition        = rules.OnPosition
	OnNetStock        = rules.OnNetStock
	OnStockOnHand     = rules.OnStockOnHand
	RoundUp           = rules.RoundUp
	RoundNearest      = rules.RoundNearest
	RoundDown         = rules.RoundDown
	MaxTermParameters = rules.MaxTermParameters
)

// A Policy, and what it sees. Package [policy] documents them.
//
//nolint:revive // likewise
type (
	Policy      = policy.Policy
	PolicyFunc  = policy.PolicyFunc
	JointPolicy = policy.JointPolicy
	JointFunc   = policy.JointFunc
	Explainer   = policy.Explainer
	Leveler     = policy.Leveler
	Batcher     = policy.Batcher
	Reducer     = policy.Reducer
	UpTo        = policy.UpTo
	Candidate   = policy.Candidate
	OrderError  = policy.OrderError
	Review      = policy.Review
	State       = policy.State
	Snapshot    = policy.Snapshot
	OpenOrder   = policy.OpenOrder
	Batch       = policy.Batch
	Forecast    = policy.Forecast
	Regime      = policy.Regime
	Size        = policy.Size
)

// A Row of results, in which each position is a Variable, and the Events of a trace. Package [meter]
// documents them.
//
//nolint:revive // likewise
type (
	Row       = meter.Row
	Variable  = meter.Variable
	Event     = meter.Event
	EventKind = meter.EventKind
)

// Positions in a Row. Model.Columns gives their names and meanings.
const (
	Cost              = meter.Cost
	OrderCost         = meter.OrderCost
	UnitCost          = meter.UnitCost
	ReviewCost        = meter.ReviewCost
	HoldingCost       = meter.HoldingCost
	BackorderCost     = meter.BackorderCost
	ShortageCost      = meter.ShortageCost
	FillRate          = meter.FillRate
	CycleServiceLevel = meter.CycleServiceLevel
	NoBacklogShare    = meter.NoBacklogShare
	MeanOnHand        = meter.MeanOnHand
	MeanBacklog       = meter.MeanBacklog
	MeanOnOrder       = meter.MeanOnOrder
	OrdersPerPeriod   = meter.OrdersPerPeriod
	OvertakenShare    = meter.OvertakenShare
	MeanLeadTime      = meter.MeanLeadTime
	MeanDemand        = meter.MeanDemand
	MeanUnmet         = meter.MeanUnmet
	BacklogGrowth     = meter.BacklogGrowth
	StockGrowth       = meter.StockGrowth
)

// The kinds of event.
const (
	Received         = meter.Received
	Reviewed         = meter.Reviewed
	Ordered          = meter.Ordered
	Demanded         = meter.Demanded
	Dispatched       = meter.Dispatched
	Shipped          = meter.Shipped
	Wasted           = meter.Wasted
	Dropped          = meter.Dropped
	ExpediteReviewed = meter.ExpediteReviewed
	Expedited        = meter.Expedited
)

// A Replication is one run of a plain model, which stops at each review. See [events.Replication].
type Replication = events.Replication

// A BuyerError is the failure of one of a model's several policies. Its Buyer is a position among the model's Buyers.
type BuyerError = network.BuyerError

// PeriodVariables describes the variables of a per-period formula, in the order that it gets them.
func PeriodVariables() []Variable { return meter.PeriodVariables() }

// OrderVariables describes the variables of a per-order formula, in the order that it gets them.
func OrderVariables() []Variable { return meter.OrderVariables() }

// TrafficVariables names those that are about the goods received, ordered and owed. A constant may take such a name.
func TrafficVariables() []string { return meter.GoodsVariables() }

// ExtraVariables describes the columns that a stock point has only with the rule that they measure.
func ExtraVariables() []Variable { return meter.ExtraVariables() }

// Go inlines a method behind an alias only if this package has done so itself, as it does for the methods that these
// types embed. Without them, a policy that imports only this package pays for a call at each look at its state.
var (
	_ any = struct{ *State }{}
	_ any = struct{ *Forecast }{}
	_ any = struct{ *Rules }{}
	_ any = struct{ *UpTo }{}
)
