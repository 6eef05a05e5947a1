package result

import "cmp"

// A Backtest replays periods that no choice has seen, under the plan and under the usual methods.
type Backtest struct {
	Periods int `json:"periods"`
	Items   int `json:"items"` // those whose demand is known in some of the periods
	// Uncosted counts the periods, over all these items, that were blank or out of stock. They add nothing to an
	// outcome.
	Uncosted int     `json:"uncosted_periods,omitempty"`
	Plan     Outcome `json:"plan"`
	Formula  Outcome `json:"formula"`
	// WithLots is the formula with an economic order quantity on top, where an order has a cost.
	WithLots    *Outcome `json:"formula_with_lots,omitempty"`
	Current     *Versus  `json:"current,omitempty"`
	BelowTarget int      `json:"below_target"` // the items on which the plan missed a fill-rate target

	// Only the backtest of a whole plan has these.
	Opponents []Opponent `json:"opponents,omitempty"`
	// AtEqualService says that the verdict compares the opponents where they serve as well as the plan.
	AtEqualService bool `json:"at_equal_service,omitempty"`
	// Strongest names the opponent that the verdict is against. It is empty if none can serve as well as the plan.
	Strongest string `json:"strongest,omitempty"`
}

// An Opponent is one of the usual ways to set levels, and what it did in a backtest.
type Opponent struct {
	Name string `json:"name"`
	Outcome
	// AtEqualService is its outcome with the one safety factor for all items at which it serves as well as the plan.
	AtEqualService *Outcome `json:"at_equal_service,omitempty"`
}

// Add counts in the backtest of more items. An item without an order cost has no lots but the formula's.
func (b *Backtest) Add(other *Backtest) {
	if b.WithLots != nil || other.WithLots != nil {
		b.WithLots = cmp.Or(b.WithLots, new(b.Formula))
		b.WithLots.Add(*cmp.Or(other.WithLots, &other.Formula))
	}
	b.Items += other.Items
	b.Uncosted += other.Uncosted
	b.BelowTarget += other.BelowTarget
	b.Current = b.Current.Add(other.Current)
	b.Plan.Add(other.Plan)
	b.Formula.Add(other.Formula)
}

// A Versus sets the plan against the current settings, on the items that have those.
type Versus struct {
	Items   int     `json:"items"`
	Plan    Outcome `json:"plan"`
	Current Outcome `json:"current"`
}

// Add returns the sum of two, either of which may be nil.
func (v *Versus) Add(other *Versus) *Versus {
	if v == nil || other == nil {
		return cmp.Or(v, other)
	}
	sum := *v
	sum.Items += other.Items
	sum.Plan.Add(other.Plan)
	sum.Current.Add(other.Current)
	return &sum
}
