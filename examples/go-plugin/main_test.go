package main

import (
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/sdk/conformance"
)

func TestConformance(t *testing.T) {
	if err := conformance.Component(policy()); err != nil {
		t.Fatal(err)
	}
}

func TestAnOverdueOrderIsPlacedAgain(t *testing.T) {
	state := inventory.Snapshot{
		NetStock: 5, OpenOrders: []inventory.OpenOrder{{Quantity: 20, Age: 9}, {Quantity: 10, Age: 3}},
	}.State()
	if got := policy().New(sdk.Params{"order_up_to": 40, "patience": 3}, inventory.Item{}).Order(state); got != 25 {
		t.Errorf("ordered %v, want 25", got)
	}
}
