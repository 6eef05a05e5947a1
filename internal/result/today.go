package result

// Today is an item's stock, and what to order.
type Today struct {
	OnHand     float64  `json:"on_hand"`
	OnOrder    float64  `json:"on_order"`
	Backlog    float64  `json:"backlog"`
	Reserved   float64  `json:"reserved,omitempty"`
	OrderNow   float64  `json:"order_now"`
	OrderValue *float64 `json:"order_value,omitempty"`
	// RunsOut is the period in which it runs out without today's order, and RunsOutIn the periods until then. Both
	// are left out if that is more than a year away.
	RunsOut   string   `json:"runs_out,omitempty"`
	RunsOutIn *float64 `json:"runs_out_in,omitempty"`
	TooLate   bool     `json:"too_late,omitempty"` // it runs out before a new order can arrive
	// RunsOutPeriod counts that period from today's, for whoever knows its name.
	RunsOutPeriod int `json:"runs_out_period,omitempty"`

	// These need a history with dates.
	ArrivesOn string `json:"arrives_on,omitempty"`  // an order of today
	RunsOutOn string `json:"runs_out_on,omitempty"` // without today's order
	OrderBy   string `json:"order_by,omitempty"`    // the last day for an order to come before that, perhaps past

	// NextOrderOn is the first day on which its supplier takes an order, if that is not today. ArrivesOn is then of
	// that.
	NextOrderOn string `json:"next_order_on,omitempty"`

	// AtRisk is the demand that is expected to go unserved before the next order can arrive, without today's.
	AtRisk  float64 `json:"at_risk,omitempty"`
	Dormant bool    `json:"dormant,omitempty"` // it has not sold for two years
	Hurry   *Hurry  `json:"hurry,omitempty"`
	Reason  *Reason `json:"reason,omitempty"` // nil for an item that is not to be ordered

	// Short is what its depot cannot send of its order, and Moves is what it could give to other locations.
	Short float64 `json:"short,omitempty"`
	Moves []Move  `json:"moves,omitempty"`

	// Ahead is the forecast of today's period and the next few, against which a later plan can set the sales.
	Ahead []float64 `json:"forecast_ahead,omitempty"`

	// Surplus is the stock on hand that is far beyond need.
	Surplus      float64  `json:"surplus,omitempty"`
	SurplusValue *float64 `json:"surplus_value,omitempty"`
	// Proposed is the plan's own order, if the planner has put another in OrderNow. Only the page can do that.
	Proposed *float64 `json:"-"`
}

// Free returns the stock on hand, less what is reserved or owed.
func (t *Today) Free() float64 { return t.OnHand - t.Reserved - t.Backlog }

// A Hurry is open orders that would do in place of today's, if they came as soon as it does.
type Hurry struct {
	Quantity float64 `json:"quantity"`
	Due      string  `json:"due,omitempty"` // the date of the last of them
}

// A Reason is the figures that have decided an order. They are those of the time when the stock is tightest, between
// the arrival of today's order and that of the next. The order is max(0, Need − Lost) + Policy + Rounding − Cut +
// TopUp.
type Reason struct {
	Until     float64 `json:"until"` // in periods from today
	UntilDate string  `json:"until_date,omitempty"`

	Forecast       float64 `json:"forecast"` // beyond the customers' orders
	CustomerOrders float64 `json:"customer_orders,omitempty"`
	SD             float64 `json:"sd"` // of that forecast
	Safety         float64 `json:"safety_stock"`
	Expiring       float64 `json:"expiring,omitempty"`
	Free           float64 `json:"free"`            // on hand, less what is reserved or owed
	Below          float64 `json:"below,omitempty"` // the stock below a depot, as far as it will be used there
	Arriving       float64 `json:"arriving,omitempty"`

	// Later is the part of the need that falls after an order at the next chance could arrive.
	Later float64 `json:"later,omitempty"`

	Lost     float64 `json:"lost,omitempty"`   // the sales before the delivery that the policy does not make up
	Policy   float64 `json:"policy,omitempty"` // what the policy asks for beyond the need, such as the rest of a lot
	Cut      float64 `json:"cut,omitempty"`
	Limit    Limit   `json:"limit,omitempty"`    // the cause of the cut
	Rounding float64 `json:"rounding,omitempty"` // to the supplier's minimum and packs
	TopUp    float64 `json:"top_up,omitempty"`   // to its supplier's minimum value, or to a full truck
}

// Need returns what the stock lacks, which is negative if there is more than enough.
func (r *Reason) Need() float64 {
	return r.Forecast + r.CustomerOrders + r.Safety + r.Expiring - r.Free - r.Below - r.Arriving
}

// A Limit is why less is ordered than the policy asks for.
type Limit string

// The limits.
const (
	LaterOrders   Limit = "open orders follow"
	DemandEnds    Limit = "its demand ends"
	NoRecentSales Limit = "it has not sold for two years"

	TruckIsFull    Limit = "the truck is full"
	RestCanWait    Limit = "that can wait, and the supplier's minimum is met"
	OverSpendLimit Limit = "of the limit on spending"

	DepotIsShort   Limit = "its depot is short"
	DepotIsUnknown Limit = "its depot has no figure for its stock"

	NoOrderDay       Limit = "the supplier takes no order today"
	WaitingIsCheaper Limit = "it is cheaper to wait for a fuller order"
	BelowMinimum     Limit = "what would sell does not reach the supplier's minimum"
)

// HoldsAllBack reports whether a limit puts off a supplier's whole order.
func (l Limit) HoldsAllBack() bool {
	return l == NoOrderDay || l == WaitingIsCheaper || l == BelowMinimum
}
