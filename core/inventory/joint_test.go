package inventory_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
)

// ordering places the given orders, one a period, and then none.
func ordering(orders ...float64) *inventory.Candidate {
	return deciding(1, 0, func(s *inventory.State) float64 {
		if period := int(s.Time()); period < len(orders) {
			return orders[period]
		}
		return 0
	})
}

func product(name string, components map[string]float64, model inventory.Model) inventory.Point {
	return inventory.Point{Name: name, Components: components, Model: model}
}

func wantFigures(t *testing.T, model inventory.Model, c *inventory.Candidate, want map[string]float64) {
	t.Helper()
	row, _ := stepped(t, model, c)
	got := figures(model, row)
	for name, value := range want {
		if figure, has := got[name]; !has || !near(figure, value) {
			t.Errorf("%s is %v, want %v", name, figure, value)
		}
	}
}

func TestASupplierChargesForEachOrderOrTruck(t *testing.T) {
	item := replay(0, 0, 0, 0, 0)
	item.Costs.Order = 1
	model := inventory.Model{Periods: 4, Points: []inventory.Point{point("a", "mill", item), point("b", "mill", item)}}
	orders := together(ordering(4, 0, 13), ordering(2, 0, 0, 0.5))
	model.Suppliers = []inventory.Supplier{{Name: "mill", OrderCost: 12}}
	wantFigures(t, model, orders, map[string]float64{
		"cost": (3*12 + 4) / 4.0, "supplier_orders": 3 / 4.0, "a.supplier_order": (8 + 12) / 4.0,
	})
	model.Suppliers[0].Truck = 6
	wantFigures(t, model, orders, map[string]float64{"cost": (5*12 + 4) / 4.0, "b.supplier_order": (4 + 12) / 4.0})
}

func TestAnOrderBeyondTheLargestIsCutToWholePacks(t *testing.T) {
	model := replay(0, 0, 0)
	model.Costs.Unit = 1
	model.Rules = inventory.Rules{MaxOrder: 10, PackSize: 4}
	wantFigures(t, model, ordering(50, 3), map[string]float64{"unit": (8 + 4) / 2.0})
}

// Four bicycles are ordered. Five wheels make two of them, and the others start when three more wheels have come.
func TestAProductStartsWhenAllItsComponentsAreThere(t *testing.T) {
	part := inventory.Model{LeadTime: constant(2)}
	model := inventory.Model{Periods: 4, Points: []inventory.Point{
		product("bicycle", map[string]float64{"frame": 1, "wheel": 2}, replay(1, 0)),
		point("frame", "", part), point("wheel", "", part),
	}}
	var positions []float64
	wheels := deciding(1, 5, func(s *inventory.State) float64 {
		positions = append(positions, s.Position())
		return max(0, -s.Position())
	})
	wantFigures(t, model, together(ordering(4), never(4), wheels), map[string]float64{
		"bicycle.on_hand": (0 + 2 + 2 + 4) / 4.0, "frame.on_hand": (2 + 2) / 4.0, "wheel.on_hand": (1 + 1) / 4.0,
		"frame.owed": (2 + 2) / 4.0, "wheel.owed": (4 + 4) / 4.0, "wheel.supply_fill_rate": 0.5, "bicycle.lead_time": 3,
	})
	if !slices.Equal(positions, []float64{-3, 0, 0, 0}) {
		t.Errorf("the wheels' positions are %v", positions)
	}
}

func TestASharedComponentGoesByItsRuleAndThenToWhoeverCanUseIt(t *testing.T) {
	part := inventory.Model{LeadTime: constant(9)}
	model := inventory.Model{Periods: 1, Points: []inventory.Point{
		product("a", map[string]float64{"shared": 1, "own": 1}, replay(0, 0)),
		product("b", map[string]float64{"shared": 2}, replay(0, 0)),
		point("shared", "", part), point("own", "", part),
	}}
	for own, want := range map[float64]map[string]float64{
		9: {"a.on_hand": 4, "b.on_hand": 2, "shared.on_hand": 0},
		1: {"a.on_hand": 1, "b.on_hand": 3, "shared.on_hand": 1},
	} {
		wantFigures(t, model, together(ordering(8), ordering(4), never(8), never(own)), want)
	}
}

