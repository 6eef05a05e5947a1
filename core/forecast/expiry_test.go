package forecast_test

import (
	"math"
	"testing"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
)

// Demand is exactly 4 a period. There are 6 in their last period and 3 fresh ones, and 2 come in the next period.
func TestExpiryBeforeADeliveryByHand(t *testing.T) {
	state := inventory.Snapshot{
		NetStock: 9, StockByAge: []inventory.Batch{{Quantity: 6, Age: 2}, {Quantity: 3}},
		OpenOrders: []inventory.OpenOrder{{Quantity: 2, Age: 2}},
		Forecast:   &inventory.Forecast{Demand: []float64{4}, Regimes: []inventory.Regime{{Chance: 1, Level: 1}}},
	}.State()
	for _, c := range []struct {
		rules        inventory.Rules
		lost, wasted float64
	}{
		{inventory.Rules{LostSales: true}, 3, 2},
		{inventory.Rules{LostSales: true, FreshestFirst: true}, 6, 5},
		{inventory.Rules{}, 0, 2},
	} {
		c.rules.ShelfLife = 3
		lost, wasted := new(forecast.Expiry).BeforeDelivery(state, inventory.Item{LeadMean: 3, Rules: c.rules})
		if math.Abs(lost-c.lost)+math.Abs(wasted-c.wasted) > 1e-9 {
			t.Errorf("%+v: %v lost and %v wasted", c, lost, wasted)
		}
	}
}
