package inventory_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/stats"
)

func expectFigures(t *testing.T, model inventory.Model, c *inventory.Candidate, want map[string]float64) {
	t.Helper()
	got := figures(model, simulate(t, model, c, 1)[0])
	for name, value := range want {
		if own, ok := got[name]; !ok || !near(own, value) {
			t.Errorf("%s is %v, not %v", name, own, value)
		}
	}
}

// The shop sells 4 a period and orders up to 8, and the depot has 6 and never buys. The shop orders 4 in each period.
// The depot ships 4, 2 and 0, and then owes 0, 2 and 6. The shop closes at 0, 0 and −2.
func TestADepotThatRunsDryByHand(t *testing.T) {
	shop := replay(1, 4, 4, 4)
	shop.Costs = inventory.Costs{Backorder: 9, Transit: 2, Order: 1}
	depot := inventory.Model{LeadTime: constant(1), Costs: inventory.Costs{Holding: 3}}
	model := inventory.Model{Periods: 3, Points: []inventory.Point{
		point("shop", "depot", shop), point("depot", "", depot),
	}}
	expectFigures(t, model, together(upTo(8, 4), never(6)), map[string]float64{
		"depot.on_hand": 2.0 / 3, "depot.owed": 8.0 / 3, "depot.supply_fill_rate": 0.5, "depot.fill_rate": 1,
		"shop.in_transit": 2, "shop.on_order": 14.0 / 3, "shop.backlog": 2.0 / 3, "shop.orders": 1,
		"fill_rate": 10.0 / 12, "transit": 4, "cost": 2 + 6 + 4 + 1,
	})
}

func TestASupplierSeesThisPeriodsOrdersAndAllDemandBelow(t *testing.T) {
	middle := replay(0, 1, 1)
	top := inventory.Model{LeadTime: constant(3), Rules: inventory.Rules{Echelon: true}}
	model := inventory.Model{Periods: 2, Points: []inventory.Point{
		point("top", "", top), point("middle", "top", middle), point("shop", "middle", replay(0, 2, 2)),
	}}
	var seen [][]float64
	watching := deciding(1, 20, func(s *inventory.State) float64 {
		seen = append(seen, []float64{s.Level(), s.Position(), s.TotalDemand(), s.Forecast().Mean(1)})
		return 0
	})
	// The shop orders 5 and then 2; the middle 5 + 4 and then 3. Without lead times, all of it arrives at once.
	expectFigures(t, model, together(watching, upTo(4, 0), upTo(5, 0)), map[string]float64{
		"shop.on_hand": 3, "middle.on_hand": 3, "top.on_hand": 9.5, "unmet": 0,
	})
	if want := [][]float64{{20, 11, 0, 3}, {17, 8, 3, 3}}; !slices.EqualFunc(seen, want, slices.Equal) {
		t.Errorf("the top saw %v, not %v", seen, want)
	}
}

// It starts with 5, gets 5 more in period 1, and sells 2 a period. Each unit keeps for two periods.
func TestShelfLifeByHand(t *testing.T) {
	model := replay(0, 2, 2, 2)
	model.Rules = inventory.Rules{ShelfLife: 2, LostSales: true}
	model.Costs = inventory.Costs{Waste: 6, Holding: 1}
	var ages []inventory.Batch
	once := deciding(1, 5, func(s *inventory.State) float64 {
		ages = append(ages, s.StockByAge()...)
		return map[float64]float64{1: 5}[s.Time()]
	})
	// The oldest first: 1 of the first lot is thrown away, and 3 of the second. It closes at 3, 5 and 0.
	expectFigures(t, model, once, map[string]float64{"wasted": 4.0 / 3, "on_hand": 8.0 / 3, "cost": 8 + 8.0/3})
	want := []inventory.Batch{{Quantity: 5}, {Quantity: 3, Age: 1}, {Quantity: 5, Age: 1}}
	if !slices.Equal(ages, want) {
		t.Errorf("the policy saw %v, not %v", ages, want)
	}
	model.Rules.FreshestFirst = true
	expectFigures(t, model, once, map[string]float64{"wasted": 4.0 / 3, "on_hand": 2})
}

