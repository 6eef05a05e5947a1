package inventory_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/stats"
)

func expect(t *testing.T, model inventory.Model, row inventory.Row, want map[string]float64) {
	t.Helper()
	checked := 0
	for i, column := range model.Columns() {
		if value, ok := want[column.Name]; ok {
			checked++
			if !near(row[i], value) {
				t.Errorf("%s is %v, want %v", column.Name, row[i], value)
			}
		}
	}
	if checked != len(want) {
		t.Errorf("only %d of the names in %v are columns", checked, want)
	}
}

// t  receipt  position  order  demand  closing stock  on order
// 0     -        10       -      6          4            0
// 1     -         4       8      6         -2            8
// 2     -         6       -      0         -2            8
// 3     8         6       -      5          1            0
// 4     -         1      11      3         -2           11
// 5     -         9       -      1         -3           11
func TestEveryMetricByHand(t *testing.T) {
	model := replay(2, 6, 6, 0, 5, 3, 1)
	model.Costs = inventory.Costs{Order: 30, Unit: 2, Review: 0.5, Holding: 1, Backorder: 4, Shortage: 10}
	expect(t, model, simulate(t, model, minMax(1, 5, 12, 10), 1)[0], map[string]float64{
		"order": 10, "unit": 38.0 / 6, "review": 0.5, "holding": 5.0 / 6, "backorder": 6, "shortage": 50.0 / 6,
		"cost":      32,
		"fill_rate": 16.0 / 21, "cycle_service_level": 0, "no_backlog_share": 2.0 / 6,
		"on_hand": 5.0 / 6, "backlog": 1.5, "on_order": 38.0 / 6, "orders": 2.0 / 6, "lead_time": 2,
		"overtaken_share": 0,
		"demand":          3.5, "unmet": 5.0 / 6, "backlog_growth": 1.0 / 9, "stock_growth": -1.0 / 3,
	})

	// The last four periods alone, with other demands.
	model.Demand.Sequence = []float64{6, 6, 1, 5, 0, 0}
	model.Warmup = 2
	model.Periods = 4
	expect(t, model, simulate(t, model, minMax(1, 4, 12, 10), 1)[0], map[string]float64{
		"fill_rate": 5.0 / 6, "orders": 0.25, "review": 0.5, "backlog": 0.75,
	})
}

// Customers take 2 units at times 1.5, 3 and 4.5. The stock is 3, then 1, then -1 from time 3, until
// the order of 4 placed at 1.5 arrives at 3.75. The customer at 4.5 leaves 1 and causes a second order.
func TestContinuousDemandByHand(t *testing.T) {
	model := inventory.Model{
		Demand:   inventory.Demand{Arrivals: new(constant(1.5)), Size: new(constant(2))},
		LeadTime: constant(2), Rules: inventory.Rules{OrderDelay: 0.25}, Costs: inventory.Costs{Review: 7}, Periods: 5,
		Terms: []inventory.Term{
			{
				Name: "squared", Formula: formula(func(v []float64) float64 {
					return math.Pow(periodVariable("on_hand")(v), 2)
				}),
			},
			{Name: "sold", Formula: periodVariable("demand")},
		},
	}
	expect(t, model, simulate(t, model, minMax(0, 1, 5, 3), 1)[0], map[string]float64{
		"on_hand": (4.5 + 1.5 + 2.25 + 0.5) / 5, "backlog": 0.15, "no_backlog_share": 0.85, "fill_rate": 5.0 / 6,
		"orders": 0.4, "lead_time": 2.25, "review": 0, "cycle_service_level": 0,
		"squared": (13.5 + 1.5 + 6.75 + 0.5) / 5, "sold": 1.2,
	})
}

// A cycle ends without backlog if the demand in a lead time is at most s: for Poisson demand of mean 2
// and s = 3, that is e⁻²(1 + 2 + 2 + 4/3).
func TestTheCycleServiceLevelIsTheTextbooks(t *testing.T) {
	for _, lot := range []float64{1, 6} {
		var level stats.Summary
		for _, row := range simulate(t, inventory.Model{Demand: poissonCustomers(2), LeadTime: constant(1),
			Periods: 3000, Warmup: 10}, minMax(0, 3, 3+lot, 4), 20) {
			level.Add(row[inventory.CycleServiceLevel])
		}
		if want := math.Exp(-2) * 19 / 3; math.Abs(level.Mean-want) > 4*level.StdErr() {
			t.Errorf("lots of %v: %v, want %v", lot, level.Mean, want)
		}
	}
	// Under lost sales, the cycles that end at times 2 and 4 lose nothing and one unit. The last is unfinished.
	model := replay(1, 3, 0, 4, 3, 0, 0)
	model.Rules.LostSales = true
	expect(t, model, simulate(t, model, minMax(1, 2, 6, 4), 1)[0], map[string]float64{
		"cycle_service_level": 0.5, "unmet": 1.0 / 6,
	})
}

