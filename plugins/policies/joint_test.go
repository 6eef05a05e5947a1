package policies_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/policies/canorder"
	"github.com/restock-sim/restock/plugins/policies/expression"
	"github.com/restock-sim/restock/plugins/policies/fulltruck"
	"github.com/restock-sim/restock/plugins/policies/ration"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/sdk/conformance"
)

// jointOrders returns what points with the same parameters order at some levels.
func jointOrders(
	policy sdk.Policy, params sdk.Params, items []inventory.Item, depot *inventory.State, levels ...float64,
) []float64 {
	var states []*inventory.State
	for _, level := range levels {
		states = append(states, inventory.Snapshot{NetStock: level, Supplier: depot}.State())
	}
	orders := make([]float64, len(levels))
	policy.NewJoint(slices.Repeat([]sdk.Params{params}, len(levels)), items).Orders(states, orders)
	return orders
}

func TestJointOrdersByHand(t *testing.T) {
	params := sdk.Params{"reorder_point": 2, "can_order_point": 6, "order_up_to": 10}
	slow := inventory.Item{DemandMean: 1, WholeUnits: true, Supplier: inventory.Supplier{Truck: 6}}
	fast := slow
	fast.DemandMean = 10
	for _, c := range []struct {
		policy       sdk.Policy
		levels, want []float64
	}{
		{canorder.Policy(), []float64{3, 4, 9}, []float64{0, 0, 0}},
		{canorder.Policy(), []float64{2, 6, 7}, []float64{8, 4, 0}},
		{fulltruck.Policy(), []float64{2, 6, 7}, []float64{8, 4, 0}},
		{fulltruck.Policy(), []float64{2, 4, 7}, []float64{8, 4, 0}},
		{fulltruck.Policy(), []float64{2, 2, 7}, []float64{8, 10, 0}},
	} {
		got := jointOrders(c.policy, params, []inventory.Item{slow, fast, slow}, nil, c.levels...)
		if !slices.Equal(got, c.want) {
			t.Errorf("%s at %v orders %v, want %v", c.policy.Name, c.levels, got, c.want)
		}
	}
}

func TestTrucksAreFullWithOrdersThatTheSupplierAccepts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		truck := float64(1 + rng.IntN(5000))
		items := make([]inventory.Item, 3)
		for i := range items {
			items[i] = inventory.Item{DemandMean: 50 * rng.Float64(), WholeUnits: true}
			items[i].Supplier.Truck = truck
		}
		items[1].Rules = inventory.Rules{PackSize: 12, MinOrder: 30, MaxOrder: 100}
		items[2].Rules.PackSize = 5
		params := sdk.Params{"reorder_point": 0, "can_order_point": 0, "order_up_to": 3*truck + float64(rng.IntN(300))}
		orders := jointOrders(fulltruck.Policy(), params, items, nil, 0, 0, 0)
		for i, order := range orders {
			if rules := &items[i].Rules; order != rules.Accepted(order) || order > rules.Largest() {
				t.Fatalf("%v cannot be ordered under %+v", order, rules)
			}
		}
		if math.Mod(floats.Sum(orders), truck) != 0 {
			t.Fatalf("%v do not fill trucks of %v", orders, truck)
		}
	}
}

func TestRationShipsTheStockWhereItSavesMost(t *testing.T) {
	shop := inventory.Item{DemandMean: 10, DemandSD: 3, Costs: inventory.Costs{Holding: 1, Backorder: 9}}
	whole, urgent := shop, shop
	whole.WholeUnits = true
	urgent.Costs.Backorder = 90
	for _, c := range []struct {
		first, second inventory.Item
		stock         float64
		levels, want  []float64
	}{
		{shop, shop, 100, []float64{4, 12}, []float64{16, 8}},
		{shop, shop, 10, []float64{4, 8}, []float64{7, 3}},
		{shop, shop, 3, []float64{4, 12}, []float64{3, 0}},
		{shop, shop, -5, []float64{4, 12}, []float64{0, 0}},
		{whole, whole, 9, []float64{6, 6}, []float64{5, 4}},
		// Under normal demand, 9 − 10·Φ((y − 10)/3) = 90 − 91·Φ((24 − y − 10)/3) at y = 9.1.
		{shop, urgent, 24, []float64{0, 0}, []float64{9.1, 14.9}},
	} {
		depot := inventory.Snapshot{NetStock: c.stock}.State()
		items := []inventory.Item{c.first, c.second}
		got := jointOrders(ration.Policy(), sdk.Params{"order_up_to": 20}, items, depot, c.levels...)
		if !floats.EqualApprox(got, c.want, 0.03) {
			t.Errorf("of %v at the levels %v it ships %v, want %v", c.stock, c.levels, got, c.want)
		}
	}
}

func TestTheJointPoliciesConformAndSharedStateDoesNot(t *testing.T) {
	for _, policy := range []sdk.Policy{canorder.Policy(), fulltruck.Policy(), ration.Policy()} {
		if err := conformance.Component(policy); err != nil {
			t.Error(err)
		}
	}
	faulty := canorder.Policy()
	faulty.NewJoint = func([]sdk.Params, []inventory.Item) inventory.JointPolicy {
		return inventory.JointFunc(func(_ []*inventory.State, orders []float64) {
			orders[0] = 1 - float64(len(orders))
		})
	}
	if conformance.Component(faulty) == nil {
		t.Error("a negative order in a group passes")
	}
}

func TestAnExpressionReadsOtherPoints(t *testing.T) {
	policy, err := expression.Policy().Configure(sdk.Options{"order": "min(depot.on_hand, a - shop.position)"}, nil)
	if err != nil || !slices.Equal(policy.Reads, []string{"depot", "shop"}) || len(policy.Parameters) != 2 {
		t.Fatalf("got %+v, %v", policy, err)
	}
	state := inventory.Snapshot{Others: map[string]*inventory.State{
		"depot": inventory.Snapshot{NetStock: 9}.State(), "shop": inventory.Snapshot{NetStock: 3}.State(),
	}}
	if got := policy.New(sdk.Params{"a": 10}, inventory.Item{}).Order(state.State()); got != 7 {
		t.Errorf("it orders %v, want 7", got)
	}
	if _, err := expression.Policy().Configure(sdk.Options{"order": "depot.onhand"}, nil); err == nil {
		t.Error("an unknown variable passes")
	}
}
