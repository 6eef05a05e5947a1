package render

import (
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/result"
)

func TestWhyAnItemOrdersWhatItDoes(t *testing.T) {
	for want, c := range map[string]struct {
		position, order float64
		lostSales       bool
	}{
		"orders 0, because the 31 in stock and on order are above the reorder level of 30": {31, 0, false},
		"demand of 25.00 in the next 2.5 weeks; it orders up to 50.":                       {30, 20, false},
		"up to 50, as nearly as its policy, pack size and minimum allow":                   {30, 24, true},
		"up to 50, less the sales that will be lost":                                       {5, 40, true},
	} {
		item := result.PlannedItem{
			ReorderLevel: new(30.0), OrderUpTo: new(50.0), Today: &result.Today{OrderNow: c.order},
			Forecast: &result.Forecast{Periods: 2.5, Demand: 25},
		}
		// The sentence is about the plan's own order, whatever the planner has put in its place.
		closeUp := &result.ItemCloseUp{Planned: item.WithOrder(7), Position: c.position, LostSales: c.lostSales}
		if got := WhyOrder(closeUp, "week"); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q in it", got, want)
		}
	}
}

func TestWhyAnItemThatPerishesOrdersMoreThanItsLevelsSuggest(t *testing.T) {
	for position, want := range map[float64]string{
		40: "orders 35, because the 40 in stock and on order will partly expire before it arrives",
		25: "up to 50, and allows for what will expire",
	} {
		item := result.PlannedItem{
			ReorderLevel: new(30.0), OrderUpTo: new(50.0), Today: &result.Today{OrderNow: 35},
			Forecast: &result.Forecast{Periods: 2, Demand: 25},
		}
		got := WhyOrder(&result.ItemCloseUp{Planned: item, Position: position, Perishes: true}, "day")
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q in it", got, want)
		}
	}
}