func TestTiesGoReceiptReviewDemand(t *testing.T) {
	continuous := inventory.Demand{Arrivals: new(constant(1)), Size: new(constant(1))}
	for _, demand := range []inventory.Demand{continuous, {Sequence: []float64{1}}} {
		for early, want := range map[bool]string{
			false: "receipt review order demand", true: "review order receipt demand",
		} {
			model := inventory.Model{
				Demand: demand, LeadTime: constant(1), Rules: inventory.Rules{ReviewBeforeReceipts: early}, Periods: 2,
			}
			_, events := traced(t, model, deciding(1, 0, func(*inventory.State) float64 { return 1 }), 0)
			var got []string
			for _, e := range events {
				if e.Time == 1 {
					got = append(got, string(e.Kind))
				}
			}
			if strings.Join(got, " ") != want {
				t.Errorf("%+v: got %v, want %s", model, got, want)
			}
		}
	}
}

func TestReviewsFallOnTheFirstPeriodStartAtOrAfterTheirTime(t *testing.T) {
	for period, want := range map[float64][]float64{
		2.2: {0, 3, 5, 7, 9, 11}, 4: {0, 4, 8}, 0.67: {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}, 1e15: {0},
	} {
		var got []float64
		simulate(t, replay(0, make([]float64, 12)...), deciding(period, 0, func(s *inventory.State) float64 {
			got = append(got, s.Time())
			return 0
		}), 1)
		if !slices.Equal(got, want) {
			t.Errorf("every %v: reviews at %v, want %v", period, got, want)
		}
	}
}

func TestMinimumThenPacks(t *testing.T) {
	for _, c := range []struct {
		rules       inventory.Rules
		wanted, got float64
	}{
		{inventory.Rules{MinOrder: 10}, 3, 10},
		{inventory.Rules{MinOrder: 10, PackSize: 6}, 0, 0},
		{inventory.Rules{MinOrder: 10, PackSize: 6}, 3, 12},
		{inventory.Rules{PackSize: 0.1}, 0.30000000000000004, 0.3},
		{inventory.Rules{PackSize: 6, PackRounding: inventory.RoundNearest}, 14, 12},
		{inventory.Rules{PackSize: 6, PackRounding: inventory.RoundNearest}, 15, 18},
		{inventory.Rules{PackSize: 6, PackRounding: inventory.RoundNearest}, 1, 6},
		{inventory.Rules{PackSize: 6, PackRounding: inventory.RoundDown}, 17, 12},
		{inventory.Rules{PackSize: 6, PackRounding: inventory.RoundDown}, 1, 6},
	} {
		model := replay(0, 0)
		model.Rules = c.rules
		row := simulate(t, model, deciding(1, 0, func(*inventory.State) float64 { return c.wanted }), 1)[0]
		if !near(row[inventory.MeanOnHand], c.got) {
			t.Errorf("%+v: %v arrived", c, row[inventory.MeanOnHand])
		}
	}
}

func TestWhatThePolicySees(t *testing.T) {
	for level, want := range map[inventory.Level]float64{
		inventory.OnPosition: 4, inventory.OnNetStock: -7, inventory.OnStockOnHand: 0,
	} {
		for _, early := range []bool{false, true} {
			model := replay(3, 4, 3, 5, 0)
			model.Rules = inventory.Rules{DecideOn: level, ReviewBeforeReceipts: early}
			simulate(t, model, deciding(1, 0, func(s *inventory.State) float64 {
				open := []inventory.OpenOrder{{Quantity: 5, Age: 2}, {Quantity: 6, Age: 1}}
				if s.Time() == 2 && (s.Level() != want || s.Backlog() != 7 || s.OnOrder() != 11 ||
					s.TotalDemand() != 7 || !slices.Equal(s.OpenOrders(), open)) {
					t.Errorf("level %v: the state is %+v", level, s)
				}
				if s.Time() == 3 && (len(s.OpenOrders()) == 3) != early {
					t.Errorf("before receipts %v: the open orders are %v", early, s.OpenOrders())
				}
				return 5 + s.Time()
			}), 1)
		}
	}
}

func TestDecimalFractionsBehaveAsOnPaper(t *testing.T) {
	model := replay(0, 0.1, 0.1, 0.1, 0)
	expect(t, model, simulate(t, model, minMax(1, 0.7, 1, 1), 1)[0], map[string]float64{"orders": 0.25})
	expect(t, model, simulate(t, model, minMax(1, -1, 0, 0.3), 1)[0], map[string]float64{
		"no_backlog_share": 1, "cycle_service_level": 1,
	})
}

