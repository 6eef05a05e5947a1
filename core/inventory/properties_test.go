package inventory_test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

func pick[T any](rng *rand.Rand, options ...T) T { return options[rng.IntN(len(options))] }

// randomCase draws a model and a candidate from every combination of rules.
func randomCase(seed uint64) (inventory.Model, *inventory.Candidate) {
	rng := rand.New(rand.NewPCG(seed, 0))
	distribution := func(mean float64) random.Distribution {
		family := random.Family(pick(rng, random.Families()...))
		d := random.Distribution{Family: family}
		fields := map[string]*float64{
			"value": &d.Value, "mean": &d.Mean, "sd": &d.SD, "min": &d.Min, "mode": &d.Mode, "max": &d.Max,
		}
		values := map[string]float64{
			"value": mean, "mean": mean, "sd": mean + 1, "min": -1, "mode": mean, "max": 2 * mean,
		}
		for _, name := range family.Parameters() {
			if field := fields[name]; field != nil {
				*field = values[name]
			} else {
				d.Values = []float64{0, 0.1, 3 * mean}
			}
		}
		return d
	}
	model := inventory.Model{
		Demand: pick(rng,
			inventory.Demand{PerPeriod: new(distribution(5))}, inventory.Demand{PerPeriod: new(distribution(0.7))},
			inventory.Demand{Sequence: []float64{3, 0, 7.3, -1, 12}, Block: rng.IntN(3)},
			inventory.Demand{Arrivals: new(distribution(0.8)), Size: new(distribution(3))}),
		LeadTime: distribution(pick(rng, 0.4, 3, 40)),
		Rules: inventory.Rules{
			LostSales: pick(rng, true, false), NoCrossover: pick(rng, true, false),
			DecideOn:             inventory.Level(rng.IntN(3)),
			ReviewBeforeReceipts: pick(rng, true, false), OrderDelay: pick(rng, 0.0, 0, 2),
			MinOrder: pick(rng, 0.0, 0, 9),
			PackSize: pick(rng, 0, 0, 2.5), PackRounding: inventory.Rounding(rng.IntN(3)),
		},
		Costs:   inventory.Costs{Order: 9, Unit: 0.3, Review: 0.1, Holding: 1, Backorder: 4, Shortage: 2},
		Periods: pick(rng, 4, 37, 1300), Warmup: pick(rng, 0, 5, 600), Seed: int64(seed),
	}
	if rng.IntN(2) == 0 {
		model.Terms = []inventory.Term{
			{Name: "a", Formula: periodVariable("on_order")},
			{Name: "b", Every: 3, Formula: periodVariable("fill_rate")},
			{Name: "c", PerOrder: true, Formula: formula(func(v []float64) float64 { return v[0] * v[1] })},
		}
	}
	target := 40 * rng.Float64()
	reviewPeriod := pick(rng, 0, 0.6, 1, 2.2, 7)
	return model, pick(rng, minMax(reviewPeriod, target, target+pick(rng, 0.0, 11), 10),
		deciding(reviewPeriod, 3.3, func(s *inventory.State) float64 {
			level := s.NetStock()
			for _, order := range s.OpenOrders() {
				level += order.Quantity * 20 / (20 + order.Age)
			}
			return max(0, target-level)
		}))
}

// watched returns a candidate that also adds up everything that its policy can see.
func watched(c *inventory.Candidate, seen *float64) *inventory.Candidate {
	policy := c.NewPolicy()
	return deciding(c.ReviewPeriod, c.InitialStock, func(s *inventory.State) float64 {
		*seen += s.Time() + 2*s.TotalDemand() + 3*s.Level() + 5*s.NetStock() + 7*s.Position() + s.Forecast().Mean(1.5)
		for _, order := range s.OpenOrders() {
			*seen += order.Quantity * order.Age
		}
		return policy.Order(s)
	})
}

func TestTheCalendarAndTheKernelAgreeToTheBit(t *testing.T) {
	for seed := range uint64(600) {
		model, candidate := randomCase(seed)
		if seed%3 == 0 { // the rules under which the calendar joins its passes
			model.Terms = nil
			model.Rules.LostSales = false
			model.Rules.NoCrossover = false
			model.Rules.ReviewBeforeReceipts = false
		}
		model.ExactLeadTimes = seed%5 == 0
		if seed%8 == 0 {
			model.Demand = inventory.Demand{Forecast: seasonalForecast(), Block: 3}
		}
		s := simulator(t, model)
		s.Brief = seed%2 == 0
		others := int(seed % 7 * 9)
		var onCalendar, onKernel float64
		rows, err := s.Run(t.Context(),
			inventory.Job{Candidate: minMax(1, 5, 9, 0), Count: others}, inventory.Job{
				Candidate: watched(candidate, &onCalendar), First: 5, Count: 1,
			})
		if err != nil {
			t.Fatal(err)
		}
		want, _ := traced(t, model, watched(candidate, &onKernel), 5)
		for column := range want {
			if s.Brief && inventory.Detailed(column) {
				want[column] = 0
			}
		}
		if !slices.Equal(rows[others], want) || onCalendar != onKernel {
			t.Fatalf("case %d:\n%v, having seen %v, on the calendar\n%v, having seen %v, on the kernel",
				seed, rows[others], onCalendar, want, onKernel)
		}
	}
}