// With a shelf life of one period and no lead time, every period is a newsvendor's.
func TestAShelfLifeOfOnePeriodIsTheNewsvendor(t *testing.T) {
	model := inventory.Model{
		Demand: inventory.Demand{PerPeriod: new(either(0, 1, 2, 3, 4))}, LeadTime: constant(0), Periods: 20_000,
		Rules: inventory.Rules{ShelfLife: 1, LostSales: true},
		Costs: inventory.Costs{Waste: 1, Shortage: 10, Holding: 7},
	}
	expectMean(t, model, upTo(3, 0), (3+2+1)/5.0+10*1/5.0)
}

func expectMean(t *testing.T, model inventory.Model, c *inventory.Candidate, want float64) {
	t.Helper()
	var cost stats.Summary
	for _, row := range simulate(t, model, c, 30) {
		cost.Add(row[inventory.Cost])
	}
	if math.Abs(cost.Mean-want) > 4*cost.StdErr() || cost.StdErr() > 0.01*want {
		t.Errorf("the cost is %v ± %v, not %v", cost.Mean, cost.StdErr(), want)
	}
}

// Example 9.3 of Snyder and Shen, Fundamentals of Supply Chain Theory.
func TestOutagesGiveThePublishedCost(t *testing.T) {
	model := inventory.Model{
		Demand: inventory.Demand{PerPeriod: new(constant(2000))}, LeadTime: constant(0), Periods: 40_000, Warmup: 100,
		Rules: inventory.Rules{Outage: inventory.Outage{Start: 0.04, End: 0.25}},
		Costs: inventory.Costs{Holding: 0.25, Backorder: 3},
	}
	if model.Deterministic() {
		t.Error("outages are random")
	}
	expectMean(t, model, upTo(8000, 8000), 2737.07)
}

func TestTheSecondSupplierSeesOnlyOrdersThatComeInTimeAndWorksInAnOutage(t *testing.T) {
	model := replay(3, 0, 0, 0, 0)
	model.Expedite = &inventory.Expedite{LeadTime: constant(1), OrderCost: 8, UnitCost: 2}
	var levels, positions []float64
	main := deciding(1, 0, func(s *inventory.State) float64 {
		positions = append(positions, s.Position())
		return 10
	})
	second := deciding(1, 0, func(s *inventory.State) float64 {
		levels = append(levels, s.Level())
		return 1
	})
	expectFigures(t, model, together(main, second), map[string]float64{"expedited": 1, "cost": 10, "orders": 1})
	if !slices.Equal(levels, []float64{0, 1, 12, 23}) || !slices.Equal(positions, []float64{1, 12, 23, 34}) {
		t.Errorf("the second policy saw %v, and the main one %v", levels, positions)
	}
	model.Rules.Outage = inventory.Outage{Start: 1}
	expectFigures(t, model, together(main, second), map[string]float64{"expedited": 1, "orders": 0, "outage_share": 1})
}

func TestANetworkThatIsNoTreeIsRefused(t *testing.T) {
	shop := replay(1, 3)
	depot := inventory.Model{LeadTime: constant(1)}
	customers := shop
	customers.Demand = poissonCustomers(1)
	var many []inventory.Point
	for i := range inventory.MaxPoints + 1 {
		many = append(many, point(fmt.Sprint("p", i), "", shop))
	}
	for want, points := range map[string][]inventory.Point{
		"makes a cycle": {point("s", "a", shop), point("a", "b", depot), point("b", "a", depot)},
		"s.supplier makes a cycle: s buys from s":        {point("s", "s", shop)},
		`which is no stock point; did you mean "depot"?`: {point("s", "depto", shop), point("depot", "", depot)},
		"stock_points.idle has neither a demand":         {point("s", "", shop), point("idle", "s", depot)},
		"stock_points.s is there twice":                  {point("s", "", shop), point("s", "", shop)},
		"stock_points.s.demand is continuous":            {point("s", "", customers)},
		"the limit is 2000":                              many,
	} {
		_, err := inventory.NewSimulator(inventory.Model{Periods: 1, Points: points})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
