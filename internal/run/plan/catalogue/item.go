package catalogue

import (
	"fmt"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
)

// Values has a figure for each period, or NaN for none.
type Values = forecasts.Values

// An Item is all that is needed to plan one series, on any machine.
type Item struct {
	Name           string
	Demand         Values               // of every period, the held-out ones too
	Forecast       Values               `json:",omitempty"` // the user's own, from the history's first period
	Conditions     forecasts.Conditions `json:",omitzero"`
	Category       string               `json:",omitempty"`
	Model          *Model
	Lead, Review   calendar.Duration // as they were given, to find the dates of today's order
	ReviewPeriod   float64           // on average
	SearchesReview bool              `json:",omitempty"` // the user has given a range for the review period
	ShelfLife      float64           `json:",omitempty"` // in periods, which need not be whole; 0 if it keeps
	Price          *float64
	Target         *float64          // of the fill rate
	Volume, Weight float64           `json:",omitempty"` // of a unit
	Terms          result.Terms      `json:",omitzero"`  // its supplier's
	Schedule       calendar.Schedule `json:",omitzero"`  // likewise
	Breaks         []result.Break    `json:",omitempty"` // the smallest first
	Alternatives   []Alternative     `json:",omitempty"`
	Current        *Current
	Stock          *Stock   `json:",omitempty"`
	SellsUntil     *float64 `json:",omitempty"` // the time from today after which it is no longer sold
	NotOrdered     string   `json:",omitempty"` // why it gets no order today
	IsPassedOn     bool     `json:",omitempty"` // its demand and its stock count as those of other items
	Depot          string   `json:",omitempty"` // the item that supplies it
	Reach          float64  `json:",omitempty"` // the periods that the orders of the depots above it cover
	IsDepot        bool     `json:",omitempty"` // its demand is then that of all below it, with its Own
	Own            *Sales   `json:",omitempty"`
	Exceptions     []string
	Notes          []string `json:",omitempty"`

	// What only goes into the result need not reach a worker, and a change to it needs no new work.
	Location     string           `json:"-"` // this and the next two, if there is a table of locations
	Product      string           `json:"-"`
	SuppliedBy   string           `json:"-"`
	Description  string           `json:"-"`
	SupplierCode string           `json:"-"`
	Supplier     *Supplier        `json:"-"`
	Offers       []*Item          `json:"-"` // the ways to buy it, the smallest lot first, until one is taken
	Key          []result.KeyPart `json:"-"` // if several columns name it
	Unfit        error            `json:"-"` // why it cannot be planned; it then has only a name

	isLeadTimeListed bool
}

func unfit(name string, why error) *Item { return &Item{Name: name, Model: &Model{}, Unfit: why} }

// Training returns the demand that a choice may know of, without the blanks.
func (it *Item) Training(holdout int) []float64 { return it.Demand[:len(it.Demand)-holdout].Observed() }

// Cover returns the periods that an order must cover: its own lead time, and a review period.
func (it *Item) Cover() float64 {
	lead, _ := it.Model.LeadTime.Moments()
	return lead + it.Model.Rules.OrderDelay + it.ReviewPeriod
}

// LeadTime returns the mean periods from placing an order to its arrival.
func (it *Item) LeadTime() float64 { return it.Cover() - it.ReviewPeriod }

// Series returns the item as a forecast sees it.
func (it *Item) Series() forecasts.Series {
	return forecasts.Series{
		Demand: it.Demand, Cover: it.Cover(), Group: it.Category, Given: it.Forecast, Conditions: it.Conditions,
	}
}

// UnitValue returns the item's price, or 0 if it has none.
func (it *Item) UnitValue() float64 { return orZero(it.Price) }

// PriceOf returns the price of a unit in an order of some size, or 0 if the item has none.
func (it *Item) PriceOf(quantity float64) float64 {
	return result.PriceOf(quantity, it.UnitValue(), it.Breaks)
}

// Size returns the load of one unit.
func (it *Item) Size() result.Load {
	return result.Load{Volume: it.Volume, Weight: it.Weight, Units: 1}
}

// flag adds an exception.
func (it *Item) flag(format string, args ...any) {
	it.Exceptions = append(it.Exceptions, fmt.Sprintf(format, args...))
}

// note adds a remark that only explains.
func (it *Item) note(format string, args ...any) {
	it.Notes = append(it.Notes, fmt.Sprintf(format, args...))
}
