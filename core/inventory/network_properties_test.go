package inventory_test

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
)

func TestANetworkOfOnePointEqualsThePlainModelToTheBit(t *testing.T) {
	for seed := range uint64(400) {
		model, candidate := perPeriodCase(seed)
		model.ExactLeadTimes = seed%5 == 0
		if seed%7 == 0 && !model.ExactLeadTimes {
			model.InitialOrders = []inventory.InitialOrder{{Quantity: 4, Due: 2}, {Quantity: 1.5, Due: 0}}
		}
		network := inventory.Model{
			Points: []inventory.Point{point("only", "", model)}, Periods: model.Periods, Warmup: model.Warmup,
			Seed: model.Seed,
		}
		var seenAlone, seenInNetwork float64
		want := figures(model, simulate(t, model, watched(candidate, &seenAlone), 1)[0])
		got := figures(network, simulate(t, network, watched(candidate, &seenInNetwork), 1)[0])
		for name, value := range want {
			if got[name] != value || got["only."+name] != value {
				t.Fatalf("case %d: %s is %v alone, but %v and %v in a network", seed, name, value, got[name],
					got["only."+name])
			}
		}
		if seenAlone != seenInNetwork {
			t.Fatalf("case %d: the policy saw %v alone, but %v in a network", seed, seenAlone, seenInNetwork)
		}
	}
}

// Each fast path is set against the reference itself: with details and terms, in arrays, and in vectors.
func TestEveryFastPathEqualsTheReferenceToTheBit(t *testing.T) {
	sameBits := func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }
	for seed := range uint64(120) {
		model, _ := perPeriodCase(seed)
		model.Periods = min(model.Periods, 300)
		if seed%5 < 2 { // the dense lanes take these terms
			model.Terms = []inventory.Term{
				term(t, "on_hand^2 + 3*backlog + on_order*position + time", 1),
				orderTerm(t, "quantity*lead_time + position*net_stock + time"),
			}[seed%5:]
		}
		var jobs []inventory.Job
		for i := range 5 { // one vector, and a lane over
			review := 1 + 0.7*float64(uint64(i)*(seed%7/4)) // in some cases each lane has its own
			candidate := minMax(review, 6.1*float64(i), 7.3*float64(i), 5)
			if seed%3 > 0 {
				candidate = batched(candidate)
			}
			jobs = append(jobs, inventory.Job{Candidate: candidate, Count: 1})
		}
		reference := simulator(t, inventory.Model{
			Points: []inventory.Point{point("only", "", model)}, Periods: model.Periods, Warmup: model.Warmup,
			Seed: model.Seed,
		})
		fast := simulator(t, model)
		fast.Brief = seed%4 > 0
		reference.Brief = fast.Brief
		want, referenceErr := reference.Run(t.Context(), jobs...)
		got, err := fast.Run(t.Context(), jobs...)
		if err := cmp.Or(referenceErr, err); err != nil {
			t.Fatal(err)
		}
		for lane, row := range got {
			if !slices.EqualFunc(row, want[lane][:len(row)], sameBits) {
				t.Fatalf("case %d, lane %d:\n%v, but the reference gives\n%v", seed, lane, row, want[lane][:len(row)])
			}
		}
	}
}