func TestAJointPolicySeesItsGroupAndItsSupplierAfterTheReceipts(t *testing.T) {
	depot := inventory.Model{LeadTime: constant(1), InitialOrders: []inventory.InitialOrder{{Quantity: 7, Due: 1}}}
	model := inventory.Model{Periods: 2, Groups: [][]int{{2, 0}}, Points: []inventory.Point{
		point("north", "depot", replay(0, 1)), point("depot", "", depot),
		point("hub", "depot", inventory.Model{LeadTime: constant(0)}), point("kiosk", "hub", replay(0, 0)),
	}}
	var seen [][]float64
	hub := &inventory.Candidate{ReviewPeriod: 1, InitialStock: 9, NewJoint: func() inventory.JointPolicy {
		return inventory.JointFunc(func(states []*inventory.State, orders []float64) {
			seen = append(seen, []float64{states[0].Level(), states[1].Level(), states[0].Supplier().OnHand()})
			orders[1] = 2
		})
	}}
	north := &inventory.Candidate{ReviewPeriod: 5, InitialStock: 4}
	simulate(t, model, together(north, never(3), hub, ordering(1, 1)), 1)
	if want := [][]float64{{8, 4, 3}, {7, 5, 8}}; !reflect.DeepEqual(seen, want) {
		t.Errorf("it saw %v, want %v", seen, want)
	}
}

// Grouping, watching and the other way of shipping must change nothing by themselves.
func TestPoliciesThatIgnoreEachOtherGiveTheSameInGroups(t *testing.T) {
	for seed := range uint64(150) {
		model, byName := randomTrees(seed, seed%2 == 0)
		groups := map[string][]int{}
		for i, buyer := range model.Buyers() {
			if supplier := model.Points[buyer.Point].Supplier; supplier != "" && !buyer.Expedite {
				groups[supplier] = append(groups[supplier], i)
				byName[buyer.Name].ReviewPeriod = 1
			}
		}
		candidate := inOrderOf(model, byName)
		want := simulate(t, model, candidate, 1)[0]
		model.Groups = slices.Collect(maps.Values(groups))
		model.Watched = map[string]int{"top": 0}
		for _, group := range model.Groups {
			candidate.Of(group[0]).NewJoint = func() inventory.JointPolicy {
				return inventory.JointFunc(func(states []*inventory.State, orders []float64) {
					for i, buyer := range group {
						orders[i] = candidate.Of(buyer).NewPolicy().Order(states[i])
					}
				})
			}
		}
		if got := simulate(t, model, candidate, 1)[0]; !slices.EqualFunc(got, want, near) {
			t.Fatalf("case %d:\n%v, but in groups\n%v", seed, want, got)
		}
	}
}

func TestAProductOfOneComponentIsAShopOfADepot(t *testing.T) {
	for seed := range uint64(100) {
		model, byName := randomTrees(seed, true)
		for i := range model.Points {
			model.Points[i].Model.Rules.MinOrder = math.Ceil(model.Points[i].Model.Rules.MinOrder)
		}
		want := simulate(t, model, inOrderOf(model, byName), 1)[0]
		for i, own := range model.Points {
			if own.Supplier != "" {
				model.Points[i] = product(own.Name, map[string]float64{own.Supplier: 1}, own.Model)
			}
		}
		if got := simulate(t, model, inOrderOf(model, byName), 1)[0]; !slices.EqualFunc(got, want, near) {
			t.Fatalf("case %d:\n%v, but with components\n%v", seed, want, got)
		}
	}
}

