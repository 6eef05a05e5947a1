package policies_test

import (
	"math"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/policies/cappedbasestock"
	"github.com/restock-sim/restock/plugins/policies/constantorder"
	"github.com/restock-sim/restock/plugins/policies/expression"
	"github.com/restock-sim/restock/plugins/policies/minmax"
	"github.com/restock-sim/restock/plugins/policies/orderupto"
	"github.com/restock-sim/restock/plugins/policies/proportional"
	"github.com/restock-sim/restock/plugins/policies/reorderpoint"
	"github.com/restock-sim/restock/plugins/sdk"
)

func TestOrdersByHand(t *testing.T) {
	for _, c := range []struct {
		policy sdk.Policy
		params sdk.Params
		orders map[float64]float64 // by level
	}{
		{
			reorderpoint.Policy(), sdk.Params{"reorder_point": 5, "order_quantity": 10}, map[float64]float64{
				6: 0, 5: 10, -4: 10, -5: 20, -19: 30,
			},
		},
		{
			reorderpoint.Policy(), sdk.Params{"reorder_point": 5, "order_quantity": 10, "max_lots": 2},
			map[float64]float64{-19: 20},
		},
		{reorderpoint.Policy(), sdk.Params{"reorder_point": 0.3, "order_quantity": 0.1}, map[float64]float64{0: 0.4}},
		{orderupto.Policy(), sdk.Params{"order_up_to": 20}, map[float64]float64{25: 0, 20: 0, -3: 23}},
		{
			minmax.Policy(), sdk.Params{"reorder_point": 5, "order_up_to": 20},
			map[float64]float64{5.5: 0, 5: 15, -1: 21},
		},
		{cappedbasestock.Policy(), sdk.Params{"order_up_to": 20, "cap": 6}, map[float64]float64{21: 0, 17: 3, 0: 6}},
		{proportional.Policy(), sdk.Params{"order_up_to": 20, "fraction": 0.25}, map[float64]float64{30: 0, 12: 2}},
		{constantorder.Policy(), sdk.Params{"order_quantity": 4}, map[float64]float64{1000: 4, -9: 4}},
	} {
		for level, want := range c.orders {
			got := c.policy.New(c.params, inventory.Item{}).Order(inventory.Snapshot{NetStock: level}.State())
			if math.Abs(got-want) > 1e-12 {
				t.Errorf("%s %v at level %v orders %v, want %v", c.policy.Name, c.params, level, got, want)
			}
		}
	}
}

func TestAnExpressionSeesEachVariable(t *testing.T) {
	for formula, want := range map[string]float64{
		"level": 2, "position": 7, "-net_stock": 3, "on_hand": 0, "backlog": 3, "on_order": 10, "time": 9,
		"total_demand": 50, "last_demand": 8,
		"mean_demand": 6, "mean_lead_time": 4, "review_period": 1.5, "k * target": 60, "level - 5": 0,
		"sum(open_orders, .quantity * .age)": 22,
		"forecast(review_period)":            8, "forecast(5) + sum(open_orders, .age)": 41, "forecast_sd(1.5)": 4,
	} {
		policy, err := expression.Policy().Configure(sdk.Options{"order": formula}, map[string]float64{"k": 3})
		if err != nil {
			t.Fatal(err)
		}
		p := policy.New(sdk.Params{"review_period": 1.5, "target": 20}, inventory.Item{DemandMean: 6, LeadMean: 4})
		p.Order(inventory.Snapshot{TotalDemand: 42}.State())
		open := []inventory.OpenOrder{{Quantity: 4, Age: 4}, {Quantity: 6, Age: 1}}
		state := inventory.Snapshot{Time: 9, Level: new(2.0), NetStock: -3, TotalDemand: 50, OpenOrders: open}
		state.Forecast = &inventory.Forecast{
			Demand: []float64{4, 8}, Regimes: []inventory.Regime{{Chance: 1, Level: 1, Dispersion: 2}},
		}
		if got := p.Order(state.State()); got != want {
			t.Errorf("%s orders %v, want %v", formula, got, want)
		}
	}
}

func TestACandidateHasCheckedParameters(t *testing.T) {
	c, err := orderupto.Policy().Candidate(sdk.Params{"order_up_to": 5}, inventory.Item{}, 0)
	if err != nil || c.ReviewPeriod != 1 {
		t.Errorf("got %+v, %v", c, err)
	}
	misspelt := sdk.Params{"order_up_to": 5, "Review": 2}
	if _, err := orderupto.Policy().Candidate(misspelt, inventory.Item{}, 0); err == nil {
		t.Error("a misspelt parameter passes")
	}
	if _, err := expression.Policy().Candidate(nil, inventory.Item{}, 0); err == nil {
		t.Error("a policy that is not configured passes")
	}
}