// The test keeps its own books from the trace's quantities, and finds overtaken orders by brute force.
func TestStockIsConserved(t *testing.T) {
	for seed := range uint64(200) {
		model, candidate := randomCase(seed)
		row, events := traced(t, model, candidate, 0)
		net := candidate.InitialStock
		onOrder := 0.0
		for _, e := range events {
			switch e.Kind {
			case inventory.Ordered:
				onOrder += e.Quantity
			case inventory.Received:
				net, onOrder = net+e.Quantity, onOrder-e.Quantity
			case inventory.Demanded:
				unmet := max(0, e.Quantity-max(0, net))
				net -= e.Quantity
				if model.Rules.LostSales {
					net += unmet
				}
				if !near(e.Unmet, unmet) {
					t.Fatalf("case %d: %+v, want %v unmet", seed, e, unmet)
				}
			}
			if !near(e.OnHand-e.Backlog, net) || !near(e.OnOrder, onOrder) || !near(e.Position, net+onOrder) ||
				e.OnHand*e.Backlog != 0 {
				t.Fatalf("case %d: %+v, want net stock %v and %v on order", seed, e, net, onOrder)
			}
		}

		orders := slices.DeleteFunc(only(inventory.Ordered, events), func(e inventory.Event) bool {
			return e.Time < float64(model.Warmup)
		})
		overtaken := 0.0
		for i, order := range orders {
			if slices.ContainsFunc(orders[i:], func(later inventory.Event) bool { return later.Due < order.Due }) {
				overtaken++
			}
		}
		if !near(row[inventory.OvertakenShare]*float64(len(orders)), overtaken) || model.Rules.NoCrossover &&
			overtaken > 0 {
			t.Fatalf("case %d: a share of %v, but %v of %d orders are overtaken",
				seed, row[inventory.OvertakenShare], overtaken, len(orders))
		}
	}
}

func TestResultsDoNotDependOnTheWorkers(t *testing.T) {
	for seed := range uint64(30) {
		model, candidate := randomCase(seed)
		var results [2][]inventory.Row
		for i, workers := range []int{1, 5} {
			s := simulator(t, model)
			s.Workers = workers
			results[i], _ = s.Run(t.Context(), inventory.Job{Candidate: candidate, Count: 9}, inventory.Job{
				Candidate: minMax(2, 5, 9, 0), First: 4, Count: 9,
			})
		}
		if len(results[0]) != 18 || !reflect.DeepEqual(results[0], results[1]) {
			t.Fatalf("case %d differs", seed)
		}
	}
}

func TestTheLeadTimeBelongsToThePeriod(t *testing.T) {
	model := paperItem()
	model.Periods = 200
	dueOf := map[float64]float64{}
	_, daily := traced(t, model, minMax(1, 1500, 1500, 0), 0)
	for _, order := range only(inventory.Ordered, daily) {
		dueOf[order.Time] = order.Due
	}
	_, rare := traced(t, model, minMax(1, 900, 1900, 0), 0)
	orders := only(inventory.Ordered, rare)
	if len(orders) < 40 ||
		slices.ContainsFunc(orders, func(order inventory.Event) bool { return order.Due != dueOf[order.Time] }) {
		t.Errorf("two candidates' orders of one period arrive at different times: %v", orders)
	}
}

func TestAllocationsDoNotGrowWithTheRun(t *testing.T) {
	for _, demand := range []inventory.Demand{paperItem().Demand, poissonCustomers(2)} {
		allocations := func(periods int) float64 {
			model := paperItem()
			model.Demand = demand
			model.Periods = periods
			model.LeadTime = either(3, 5)
			model.Terms = []inventory.Term{term(t, "on_hand", 2)}
			return testing.AllocsPerRun(2, func() { simulate(t, model, minMax(1, 1500, 1500, 0), 1) })
		}
		if short, long := allocations(1000), allocations(50_000); long > short+5 {
			t.Errorf("%v allocations in a short run and %v in a long one", short, long)
		}
	}
}

// A host trusts a plugin's engine if their revisions are equal, so results may not change within one.
func TestTheRevisionNamesTheResults(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("the fingerprint is that of amd64; other processors round differently")
	}
	digest := sha256.New()
	for seed := range uint64(100) {
		model, candidate := randomCase(seed)
		if err := json.NewEncoder(digest).Encode(model); err != nil {
			t.Fatal(err)
		}
		_, _ = fmt.Fprintf(digest, "%.8f", simulate(t, model, candidate, 1))
	}
	fingerprints := map[string]string{"1": "87e25ec6d054062e"}
	if got := fmt.Sprintf("%x", digest.Sum(nil)[:8]); got != fingerprints[inventory.Revision] {
		t.Errorf("the results have changed; raise inventory.Revision and give it the fingerprint %s", got)
	}
}
