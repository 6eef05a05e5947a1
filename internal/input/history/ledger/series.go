package ledger

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/itemlist"
)

// A Series is the demand for one item.
type Series struct {
	Name   string      // the values of the key, joined
	Key    itemkey.Key // the columns that name the item, and their values
	Values []float64   // one a label, never negative; NaN for a period that is blank or out of stock
	Ahead  []float64   // what customers have ordered for each of the dates from today on
	// Stockouts are those in which something sold, in the order of their periods. Only a history that is read for a
	// plan has them, and their values are then the sales.
	Stockouts []Stockout
	Marks     []drivers.Mark // what its lines say of the drivers
	// Unmatched is what was returned without a sale in the history that it could take back. It is 0 or
	// negative, and the net total is the sum of the values and this.
	Unmatched float64
	Beside    *itemlist.Attributes // what the columns beside the history say; nil if there are none
	Problem   string               // where and why the values cannot be trusted, if so
}

// Attributes returns what the columns beside the history say of the item, if anything.
func (s Series) Attributes() itemlist.Attributes {
	if s.Beside == nil {
		return itemlist.Attributes{}
	}
	return *s.Beside
}

// Observed returns the values of the periods that have one.
func (s Series) Observed() []float64 { return slices.DeleteFunc(slices.Clone(s.Values), math.IsNaN) }

// A Stockout is a period in which an item could not be sold all the time.
type Stockout struct {
	Period  int
	InStock float64 // the share of the period in which it could, or 0 if that is unknown
}

// MarkStockout enters a stockout. For a plan, what sold in it says that the demand was at least that. Otherwise, and if
// nothing sold, the period is left out.
func (s *Series) MarkStockout(stockout Stockout, forPlan bool) {
	const fewestInStock = 0.5 // so long in stock, no sale says something too
	sales := s.Values[stockout.Period]
	if !forPlan || !(sales > 0 || sales == 0 && stockout.InStock >= fewestInStock) {
		s.Values[stockout.Period] = math.NaN()
		return
	}
	byPeriod := func(a, b Stockout) int { return a.Period - b.Period }
	if at, isKnown := slices.BinarySearchFunc(s.Stockouts, stockout, byPeriod); !isKnown {
		s.Stockouts = slices.Insert(s.Stockouts, at, stockout)
	}
}
