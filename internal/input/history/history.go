// Package history owns the reading of a demand history: its layout, its periods and the series of each item.
package history

import (
	"math"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/reading"
)

// Demand is the history of one or more items over the same periods.
type Demand struct {
	Period  calendar.Period
	Labels  []string // one a period, in time order
	Items   []Series // in the order of the file
	Account reading.Account
}

// A Series is the demand for one item.
type Series struct {
	Name   string
	Values []float64 // one a label, never negative; NaN for a period that is blank or out of stock
	// Unmatched is what was returned beyond all that the history shows as sold. It is 0 or negative, and
	// the net total is the sum of the values and this.
	Unmatched  float64
	Attributes itemlist.Attributes // from the columns beside the history
	Problem    string              // where and why the values cannot be trusted, if so
}

// Observed returns the values of the periods that have one.
func (s Series) Observed() []float64 {
	observed := make([]float64, 0, len(s.Values))
	for _, value := range s.Values {
		if !math.IsNaN(value) {
			observed = append(observed, value)
		}
	}
	return observed
}

// Item returns an item's series, or an input error if there is none or it has a problem. The name may be
// empty if there is only one item.
func (d *Demand) Item(name string) (Series, error) {
	names := make([]string, len(d.Items))
	for i, series := range d.Items {
		names[i] = series.Name
	}
	at, err := reading.LookUp(d.Account.Path, name, names)
	if err != nil {
		return Series{}, err
	}
	if series := d.Items[at]; series.Problem != "" {
		return Series{}, fault.Field("", "%s", series.Problem)
	}
	return d.Items[at], nil
}
