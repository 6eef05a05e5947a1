package render

import (
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/result"
)

func TestWhyAnItemOrdersWhatItDoes(t *testing.T) {
	for want, c := range map[string]struct {
		result.Reason
		order float64
	}{
		"the 31 in stock and on order are enough for the reorder level of 30": {result.Reason{Position: 31}, 0},
		"in the next 2.5 weeks; it orders up to 50.":                          {result.Reason{Position: 30, Wanted: 20}, 20},
		"up to 50, as nearly as its pack size and minimum":                    {result.Reason{Position: 30, Wanted: 20}, 24},
		"up to 50, and its policy adds -5":                                    {result.Reason{Position: 5, Wanted: 40, Allowance: -5}, 40},
	} {
		item := result.PlannedItem{
			ReorderLevel: new(30.0), OrderUpTo: new(50.0), Today: &result.Today{OrderNow: c.order},
			Forecast: &result.Covered{Periods: 2.5, Demand: 25},
		}
		// The sentence is about the plan's own order, whatever the planner has put in its place.
		closeUp := &result.ItemCloseUp{Planned: item.WithOrder(7), Reason: &c.Reason}
		if got := WhyOrder(closeUp, "week"); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q in it", got, want)
		}
	}
}
