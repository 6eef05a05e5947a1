package fitted

import (
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
)

// FewestOrders is the number of orders from which an item or a supplier has lead times of its own.
const FewestOrders = 8

// Supply is the fit of a history of purchase orders.
type Supply struct {
	LeadTime  LeadTime           `json:"lead_time"`
	Suppliers []SupplierLeadTime `json:"suppliers"`
	Items     []ItemLeadTime     `json:"items"`
	Account   reading.Account    `json:"understood"`
}

// A LeadTime summarizes the days from order to receipt of some orders.
type LeadTime struct {
	Count  int     `json:"count"`
	Mean   float64 `json:"mean"`
	SD     float64 `json:"sd"`
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	P95    float64 `json:"p95"`
	Max    float64 `json:"max"`
	// Overtaken counts the orders for which another of the same item, supplier and location was placed
	// strictly later and received strictly earlier.
	Overtaken int `json:"overtaken"`

	Days random.Distribution `json:"-"` // of the orders themselves
}

// A SupplierLeadTime is the lead time of a supplier's orders.
type SupplierLeadTime struct {
	Supplier string `json:"supplier"`
	LeadTime
}

// An ItemLeadTime is the lead time to use for an item, and whose orders it rests on.
type ItemLeadTime struct {
	Item     string `json:"item"`
	Supplier string `json:"supplier,omitempty"` // of its latest order
	Orders   int    `json:"orders"`             // its own
	Basis    Basis  `json:"basis"`
	LeadTime
}

// A Basis is the pool of orders behind an item's lead time.
type Basis string

// The pools, in the order in which they are tried.
const (
	OwnOrders      Basis = "item"
	SupplierOrders Basis = "supplier"
	AllOrders      Basis = "overall"
)

// Distribution returns the observed lead times, in the periods of a calendar and not rounded.
func (l LeadTime) Distribution(c calendar.Calendar) (random.Distribution, error) {
	return InPeriods(l.Days, calendar.Clock{Calendar: c, OpenDays: c.SellingDays})
}

// InPeriods converts lead times from days to the periods that they take on average.
func InPeriods(days random.Distribution, c calendar.Clock) (random.Distribution, error) {
	if c.Period == calendar.Unknown {
		return random.Distribution{}, fault.Field("", "the orders give lead times in days, but the length of a "+
			"period is unknown; set the period to day, week or month")
	}
	span := func(days float64) float64 {
		periods, _ := c.Span(calendar.Duration{Amount: days, Unit: calendar.Day})
		return periods
	}
	d := random.Distribution{Family: days.Family, Value: span(days.Value), Weights: slices.Clone(days.Weights)}
	for _, value := range days.Values {
		d.Values = append(d.Values, span(value))
	}
	return d, nil
}
