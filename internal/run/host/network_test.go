//go:build unix

package host

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/plugins/sdk"
)

// seesAll orders by all that a state has.
const seesAll = "a + last_demand / 2 + forecast(2) / 9 + expiring(2) / 3 - level + net_stock / 20" +
	" + sum(open_orders, .quantity * .age) / 50"

func randomNetwork(rng *rand.Rand) inventory.Model {
	network := inventory.Model{Periods: 25, Warmup: 3, Seed: rng.Int64()}
	rent, _ := dsl.CompileTerm(inventory.Term{Name: "rented"}, "on_hand^2 / 9", nil)
	for i := range 2 + rng.IntN(5) {
		point := inventory.Point{Name: fmt.Sprint("p", i), Model: testModel()}
		model := &point.Model
		if i > 0 {
			point.Supplier = fmt.Sprint("p", rng.IntN(i))
		}
		model.Rules = inventory.Rules{
			LostSales: rng.IntN(2) == 0, Echelon: rng.IntN(2) == 0, ShelfLife: rng.IntN(4),
			FreshestFirst: rng.IntN(2) == 0, Allocation: inventory.Allocation(rng.IntN(2)),
			Outage: inventory.Outage{Start: 0.2 * float64(rng.IntN(2)), End: 0.5},
		}
		switch rng.IntN(5) {
		case 0:
			model.Expedite = &inventory.Expedite{LeadTime: random.Distribution{Family: random.Constant}, UnitCost: 2}
		case 1:
			model.Terms = []inventory.Term{rent}
		case 2:
			model.Demand.Motion = &inventory.Motion{Season: []float64{1, 2}}
		}
		network.Points = append(network.Points, point)
	}
	return network
}

// runNetwork gives the buyers the named policies in turn. An expression has the given formula.
func runNetwork(
	t *testing.T, h *Host, model inventory.Model, decide bool, formula string, names ...string,
) (rows []inventory.Row, simulated bool) {
	t.Helper()
	var policies []*Policy
	job := Job{Count: 3}
	for i, item := range model.Items() {
		name := names[i%len(names)]
		options := map[string]sdk.Options{"expression": {"order": formula}}[name]
		policy, err := h.Policy(t.Context(), name, options, item, nil)
		if err != nil {
			t.Fatal(err)
		}
		policies = append(policies, policy)
		params := sdk.Params{"review_period": float64(1 + i%2), "a": 60, "reorder_point": 50, "order_up_to": 90}
		params["can_order_point"] = 70
		job.Settings = append(job.Settings, Setting{params, 30})
	}
	system, err := h.System(model, policies...)
	if err != nil {
		t.Fatal(err)
	}
	if decide {
		system.decideOnly.Store(true)
	}
	err = system.Run(t.Context(), []Job{job}, false, func(some []inventory.Row) error {
		rows = append(rows, some...)
		return nil
	})
	if err != nil || len(rows) != job.Count {
		t.Fatal(err)
	}
	return rows, system.CanSimulate()
}

func TestDecideAndSimulateAgreeToTheBitOnRandomTrees(t *testing.T) {
	if testing.Short() {
		t.Skip("its simulations take seconds")
	}
	one := open(t, Config{Files: link(t, "good"), Workers: 3})
	two := open(t, Config{Files: link(t, "only-min-max", "only-expression"), Workers: 1})
	opaque := open(t, Config{Files: link(t, "opaque-min-max", "only-expression")})
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 20 {
		model := randomNetwork(rng)
		want, simulated := runNetwork(t, one, model, false, seesAll, "expression", "min-max")
		if !simulated {
			t.Fatalf("case %d has fallen back to Decide", i)
		}
		for name, way := range map[string]struct {
			host              *Host
			decide, simulates bool
		}{
			"over Decide":                        {one, true, false},
			"with a rule sent to another plugin": {two, false, true},
			"with a rule followed by the host":   {two, true, false},
			"with two plugins to ask":            {opaque, false, false},
		} {
			got, simulated := runNetwork(t, way.host, model, way.decide, seesAll, "expression", "min-max")
			if !reflect.DeepEqual(got, want) || simulated != way.simulates {
				t.Fatalf("case %d differs %s; a plugin has simulated it: %v", i, name, simulated)
			}
		}
	}
}

func TestDecideAndSimulateAgreeToTheBitOnJointPoliciesAndComponents(t *testing.T) {
	if testing.Short() {
		t.Skip("its simulations take seconds")
	}
	const readsOthers = "a - level + p0.on_hand / 3 - p1.backlog + p0.level / 7 + p1.on_order / 9" +
		" + p0.total_demand / 1e3"
	one := open(t, Config{Files: link(t, "joint"), Workers: 3})
	three := open(t, Config{Files: link(t, "only-joint", "only-min-max", "only-expression"), Workers: 1})
	rng := rand.New(rand.NewPCG(2, 2))
	for i := range 30 {
		model := randomNetwork(rng)
		model.Suppliers = []inventory.Supplier{{Name: "mill", OrderCost: 9, Truck: 25}}
		for _, name := range []string{"q0", "q1"} {
			model.Points = append(model.Points, inventory.Point{Name: name, Supplier: "mill", Model: testModel()})
		}
		model.Points[0].Supplier = "mill"
		model.Points[0].Model.Rules.MaxOrder = 80
		if i%2 == 0 {
			model.Points[1].Supplier = ""
			model.Points[1].Components = map[string]float64{"p0": 1, "q0": 2}
		}
		names := [][]string{
			{"ration"}, {"full-truck"}, {"full-truck", "full-truck", "min-max"}, {"expression", "ration", "ration"},
			{"min-max", "expression", "full-truck"},
		}[i%5]
		want, simulated := runNetwork(t, one, model, false, readsOthers, names...)
		decided, _ := runNetwork(t, one, model, true, readsOthers, names...)
		mixed, _ := runNetwork(t, three, model, false, readsOthers, names...)
		if !simulated || !reflect.DeepEqual(decided, want) || !reflect.DeepEqual(mixed, want) {
			t.Fatalf("case %d differs with %v; a plugin has simulated it: %v", i, names, simulated)
		}
	}
}
