package result

import "cmp"

// A Plan is the settings for a whole catalogue. Costs and demand are per period.
type Plan struct {
	Planned       int       `json:"planned"`
	Skipped       []Skipped `json:"skipped"`
	Backtest      *Backtest `json:"backtest,omitempty"`
	Period        string    `json:"period"`
	AsOf          string    `json:"as_of"` // the last period that the levels know
	PeriodsInYear float64   `json:"periods_in_year,omitempty"`
	Total         Outcome   `json:"total"`
	// StockValue covers the items that have a price, and Saving those that have current settings.
	StockValue *float64      `json:"stock_value,omitempty"`
	Saving     *float64      `json:"saving,omitempty"`
	Current    *Versus       `json:"current,omitempty"`
	Items      []PlannedItem `json:"items"`
	Warnings   []string      `json:"warnings,omitempty"`
}

// Skipped is an item that could not be planned.
type Skipped struct {
	Item   string `json:"item"`
	Reason string `json:"reason"`
}

// An Outcome is the cost and service of one item or of many.
type Outcome struct {
	Cost     float64 `json:"cost"`
	FillRate float64 `json:"fill_rate"`
	Demand   float64 `json:"demand"`
	Unmet    float64 `json:"unmet"`
	OnHand   float64 `json:"on_hand"`
}

// Add counts in another outcome. The fill rate is that of all the demand together.
func (o *Outcome) Add(other Outcome) {
	o.Cost, o.Demand, o.Unmet, o.OnHand = o.Cost+other.Cost, o.Demand+other.Demand, o.Unmet+other.Unmet, o.OnHand+other.OnHand
	if o.FillRate = 1; o.Demand > 0 {
		o.FillRate = max(0, 1-o.Unmet/o.Demand)
	}
}

// A Backtest replays periods that no choice has seen, under the plan and under the usual formula.
type Backtest struct {
	Periods int     `json:"periods"`
	Items   int     `json:"items"` // those with a value in every one of the periods
	Plan    Outcome `json:"plan"`
	Formula Outcome `json:"formula"`
	// WithLots is the formula with an economic order quantity on top, where an order has a cost.
	WithLots    *Outcome `json:"formula_with_lots,omitempty"`
	Current     *Versus  `json:"current,omitempty"`
	BelowTarget int      `json:"below_target"` // the items on which the plan missed a fill-rate target
}

// Add counts in the backtest of more items. An item without an order cost has no lots but the formula's.
func (b *Backtest) Add(other *Backtest) {
	if b.WithLots != nil || other.WithLots != nil {
		b.WithLots = cmp.Or(b.WithLots, new(b.Formula))
		b.WithLots.Add(*cmp.Or(other.WithLots, &other.Formula))
	}
	b.Items, b.BelowTarget, b.Current = b.Items+other.Items, b.BelowTarget+other.BelowTarget, b.Current.Add(other.Current)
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

// A PlannedItem is one item's settings, and what to expect of them.
type PlannedItem struct {
	Item   string `json:"item"`
	Policy Policy `json:"policy"`
	// Today, order at or below ReorderLevel, up to OrderUpTo. A policy that has no such levels leaves them out.
	ReorderLevel *float64  `json:"reorder_level,omitempty"`
	OrderUpTo    *float64  `json:"order_up_to,omitempty"`
	Expected     Outcome   `json:"expected"`
	StockValue   *float64  `json:"stock_value,omitempty"`
	Current      *Outcome  `json:"current,omitempty"` // of the current settings
	Backtest     *Backtest `json:"backtest,omitempty"`
	Exceptions   []string  `json:"exceptions,omitempty"`

	// What the files say of it:
	Description         string   `json:"description,omitempty"`
	Supplier            string   `json:"supplier,omitempty"`
	Price               *float64 `json:"price,omitempty"`
	LeadTime            float64  `json:"lead_time"` // its mean, in periods
	CurrentReorderLevel *float64 `json:"current_reorder_level,omitempty"`
	CurrentOrderUpTo    *float64 `json:"current_order_up_to,omitempty"`
}

// A StoredPlan is a plan in a database.
type StoredPlan struct {
	ID      string `json:"id"`
	Name    string `json:"name"`
	Created string `json:"created"`
	Items   int    `json:"items"`
	Done    int    `json:"done"`
}
