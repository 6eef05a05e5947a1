// Package policy owns what a policy is and what it sees: Policy, State and Forecast. A plugin has these names from
// package inventory.
package policy

import (
	"fmt"
	"math"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory/internal/amount"
)

// A Policy decides how much to order. One value serves one replication, so it may keep state.
type Policy interface {
	// Order returns the quantity to order at a review: finite, and 0 or more.
	// The state is valid only during the call.
	Order(state *State) float64
}

// PolicyFunc makes a Policy of a function.
type PolicyFunc func(state *State) float64 //nolint:revive // its users know it as inventory.PolicyFunc

// Order calls the function.
func (f PolicyFunc) Order(state *State) float64 { return f(state) }

// A JointPolicy decides for a group of stock points that have one supplier. One value serves one replication.
type JointPolicy interface {
	// Orders sets the quantity that each point orders, which is 0 on entry. The states are in the order of the group,
	// and valid only during the call.
	Orders(states []*State, orders []float64)
}

// JointFunc makes a JointPolicy of a function.
type JointFunc func(states []*State, orders []float64)

// Orders calls the function.
func (f JointFunc) Orders(states []*State, orders []float64) { f(states, orders) }

// An Explainer is a Policy that can say why the order it just gave for a state is not valid.
type Explainer interface {
	Explain(state *State) error
}

// A Leveler is a Policy that can state the levels at which it orders, which spares a plan from finding
// them by trying one position after another.
type Leveler interface {
	// Levels returns the highest level at which the policy orders now, and the level that it orders up to.
	Levels(state *State) (reorderLevel, orderUpTo float64)
}

// A Candidate is a policy with its settings.
type Candidate struct {
	// NewPolicy returns the policy for one replication. Several goroutines call it at once.
	NewPolicy func() Policy
	// NewJoint takes its place at the first buyer of each of the model's Groups. The others of a group need neither.
	NewJoint func() JointPolicy
	// ReviewPeriod is the time between reviews. With 0, the stock is watched continuously, at no
	// review cost: in every period, or after every customer.
	ReviewPeriod float64
	// InitialStock is the net stock at time 0.
	InitialStock float64
	// Parameters are the values that the model's terms may read, by name.
	Parameters map[string]float64
	// Others are the candidates of the model's further Buyers, in their order. This one is the first buyer's.
	Others []*Candidate
}

// Of returns the candidate of the buyer at a position.
func (c *Candidate) Of(buyer int) *Candidate {
	if buyer == 0 {
		return c
	}
	return c.Others[buyer-1]
}

// A Review asks for the order of one of the model's Buyers.
type Review struct {
	Buyer int
	State *State
}

// An OrderError reports an order that is negative, infinite or not a number.
type OrderError struct{ Quantity, Time float64 }

// Unwrap returns an input error if the order has only grown too large. That is the fault of the policy's settings, and
// not of its code.
func (e *OrderError) Unwrap() error {
	if !(e.Quantity > amount.MaxOrder && e.Quantity <= math.MaxFloat64) {
		return nil
	}
	return fault.Field("policy", "diverges with these parameters: its orders reach %.3g units at time %v",
		e.Quantity, e.Time)
}

func (e *OrderError) Error() string {
	return fmt.Sprintf("the policy ordered %v at time %v; an order must be a number from 0 to %g",
		e.Quantity, e.Time, amount.MaxOrder)
}
