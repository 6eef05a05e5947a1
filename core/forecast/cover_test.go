package forecast_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

func steady(mean, dispersion float64, whole bool) *inventory.Forecast {
	regimes := []inventory.Regime{{Chance: 1, Level: 1, Dispersion: dispersion}}
	return &inventory.Forecast{Demand: []float64{mean}, Regimes: regimes, WholeUnits: whole}
}

func TestLevelsAndCostsOfPoissonDemand(t *testing.T) {
	for _, c := range []struct{ mean, lead, order, floor, upTo, cost, tolerance float64 }{
		{mean: 2, floor: 4, upTo: 4, cost: 2.7514, tolerance: 1e-4}, // by summing the Poisson terms
		{mean: 2, lead: 2, floor: 9, upTo: 9, cost: 4.6126, tolerance: 1e-4},
		{mean: 10, order: 64, floor: 7, upTo: 40, cost: 35.022, tolerance: 0.01}, // Veinott and Wagner's optimum
	} {
		item := inventory.Item{LeadMean: c.lead, Costs: inventory.Costs{Order: c.order, Holding: 1, Backorder: 9}}
		cover := forecast.NewCover(item, steady(c.mean, 1, true), 1)
		floor, upTo := cover.Levels(1)
		if c.order == 0 && (floor != c.floor || upTo != c.upTo) {
			t.Errorf("%+v: the levels are %v and %v", c, floor, upTo)
		}
		for _, cost := range []float64{cover.Expect(c.floor, c.upTo).Cost, cover.Expect(floor, upTo).Cost} {
			if math.Abs(cost/c.cost-1) > c.tolerance {
				t.Errorf("%+v: the cost is %v", c, cost)
			}
		}
	}
}

func TestANormalNewsvendor(t *testing.T) {
	// 1.46 periods of demand with mean 10,000 and sd 100, at the 90% quantile.
	item := inventory.Item{LeadMean: 0.46, Costs: inventory.Costs{Holding: 1, Backorder: 9}}
	floor, _ := forecast.NewCover(item, steady(10_000, 1, false), 1).Levels(1)
	if want := 14_600 + 1.28155*100*math.Sqrt(1.46); math.Abs(floor-want) > 1 {
		t.Errorf("the level is %v, want %v", floor, want)
	}
}

func TestSalesOfOneSizeByHand(t *testing.T) {
	// A tenth of the periods sell 6. With 6 in stock and a lead time of 1, a sale is short if the last period had one.
	sixes := steady(0.6, 6, true)
	sixes.Sizes = []inventory.Size{{Chance: 1, Relative: 1}}
	cover := forecast.NewCover(inventory.Item{LeadMean: 1, FillRateTarget: 0.89}, sixes, 1)
	floor, _ := cover.Levels(1)
	if e := cover.Expect(6, 6); floor != 6 || math.Abs(e.Unmet-0.06) > 1e-9 || math.Abs(e.OnHand-0.81*6) > 1e-9 {
		t.Errorf("the level is %v, and 6 gives %+v", floor, e)
	}
}

func randomForecast(rng *rand.Rand) *inventory.Forecast {
	mean := math.Exp(6*rng.Float64() - 2)
	dispersion := math.Exp(3.5 * rng.Float64())
	f := &inventory.Forecast{Demand: []float64{mean}, WholeUnits: rng.IntN(3) > 0, Regimes: []inventory.Regime{
		{Chance: 0.75, Level: 0.9, Dispersion: dispersion}, {Chance: 0.25, Level: 1.3, Dispersion: 2 * dispersion},
	}}
	if mean < dispersion/4 {
		f.Sizes = []inventory.Size{{Chance: 0.8, Relative: 0.75}, {Chance: 0.2, Relative: 2}}
	}
	return f
}

func TestAHigherTargetNeverGivesLessStock(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		f := randomForecast(rng)
		item := inventory.Item{
			LeadMean: 6 * rng.Float64(), Costs: inventory.Costs{Holding: 1, Order: float64(50 * rng.IntN(2))},
		}
		item.Rules.LostSales = rng.IntN(3) == 0
		last := 0.0
		for _, target := range []float64{0.5, 0.8, 0.9, 0.905, 0.95, 0.98, 0.999} {
			item.FillRateTarget = target
			floor, _ := forecast.NewCover(item, f, 1).Levels(1)
			if floor < last-1e-9 {
				t.Fatalf("%+v, %+v: the level falls from %v to %v", item, f, last, floor)
			}
			last = floor
		}
	}
}

// randomCosts has a cost of waiting, of running out or of both, and some of the others.
func randomCosts(rng *rand.Rand, f *inventory.Forecast) inventory.Costs {
	costs := inventory.Costs{
		Holding: 1, Order: 40 * f.Demand[0] * float64(rng.IntN(2)), Unit: float64(rng.IntN(2)),
		Review: float64(rng.IntN(2)), Backorder: 1 + 20*rng.Float64(), Shortage: 2 + 60*rng.Float64(),
	}
	switch rng.IntN(3) {
	case 0:
		costs.Backorder = 0
	case 1:
		costs.Shortage = 0
	}
	return costs
}

func TestNoOtherLevelIsCheaper(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for range 300 {
		f := randomForecast(rng)
		item := inventory.Item{LeadMean: 10 * rng.Float64(), Costs: randomCosts(rng, f)}
		item.FillRateTarget = 0.9 * float64(rng.IntN(2))
		cover := forecast.NewCover(item, f, float64(1+rng.IntN(3)))
		floor, upTo := cover.Levels(1)
		cost := cover.Expect(floor, upTo).Cost
		for share := 0.0; share < 2; share += 0.02 {
			other := math.Round(share * (floor + 3))
			e := cover.Expect(other, other+(upTo-floor))
			// A level that is not whole is found to a hundredth of an sd, which may cost a little.
			if e.Cost < 0.995*cost && 1-e.Unmet/e.Demand >= item.FillRateTarget {
				t.Fatalf("%v, %v: the level %v costs %v, but %v costs %v", item.Costs, f, floor, cost, other, e.Cost)
			}
		}
	}
}