func TestTermsByHand(t *testing.T) {
	model := replay(2, 6, 6, 0, 5, 3, 1, 100) // the run of TestEveryMetricByHand, and one period more
	model.Terms = []inventory.Term{
		{Name: "spans", Every: 3, Formula: periodVariable("fill_rate")},
		{Name: "waiting", NotCost: true, Formula: periodVariable("backlog")},
		{Name: "freight", PerOrder: true, Formula: formula(func(v []float64) float64 { return v[0] * v[1] })},
	}
	spans := (10.0/12 + 6.0/9) / 6
	freight := 38.0 / 7
	expect(t, model, simulate(t, model, minMax(1, 5, 12, 10), 1)[0], map[string]float64{
		"spans": spans, "waiting": (9.0 + 92) / 7, "freight": freight, "cost": spans + freight,
	})
}

// With an order each period and a lead time of 0 or 2, an order is overtaken exactly when it takes 2
// and the next takes 0. Without crossover an order that draws 0 waits for the one before it: a period,
// if that one drew 2.
func TestCrossoverAgainstExactValues(t *testing.T) {
	model := inventory.Model{
		Demand: inventory.Demand{Sequence: []float64{10}}, LeadTime: either(0, 2), Periods: 5000, Warmup: 10,
	}
	for forbidden, want := range map[bool][2]float64{false: {0.25, 1}, true: {0, 1.25}} {
		model.Rules.NoCrossover = forbidden
		var overtaken, lead stats.Summary
		for _, row := range simulate(t, model, minMax(1, 20, 20, 20), 20) {
			overtaken.Add(row[inventory.OvertakenShare])
			lead.Add(row[inventory.MeanLeadTime])
		}
		if math.Abs(overtaken.Mean-want[0]) > 4*overtaken.StdErr() || math.Abs(lead.Mean-want[1]) > 4*lead.StdErr() {
			t.Errorf("forbidden %v: %v overtaken and lead time %v, want %v", forbidden, overtaken.Mean, lead.Mean, want)
		}
	}
}

func TestBlocksKeepRunsOfTheSequence(t *testing.T) {
	model := replay(0, 0, 1, 2, 3, 4, 5, 6)
	model.Demand.Block = 4
	model.Periods = 400
	_, events := traced(t, model, minMax(1, 0, 0, 0), 0)
	demands := only(inventory.Demanded, events)
	jumps := 0
	for i := 1; i < len(demands); i++ {
		if demands[i].Quantity != math.Mod(demands[i-1].Quantity+1, 7) {
			jumps++
			if i%4 != 0 {
				t.Fatalf("the sequence jumps inside a block, in period %d", i)
			}
		}
	}
	if jumps < 70 {
		t.Errorf("only %d of 99 blocks start at another place", jumps)
	}
}

func TestRunsThatMustFail(t *testing.T) {
	ordering := func(quantity float64) *inventory.Candidate {
		return deciding(1, 0, func(*inventory.State) float64 { return quantity })
	}
	slow, wild, lost, broken := replay(900_000, 1), replay(0, 1), replay(0, 1), replay(0, 1)
	slow.Periods = 400_000
	wild.LeadTime = random.Distribution{Family: random.Exponential, Mean: 900_000}
	wild.Periods = 100
	lost.Rules.LostSales = true
	broken.Terms = []inventory.Term{{Name: "x", Formula: formula(func([]float64) float64 { return math.NaN() })}}
	for want, c := range map[string]struct {
		inventory.Model
		*inventory.Candidate
	}{
		"ordered NaN": {replay(0, 1), ordering(math.NaN())},
		"ordered -1":  {replay(0, 1), ordering(-1)},
		"ordered +Inf": {
			inventory.Model{Demand: poissonCustomers(1), LeadTime: constant(1), Periods: 1}, ordering(math.Inf(1)),
		},
		"orders open at once":  {slow, ordering(1)},
		"lead_time reaches":    {wild, ordering(1)},
		"initial_stock is -1;": {lost, minMax(1, 0, 0, -1)},
		"explained":            {broken, ordering(0)},
	} {
		_, err := simulator(t, c.Model).Run(t.Context(), inventory.Job{Candidate: c.Candidate, Count: 3})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestALongRunStopsWhenCancelled(t *testing.T) {
	for _, demand := range []inventory.Demand{poissonCustomers(1), {Sequence: []float64{1}}} {
		ctx, cancel := context.WithCancel(t.Context())
		s := simulator(t, inventory.Model{Demand: demand, LeadTime: constant(1), Periods: 400_000_000})
		s.Pulse = cancel
		if _, err := s.Run(ctx, inventory.Job{Candidate: minMax(1e9, 0, 0, 0), Count: 100}); !errors.Is(err,
			context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func TestAnItemDoesNotShowTheFuture(t *testing.T) {
	model := replay(0, 9, 1, 5)
	if got := model.Item().Demand.Values; !slices.Equal(got, []float64{1, 5, 9}) || model.Demand.Sequence[0] != 9 {
		t.Errorf("a policy is shown %v of %v", got, model.Demand.Sequence)
	}
}