// What was there or was bought has been sold, has been thrown away, is on hand or is on the way. The test keeps its own
// books from the quantities of the trace, and takes only the closing stock from the engine.
func TestUnitsAreConservedInRandomTrees(t *testing.T) {
	for seed := range uint64(300) {
		model, byName := randomTrees(seed, seed%2 == 0)
		row, events := stepped(t, model, inOrderOf(model, byName))
		points := map[string]inventory.Point{}
		var bought, sold, wasted, onHand, onTheWay, dispatched, shipped float64
		for _, p := range model.Points {
			points[p.Name] = p
			bought += byName[p.Name].InitialStock
		}
		last := map[string]inventory.Event{}
		for _, e := range events {
			last[e.Point] = e
			switch own := points[e.Point]; {
			case e.Kind == inventory.Expedited, e.Kind == inventory.Ordered && own.Supplier == "":
				bought += e.Quantity
				onTheWay += e.Quantity
			case e.Kind == inventory.Dispatched:
				dispatched += e.Quantity
			case e.Kind == inventory.Shipped:
				shipped += e.Quantity
				onTheWay += e.Quantity
			case e.Kind == inventory.Received:
				onTheWay -= e.Quantity
			case e.Kind == inventory.Wasted:
				wasted += e.Quantity
			case e.Kind == inventory.Demanded && own.Model.Rules.LostSales:
				sold += e.Quantity - e.Unmet
			case e.Kind == inventory.Demanded:
				sold += e.Quantity
			}
			if e.Kind == inventory.Dispatched && e.Owed > 1e-6 && e.OnHand > 1e-6 {
				t.Fatalf("case %d: a supplier keeps stock while it owes: %+v", seed, e)
			}
		}
		for _, e := range last {
			onHand += e.OnHand
			sold -= e.Backlog
		}
		if !near(bought, sold+wasted+onHand+onTheWay) || !near(dispatched, shipped) || onTheWay < -1e-6 {
			t.Fatalf("case %d: bought %v, but sold %v, wasted %v, on hand %v, on the way %v; sent %v, and got %v",
				seed, bought, sold, wasted, onHand, onTheWay, dispatched, shipped)
		}
		if reported := figures(model, row)["wasted"] * float64(model.Periods); !near(reported, wasted) {
			t.Fatalf("case %d: %v is reported as wasted, but %v was", seed, reported, wasted)
		}
	}
}

func TestWhatAPolicySeesInRandomTreesAddsUp(t *testing.T) {
	for seed := range uint64(200) {
		model, byName := randomTrees(seed, seed%2 == 0)
		for _, p := range model.Points {
			inner := byName[p.Name]
			policy := inner.NewPolicy()
			life := p.Model.Rules.ShelfLife
			byName[p.Name] = deciding(inner.ReviewPeriod, inner.InitialStock, func(s *inventory.State) float64 {
				var open, shelved float64
				for _, order := range s.OpenOrders() {
					open += order.Quantity
				}
				for _, batch := range s.StockByAge() {
					shelved += batch.Quantity
					if batch.Age >= life || batch.Quantity <= 0 {
						t.Fatalf("case %d: %+v under a shelf life of %d", seed, batch, life)
					}
				}
				if !near(s.NetStock()+open, s.Position()) || life > 0 && shelved < s.OnHand()-1e-6 {
					t.Fatalf("case %d, %s at %v: net %v, open %v, position %v, on the shelf %v", seed, p.Name, s.Time(),
						s.NetStock(), open, s.Position(), shelved)
				}
				return policy.Order(s)
			})
		}
		stepped(t, model, inOrderOf(model, byName))
	}
}

func TestANetworkDependsNeitherOnTheCoresNorOnTheOrderOfItsPoints(t *testing.T) {
	if testing.Short() {
		t.Skip("its simulations take seconds")
	}
	for seed := range uint64(100) {
		model, byName := randomTrees(seed, false)
		model.Warmup = 20
		run := func(workers int) []inventory.Row {
			s := simulator(t, model)
			s.Workers = workers
			rows, err := s.Run(t.Context(), inventory.Job{Candidate: inOrderOf(model, byName), Count: 5})
			if err != nil {
				t.Fatal(err)
			}
			return rows
		}
		rows := run(1)
		byStepper, _ := stepped(t, model, inOrderOf(model, byName))
		if !reflect.DeepEqual(rows, run(4)) || !slices.Equal(rows[0], byStepper) {
			t.Fatalf("case %d depends on the cores, or on who calls the policies", seed)
		}
		want := figures(model, rows[4])
		model.Points = slices.Clone(model.Points)
		rand.New(rand.NewPCG(seed, 2)).Shuffle(len(model.Points), reflect.Swapper(model.Points))
		if got := figures(model, run(1)[4]); !maps.Equal(got, want) {
			t.Fatalf("case %d:\n%v, but in another order\n%v", seed, want, got)
		}
	}
}