func TestALotEndsWithTheDemand(t *testing.T) {
	ending := steady(100, 0, true)
	ending.Demand = []float64{100, 100, 100, 100, 100, 0}
	item := inventory.Item{LeadMean: 2, Costs: inventory.Costs{Order: 200, Holding: 0.05, Backorder: 9}}
	if _, upTo := forecast.NewCover(item, ending, 1).Levels(1); upTo != 500 {
		t.Errorf("it orders up to %v, where 500 will ever sell", upTo)
	}
}

func TestTheFormulasAgreeWithTheSimulator(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	const withTargets, withCosts = 12, 12
	for trial := range withTargets + withCosts {
		f := randomForecast(rng)
		review := float64(1 + rng.IntN(3))
		model := inventory.Model{
			Demand:   inventory.Demand{Forecast: f, Block: 500},
			LeadTime: random.Distribution{Family: random.Constant, Value: float64(rng.IntN(4))},
			Costs:    inventory.Costs{Holding: 1, Order: 40 * f.Demand[0] * float64(rng.IntN(2))},
			Periods:  300_000, FillRateTarget: 0.95,
		}
		if trial >= withTargets {
			model.Costs = randomCosts(rng, f)
			model.FillRateTarget = 0
		}
		cover := forecast.NewCover(model.Item(), f, review)
		floor, upTo := cover.Levels(1)
		policy := inventory.PolicyFunc(func(state *inventory.State) float64 {
			if state.Level() >= floor-1e-9 {
				return 0
			}
			return upTo - state.Level()
		})
		simulator, err := inventory.NewSimulator(model)
		if err != nil {
			t.Fatal(err)
		}
		candidate := &inventory.Candidate{NewPolicy: func() inventory.Policy { return policy }, ReviewPeriod: review}
		rows, err := simulator.Run(t.Context(), inventory.Job{Candidate: candidate, Count: 1})
		if err != nil {
			t.Fatal(err)
		}
		e := cover.Expect(floor, upTo)
		served := rows[0][inventory.FillRate]
		if served < model.FillRateTarget-0.012 || math.Abs(1-e.Unmet/e.Demand-served) > 0.012 ||
			math.Abs(e.Cost/rows[0][inventory.Cost]-1) > 0.04 {
			t.Errorf("%+v at %v, %v: expected %+v, but served %v at a cost of %v",
				f, floor, upTo, e, served, rows[0][inventory.Cost])
		}
	}
}

func TestFixedLevelsThroughASeasonByHand(t *testing.T) {
	// Eleven months of 10 and one of 100: a level of 79 leaves 21 of the year's 210 unserved.
	year := steady(10, 0, true)
	year.Demand = append(slices.Repeat([]float64{10}, 11), 100)
	floor, _ := forecast.NewCover(inventory.Item{FillRateTarget: 0.9}, forecast.YearRound(year, 1), 1).Levels(1)
	if floor != 79 {
		t.Errorf("the level is %v, want 79", floor)
	}
}

func TestDemandLostBeforeADeliveryByHand(t *testing.T) {
	// 10 a period: 4 in stock lose 6, then 25 arrive and last the two periods until the delivery.
	state := inventory.Snapshot{
		NetStock: 4, OpenOrders: []inventory.OpenOrder{{Quantity: 25, Age: 2}}, Forecast: steady(10, 0, true),
	}.State()
	if lost := forecast.LostBeforeDelivery(state, 3); lost != 6 {
		t.Errorf("%v is lost, want 6", lost)
	}
}

func TestALevelBelowZeroByHand(t *testing.T) {
	// The position is -3, -2 or -1 after a review, so that much and a period's demand of 1 wait.
	item := inventory.Item{Costs: inventory.Costs{Backorder: 1}, Rules: inventory.Rules{PackSize: 3}}
	if e := forecast.NewCover(item, steady(1, 1, true), 1).Expect(-3, -3); math.Abs(e.Cost-3) > 1e-9 || e.OnHand != 0 {
		t.Errorf("got %+v", e)
	}
}

// With exactly 10 a period, a level that is 5 short of a long review period owes 5 at the end of its last period.
func TestAShortageAtTheEndOfALongReviewPeriodCounts(t *testing.T) {
	for _, review := range []float64{7, 30, 91} {
		item := inventory.Item{Costs: inventory.Costs{Holding: 1, Backorder: 99}}
		level := 10*review - 5
		got := forecast.NewCover(item, steady(10, 0, true), review).Expect(level, level)
		onHand := 5 * (review - 1) * (review - 1) / review
		if math.Abs(got.OnHand-onHand) > 1e-6 || math.Abs(got.Cost-onHand-99*5/review) > 1e-6 {
			t.Errorf("every %v periods: %+v, want %v on hand", review, got, onHand)
		}
	}
}

// Erlang's table has a loss of 3.74% for 9 servers under a load of 5, and of 1.84% for 10.
func TestAPacedLevelAgainstErlangsTable(t *testing.T) {
	for target, want := range map[float64]float64{0.962: 9, 0.963: 10, 0.981: 10, 0.982: 11} {
		item := inventory.Item{LeadMean: 99, FillRateTarget: target, Rules: inventory.Rules{LostSales: true}}
		if got := forecast.NewCover(item, steady(0.05, 1, true), 1).Pace(1, 0).Level; got != want {
			t.Errorf("for %v the level is %v, want %v", target, got, want)
		}
	}
}
