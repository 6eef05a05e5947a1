package planview

import (
	"strconv"
	"testing"

	"github.com/restock-sim/restock/internal/result"
)

func TestWhyAnItemOrdersWhatItDoes(t *testing.T) {
	for want, today := range map[string]result.Today{
		"In the next 2.5 weeks it needs 25 for the forecast and 5 as safety stock. It has 31 free, which is enough.": {
			Reason: &result.Reason{Until: 2.5, Forecast: 25, Safety: 5, Free: 31},
		},
		"Until 2026-03-23 it needs 25 for the forecast. It owes 2 and gets 7, so it lacks 20. " +
			"The plan adds 4 for its minimum or its packs: order 24.": {
			OrderNow: 24,
			Reason:   &result.Reason{UntilDate: "2026-03-23", Forecast: 25, Free: -2, Arriving: 7, Rounding: 4},
		},
		"In the next week it needs 30 for the forecast. It has 0 free, so it lacks 30. The plan does not make up " +
			"the 20 that will be lost before the delivery, adds 50 under its policy and takes off 15 because its " +
			"demand ends: order 45.": {
			OrderNow: 45,
			Reason:   &result.Reason{Until: 1, Forecast: 30, Lost: 20, Policy: 50, Cut: 15, Limit: result.DemandEnds},
		},
	} {
		// The sentence is about the plan's own order, whatever the planner has put in its place.
		if got := WhyOrder(result.PlannedItem{Today: &today}.WithOrder(7), "week"); got != want {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	}
}

func TestTheTermsOfAnOrderAddUpToIt(t *testing.T) {
	for order, reason := range map[float64]result.Reason{
		24: {Forecast: 25, Free: -2, Arriving: 7, Rounding: 4},
		45: {Forecast: 30, Lost: 20, Policy: 50, Cut: 15, Limit: result.OverSpendLimit},
		35: {Forecast: 100, Safety: 20, CustomerOrders: 3, Expiring: 2, Free: 30, Below: 60}, // a depot
		6:  {Forecast: 10, Free: 14, TopUp: 6},
	} {
		terms := OrderSum(result.PlannedItem{Today: &result.Today{OrderNow: order, Reason: &reason}})
		sum := 0.0
		for _, term := range terms[:len(terms)-1] {
			figure, _ := strconv.ParseFloat(term[1], 64)
			sum += figure
		}
		if sum != order {
			t.Errorf("%q add up to %v", terms, sum)
		}
	}
}
