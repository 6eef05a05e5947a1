package result

import (
	"cmp"
	"slices"
)

// A PlacedOrder is a purchase order that the buyer has sent. A project keeps it.
type PlacedOrder struct {
	Number   string `json:"number"`
	Supplier string `json:"supplier"`
	// PlacedOn is the date of its plan. If the history has no dates, After is its last period instead.
	PlacedOn string       `json:"placed_on,omitempty"`
	After    string       `json:"after,omitempty"`
	Recorded string       `json:"recorded"` // the time by the clock
	Closed   Standing     `json:"closed,omitempty"`
	Lines    []PlacedLine `json:"lines"`
}

// A PlacedLine is one item of a placed order.
type PlacedLine struct {
	Item         string   `json:"item"`
	Product      string   `json:"product,omitempty"` // this and the location, if the plan has locations
	Location     string   `json:"location,omitempty"`
	Description  string   `json:"description,omitempty"`
	SupplierCode string   `json:"supplier_item_code,omitempty"`
	Quantity     float64  `json:"quantity"`
	Price        *float64 `json:"price,omitempty"`
	Due          string   `json:"due,omitempty"`
	LeadTime     float64  `json:"lead_time"` // in periods
	Standing     Standing `json:"standing"`  // as the last plan found it
	// Listed says that the files have had it among their open orders, and so answer for it from then on.
	Listed bool `json:"listed,omitempty"`

	// When it was placed, the item had this stock, less its backlog, and these other orders.
	StockBefore float64 `json:"stock_before"`
	OpenBefore  Open    `json:"open_before,omitzero"`
}

// Code returns the buyer's own name for the goods.
func (l PlacedLine) Code() string { return cmp.Or(l.Product, l.Item) }

// Open is what the files have on order of an item.
type Open struct {
	Rows  []OpenRow `json:"rows,omitempty"`
	Total float64   `json:"total,omitempty"` // what a column of totals has beyond the rows
}

// An OpenRow is a row of the table of open orders.
type OpenRow struct {
	Quantity float64 `json:"quantity"`
	Due      string  `json:"due,omitempty"`

	Labels []string `json:"-"` // its other cells, among which may be the order's number
}

// A Standing is how far a placed order has got.
type Standing string

// The standings. Only the buyer gives the last two.
const (
	Coming    Standing = "on its way"
	Late      Standing = "late"
	Delivered Standing = "taken as delivered"
	Received  Standing = "received"
	Cancelled Standing = "cancelled"
)

// Standing returns the buyer's word on an order, or else that of the line which needs a look most.
func (o PlacedOrder) Standing() Standing {
	if o.Closed != "" {
		return o.Closed
	}
	for _, standing := range []Standing{Late, Coming} {
		if slices.ContainsFunc(o.Lines, func(line PlacedLine) bool { return line.Standing == standing }) {
			return standing
		}
	}
	return Delivered
}

// Due returns the day on which the last line is due.
func (o PlacedOrder) Due() (day string) {
	for _, line := range o.Lines {
		day = max(day, line.Due)
	}
	return day
}

// Value returns that of all the lines, or nil if one has no price.
func (o PlacedOrder) Value() (total *float64) {
	for _, line := range o.Lines {
		if line.Price == nil {
			return nil
		}
		total = plus(total, *line.Value())
	}
	return total
}

// Value returns the line's, or nil if it has no price.
func (l PlacedLine) Value() *float64 {
	if l.Price == nil {
		return nil
	}
	return new(*l.Price * l.Quantity)
}