// randomAssemblies is randomTrees with components that points share, largest orders and a shared supplier.
func randomAssemblies(seed uint64) (inventory.Model, map[string]*inventory.Candidate) {
	model, byName := randomTrees(seed, seed%2 == 0)
	rng := rand.New(rand.NewPCG(seed, 3))
	model.Suppliers = []inventory.Supplier{{Name: "mill", OrderCost: 1, Truck: 7}}
	for i := range model.Points {
		own := &model.Points[i]
		own.Model.Rules.MaxOrder = pick(rng, 0, 9+own.Model.Rules.MinOrder+own.Model.Rules.PackSize)
		switch {
		case own.Supplier == "":
			own.Supplier = "mill"
		case rng.IntN(3) > 0:
			own.Components = map[string]float64{own.Supplier: 1, fmt.Sprint("p", rng.IntN(i)): pick(rng, 0.5, 2, 3)}
			own.Supplier = ""
		}
	}
	return model, byName
}

// The test keeps the books of each point from the quantities of the trace, and takes only the closing stock from the
// engine. No period may end with a unit that could have started.
func TestUnitsAreConservedInRandomAssemblies(t *testing.T) {
	for seed := range uint64(300) {
		model, byName := randomAssemblies(seed)
		if !slices.ContainsFunc(model.Points, func(p inventory.Point) bool { return p.Components != nil }) {
			continue // a tree serves its customers before it traces the shipments
		}
		row, events := stepped(t, model, inOrderOf(model, byName))
		points := map[string]inventory.Point{}
		net, awaited, bought := map[string]float64{}, map[string]float64{}, map[float64]float64{}
		for _, own := range model.Points {
			if own.Components == nil && own.Supplier != "mill" {
				own.Components = map[string]float64{own.Supplier: 1}
			}
			points[own.Name] = own
			net[own.Name] = byName[own.Name].InitialStock
		}
		for _, e := range events {
			own := points[e.Point]
			switch e.Kind {
			case inventory.Ordered:
				awaited[e.Point] += e.Quantity
				if own.Supplier == "mill" {
					bought[e.Time] += e.Quantity
				}
				if e.Quantity > own.Model.Rules.Largest() {
					t.Fatalf("case %d: %+v is above the largest order", seed, e)
				}
			case inventory.Shipped:
				awaited[e.Point] -= e.Quantity
				for name, takes := range own.Components {
					net[name] -= takes * e.Quantity
				}
			case inventory.Received:
				net[e.Point] += e.Quantity
			case inventory.Wasted:
				net[e.Point] -= e.Quantity
			case inventory.Demanded:
				if own.Components != nil && awaited[e.Point] >= 1 && canStartOne(own, net) {
					t.Fatalf("case %d: %s waits at %v, though the stocks are %v", seed, e.Point, e.Time, net)
				}
				net[e.Point] -= e.Quantity
				if own.Model.Rules.LostSales {
					net[e.Point] += e.Unmet
				}
			}
			if e.Kind != inventory.Dispatched && math.Abs(net[e.Point]-e.OnHand+e.Backlog) > 1e-6 {
				t.Fatalf("case %d: the books say %v at %+v", seed, net[e.Point], e)
			}
		}
		trucks := 0.0
		for _, quantity := range bought {
			trucks += math.Ceil(quantity/7 - 1e-9)
		}
		if reported := figures(model, row)["supplier_order"] * float64(model.Periods); !near(reported, trucks) {
			t.Fatalf("case %d: %v trucks are charged, but %v went", seed, reported, trucks)
		}
	}
}

func canStartOne(own inventory.Point, net map[string]float64) bool {
	for name, takes := range own.Components {
		if net[name] < takes {
			return false
		}
	}
	return true
}

func TestAGroupMustHaveOneSupplier(t *testing.T) {
	model := inventory.Model{
		Periods: 1, Suppliers: []inventory.Supplier{{Name: "mill"}},
		Points: []inventory.Point{point("a", "mill", replay(0, 1)), point("b", "", replay(0, 1))},
	}
	for _, groups := range [][][]int{{{0, 1}}, {{0}, {0}}, {{2}}, {{}}} {
		model.Groups = groups
		if err := model.Validate(); err == nil || !strings.Contains(err.Error(), "the group") {
			t.Errorf("%v gives %v", groups, err)
		}
	}
}
