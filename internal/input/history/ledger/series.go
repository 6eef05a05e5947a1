package ledger

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/itemlist"
)

// A Series is the demand for one item.
type Series struct {
	Name   string      // the values of the key, joined
	Key    itemkey.Key // the columns that name the item, and their values
	Values []float64   // one a label, never negative; NaN for a period that is blank or out of stock
	Ahead  []float64   // what customers have ordered for each of the dates from today on
	// Unmatched is what was returned without a sale in the history that it could take back. It is 0 or
	// negative, and the net total is the sum of the values and this.
	Unmatched  float64
	Attributes itemlist.Attributes // from the columns beside the history
	Problem    string              // where and why the values cannot be trusted, if so
}

// Observed returns the values of the periods that have one.
func (s Series) Observed() []float64 { return slices.DeleteFunc(slices.Clone(s.Values), math.IsNaN) }
