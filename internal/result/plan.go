package result

import "cmp"

// A Plan is the settings for a whole catalogue. Costs and demand are per period.
type Plan struct {
	Planned  int       `json:"planned"`
	Skipped  []Skipped `json:"skipped"`
	Backtest *Backtest `json:"backtest,omitempty"`
	Period   string    `json:"period"`
	AsOf     string    `json:"as_of"` // the last period that the levels know
	// Today is the period that the orders are for. It is empty if no stock was given.
	Today string `json:"today,omitempty"`
	Date  string `json:"date,omitempty"` // today's, likewise, if the history has dates
	// Follows says that the levels follow the forecast, and so hold for one period.
	Follows       bool    `json:"follows_forecast,omitempty"`
	PeriodsInYear float64 `json:"periods_in_year,omitempty"`
	Total         Outcome `json:"total"`
	// StockValue covers the items that have a price, and Saving those that have current settings.
	StockValue *float64 `json:"stock_value,omitempty"`
	Saving     *float64 `json:"saving,omitempty"`
	Current    *Versus  `json:"current,omitempty"`

	Overall    *OverallTarget `json:"overall,omitempty"`
	StockLimit *StockLimit    `json:"stock_limit,omitempty"`
	SpendLimit *SpendLimit    `json:"spend_limit,omitempty"`
	// FillRateByValue counts money in place of units. It comes with an overall target or a limit, if there are prices.
	FillRateByValue *float64 `json:"fill_rate_by_value,omitempty"`

	Suppliers      map[string]Terms `json:"suppliers,omitempty"` // those that have any terms
	PurchaseOrders []PurchaseOrder  `json:"purchase_orders,omitempty"`
	Transfers      []Transfer       `json:"transfers,omitempty"`
	Moves          []Move           `json:"moves,omitempty"`

	// Only a project's plan has these.
	Review *Review       `json:"review,omitempty"`
	Late   []PlacedOrder `json:"late_orders,omitempty"` // with only their late lines

	Items    []PlannedItem `json:"items"`
	Warnings []string      `json:"warnings,omitempty"`
}

// Add counts in an item.
func (p *Plan) Add(item PlannedItem) {
	p.Planned++
	p.Items = append(p.Items, item)
	p.Total.Add(item.Expected)
	if item.StockValue != nil {
		p.StockValue = plus(p.StockValue, *item.StockValue)
	}
	if item.Current != nil {
		p.Saving = plus(p.Saving, item.Current.Cost-item.Expected.Cost)
		p.Current = p.Current.Add(&Versus{Items: 1, Plan: item.Expected, Current: *item.Current})
	}
	if item.Backtest != nil {
		p.Backtest.Add(item.Backtest)
	}
}

// plus adds to a total that may not have begun.
func plus(total *float64, amount float64) *float64 { return new(*cmp.Or(total, new(0.0)) + amount) }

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
	Wasted   float64 `json:"wasted,omitempty"` // at the end of a shelf life
}

// Add counts in another outcome. The fill rate is that of all the demand together.
func (o *Outcome) Add(other Outcome) {
	o.Cost += other.Cost
	o.Demand += other.Demand
	o.Unmet += other.Unmet
	o.OnHand += other.OnHand
	o.Wasted += other.Wasted
	o.FillRate = 1
	if o.Demand > 0 {
		o.FillRate = max(0, 1-o.Unmet/o.Demand)
	}
}

// A PlannedItem is one item's settings, and what to expect of them.
type PlannedItem struct {
	Item   string `json:"item"`
	Policy Policy `json:"policy"`
	// Today, order at or below ReorderLevel, up to OrderUpTo. A policy that has no such levels leaves them out.
	ReorderLevel *float64 `json:"reorder_level,omitempty"`
	OrderUpTo    *float64 `json:"order_up_to,omitempty"`
	// With held-out periods, those are the levels at their start, and these are today's.
	TodayReorderLevel *float64 `json:"today_reorder_level,omitempty"`
	TodayOrderUpTo    *float64 `json:"today_order_up_to,omitempty"`

	Expected   Outcome   `json:"expected"`
	StockValue *float64  `json:"stock_value,omitempty"`
	Current    *Outcome  `json:"current,omitempty"` // of the current settings
	Backtest   *Backtest `json:"backtest,omitempty"`
	Exceptions []string  `json:"exceptions,omitempty"` // they call for a look
	Notes      []string  `json:"notes,omitempty"`      // they only explain
	Forecast   *Covered  `json:"forecast,omitempty"`
	Effects    []Effect  `json:"drivers,omitempty"`
	*Today               // nil without a figure for its stock

	// What the files say of it:
	Key                 []KeyPart `json:"key,omitempty"` // if several columns name it
	Description         string    `json:"description,omitempty"`
	Supplier            string    `json:"supplier,omitempty"`
	Location            string    `json:"location,omitempty"` // this and the product, if there is a table of locations
	Product             string    `json:"product,omitempty"`
	SuppliedBy          string    `json:"supplied_by,omitempty"` // the location that its order goes to
	SupplierCode        string    `json:"supplier_item_code,omitempty"`
	PackSize            float64   `json:"pack_size,omitempty"`
	MinOrder            float64   `json:"minimum_order,omitempty"`
	Breaks              []Break   `json:"price_breaks,omitempty"` // the smallest first
	Price               *float64  `json:"price,omitempty"`
	Volume              float64   `json:"volume,omitempty"`
	Weight              float64   `json:"weight,omitempty"`
	LeadTime            float64   `json:"lead_time"` // its mean, in periods
	CurrentReorderLevel *float64  `json:"current_reorder_level,omitempty"`
	CurrentOrderUpTo    *float64  `json:"current_order_up_to,omitempty"`
}

// A KeyPart is one of the columns that name an item.
type KeyPart struct {
	Column string `json:"column"`
	Value  string `json:"value"`
}

// Covered is the demand that an item's levels must cover: that of its lead time and review period.
type Covered struct {
	Periods float64 `json:"periods"`
	Demand  float64 `json:"demand"`
	SD      float64 `json:"sd"`
	Source  string  `json:"source,omitempty"` // empty for the built-in forecast
	// WithoutDrivers is the demand if no driver were on, and the price the usual one.
	WithoutDrivers *float64 `json:"without_drivers,omitempty"`
}

// The sources of a forecast that the user has given.
const (
	GivenWithOwnError     = "given, with the error of its past periods"
	GivenWithBuiltInError = "given, with the error of the built-in forecast"
)

// A PlanOutput is a plan with what its report says of how it was made.
type PlanOutput struct {
	Plan     *Plan     `json:"plan"`
	Demand   string    `json:"demand"` // the name of the history's file
	Command  string    `json:"command"`
	Scenario string    `json:"scenario"` // the defaults
	Curve    *Frontier `json:"curve,omitempty"`
	// Open is, in a project, what the files have on order of each item.
	Open map[string]Open `json:"open,omitempty"`
}

// A StoredPlan is a plan in a database.
type StoredPlan struct {
	ID      string `json:"id"`
	Name    string `json:"name"`
	Created string `json:"created"`
	Items   int    `json:"items"`
	Done    int    `json:"done"`
	Kind    string `json:"kind"` // plan, sweep or study; the items of those two are cells and searches
}
