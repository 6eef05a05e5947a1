// Package history owns the meaning of a planner's tables: which layout a demand history has, which
// columns of a purchase-order export are its dates, and what an item list says of each item. It always
// reports what it understood, and refuses what is ambiguous.
package history

import (
	"math"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/table"
)

// Demand is the history of one or more items over the same periods.
type Demand struct {
	Period     Period
	Labels     []string // one a period, in time order
	Items      []Series // in the order of the file
	Understood Understood
}

// A Series is the demand for one item.
type Series struct {
	Name   string
	Values []float64 // one a label, never negative; NaN for a period that is blank or out of stock
	// Unmatched is what was returned beyond all that the history shows as sold. It is 0 or negative, and
	// the net total is the sum of the values and this.
	Unmatched  float64
	Attributes Attributes // from the columns beside the history
	Problem    string     // where and why the values cannot be trusted, if so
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
	at, err := lookUp(d.Understood.Path, name, names)
	if err != nil {
		return Series{}, err
	}
	if series := d.Items[at]; series.Problem != "" {
		return Series{}, fault.Field("", "%s", series.Problem)
	}
	return d.Items[at], nil
}

// lookUp finds a name as it is written or, if only one fits, in another letter case.
func lookUp(path, name string, names []string) (int, error) {
	if name = table.Clean(name); name == "" && len(names) == 1 {
		return 0, nil
	} else if name == "" {
		return 0, fault.At(path, "has %d items, so name one; %s", len(names), fault.Suggest("", names))
	}
	var alike []int
	for i, known := range names {
		if known == name {
			return i, nil
		} else if strings.EqualFold(known, name) {
			alike = append(alike, i)
		}
	}
	if len(alike) == 1 {
		return alike[0], nil
	}
	return 0, fault.At(path, "has no item %q; %s", name, fault.Suggest(name, names))
}
