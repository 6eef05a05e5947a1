package inventory_test

import (
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/dsl"
)

func moving(d random.Distribution, motion inventory.Motion, periods int) inventory.Model {
	return inventory.Model{
		Demand: inventory.Demand{PerPeriod: &d, Motion: &motion}, LeadTime: constant(2), Periods: periods, Seed: 3,
	}
}

func demandsOf(t *testing.T, model inventory.Model, replication int64) (demands []float64) {
	t.Helper()
	_, events := traced(t, model, minMax(1, 0, 0, 0), replication)
	for _, e := range only(inventory.Demanded, events) {
		demands = append(demands, e.Quantity)
	}
	return demands
}

func TestAutocorrelationKeepsTheDistribution(t *testing.T) {
	if testing.Short() {
		t.Skip("its simulations take seconds")
	}
	for _, d := range []random.Distribution{
		normal(50, 10), normal(1, 2), {Family: random.Poisson, Mean: 0.7}, {Family: random.Gamma, Mean: 5, SD: 4},
		{Family: random.NegativeBinomial, Mean: 5, SD: 5}, {Family: random.Uniform, Min: 2, Max: 9},
		{Family: random.Discrete, Values: []float64{9, 0, 2}, Weights: []float64{1, 5, 3}},
	} {
		for _, phi := range []float64{-0.2, 0.6} {
			x := demandsOf(t, moving(d, inventory.Motion{Autocorrelation: phi}, 40_000), 0)
			wantMean, wantSD := d.Moments()
			mean, sd := stat.MeanStdDev(x, nil)
			lagged := stat.Correlation(x[1:], x[:len(x)-1], nil)
			if math.Abs(mean-wantMean) > 0.04*wantSD || math.Abs(sd/wantSD-1) > 0.03 || math.Abs(lagged-phi) > 0.02 {
				t.Errorf("%+v with %v: mean %v, sd %v, autocorrelation %v", d, phi, mean, sd, lagged)
			}
		}
	}
}

// Period 5 has the mean (μ + 5·trend) · 3. A count keeps its variance over its mean, and any other its sd over it.
func TestASeasonAndATrendMoveTheMoments(t *testing.T) {
	for _, c := range []struct {
		d        random.Distribution
		mean, sd float64
	}{
		{random.Distribution{Family: random.Poisson, Mean: 10}, 60, math.Sqrt(60)},
		{random.Distribution{Family: random.Poisson, Mean: 990}, 3000, math.Sqrt(3000)},
		{random.Distribution{Family: random.NegativeBinomial, Mean: 10, SD: 5}, 60, math.Sqrt(2.5 * 60)},
		{normal(10, 2), 60, 12},
	} {
		model := moving(c.d, inventory.Motion{Season: []float64{0, 1, 3}, Trend: 2}, 6)
		var fifth []float64
		model.Terms = []inventory.Term{term(t, "time == 3 ? demand : 0", 1), term(t, "time == 5 ? 6 * demand : 0", 1)}
		rows, err := simulator(t, model).Run(t.Context(), inventory.Job{Candidate: minMax(1, 0, 0, 0), Count: 1000})
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range rows {
			terms := row[len(row)-2:]
			if terms[0] != 0 {
				t.Fatalf("%+v: a period with the factor 0 has a demand", c.d)
			}
			fifth = append(fifth, terms[1])
		}
		if mean, sd := stat.MeanStdDev(fifth, nil); math.Abs(mean-c.mean) > 0.12*c.sd || math.Abs(sd/c.sd-1) > 0.08 {
			t.Errorf("%+v: mean %v and sd %v, want %v and %v", c.d, mean, sd, c.mean, c.sd)
		}
	}
}

// Lee, Padmanabhan and Whang (1997): under order-up-to with the best forecast over n periods, the orders have
// 1 + 2φ(1−φⁿ)(1−φⁿ⁺¹)/(1−φ) times the variance of the demand.
func TestTheBullwhipRatioOfAutoregressiveDemand(t *testing.T) {
	const phi, n, sd = 0.7, 3, 10
	model := moving(normal(200, sd), inventory.Motion{Autocorrelation: phi}, 5000)
	model.Warmup = 50
	model.Terms = []inventory.Term{term(t, "(ordered - 200)^2", 1), term(t, "net_stock^2", 1)}
	var stated float64
	rows := simulator(t, model)
	rows.Workers = 1
	found, err := rows.Run(t.Context(), inventory.Job{Count: 8, Candidate: deciding(1, 600,
		func(s *inventory.State) float64 {
			stated = s.Forecast().SD(n)
			return max(0, s.Forecast().Mean(n)-s.Position())
		})})
	if err != nil {
		t.Fatal(err)
	}
	var orders, errors float64
	for _, row := range found {
		orders += row[len(row)-2] / 8
		errors += row[len(row)-1] / 8
	}
	want := 1 + 2*phi*(1-math.Pow(phi, n))*(1-math.Pow(phi, n+1))/(1-phi)
	if ratio := orders / (sd * sd); math.Abs(ratio/want-1) > 0.03 {
		t.Errorf("the bullwhip ratio is %v, want %v", ratio, want)
	}
	if math.Abs(math.Sqrt(errors)/stated-1) > 0.02 {
		t.Errorf("the forecast's error is %v, but it states %v", math.Sqrt(errors), stated)
	}
}

func TestAMotionWithoutMeaningIsRefused(t *testing.T) {
	for _, model := range []inventory.Model{
		moving(constant(5), inventory.Motion{Autocorrelation: 0.5}, 9),
		moving(normal(5, 1), inventory.Motion{Autocorrelation: 1}, 9),
		moving(normal(5, 1), inventory.Motion{Season: []float64{}}, 9),
		moving(normal(5, 1), inventory.Motion{Season: []float64{2, -1}}, 9),
		// The lowest correlation of two exponential variables is 1 − π²/6 = −0.645.
		moving(random.Distribution{Family: random.Exponential, Mean: 1}, inventory.Motion{Autocorrelation: -0.66}, 9),
	} {
		if model.Validate() == nil {
			t.Errorf("%+v passes", model.Demand.Motion)
		}
	}
}

func TestOrdersOnTheirWayByHand(t *testing.T) {
	model := replay(3, 4, 4, 4, 4)
	model.InitialOrders = []inventory.InitialOrder{{Quantity: 7, Due: 2}, {Quantity: 5, Due: 0}}
	model.Costs = inventory.Costs{Holding: 1, Backorder: 10, Order: 100}
	var seen [][]inventory.OpenOrder
	row := simulate(t, model, deciding(1, 0, func(s *inventory.State) float64 {
		seen = append(seen, append([]inventory.OpenOrder{}, s.OpenOrders()...))
		return 0
	}), 1)[0]
	// The periods close with 1, −3, 0 and −4.
	want := [][]inventory.OpenOrder{{{Quantity: 7, Age: 1}}, {{Quantity: 7, Age: 2}}, {}, {}}
	if row[inventory.Cost] != 71.0/4 || !reflect.DeepEqual(seen, want) {
		t.Errorf("the cost is %v, and the policy saw %v", row[inventory.Cost], seen)
	}
}

// From 10, with demands of 6, 1, 8 and 2 and a lead time of 1, order-up-to 10 orders 0, 6, 1 and 8 at the net stocks
// 10, 4, 9 and 2. It receives 0, 0, 6 and 1, and closes with 4, 3, 1 and 0.
func TestTermsOfTheTrafficByHand(t *testing.T) {
	for _, c := range []struct {
		term   inventory.Term
		source string
		total  float64
	}{
		{inventory.Term{}, "received", 7},
		{inventory.Term{}, "abs(ordered - previous_ordered)", 6 + 5 + 7},
		{inventory.Term{Every: 2}, "ordered^2", 36 + 81},
		{inventory.Term{}, "peak(on_hand)", 4 * 4},
		{inventory.Term{}, "level - on_hand", 40 - 8},
		{inventory.Term{}, "round(sin(time * 1.5708) + 10 * cos(time * 1.5708)^2)", 20},
		{inventory.Term{PerOrder: true}, "on_hand * quantity", 24 + 9 + 16},
		{inventory.Term{PerOrder: true}, "level - position", 15},
		{inventory.Term{PerOrder: true}, "previous_quantity", 7},
		{inventory.Term{PerOrder: true}, "peak(quantity)", 4 * 8},
	} {
		compiled, err := dsl.CompileOpenTerm(c.term, c.source, nil)
		if err != nil {
			t.Fatal(err)
		}
		model := replay(1, 6, 1, 8, 2)
		model.Terms = []inventory.Term{compiled}
		candidate := minMax(1, 10, 10, 10)
		candidate.Parameters = map[string]float64{"level": 10}
		onKernel, _ := traced(t, model, candidate, 0)
		if got := simulate(t, model, candidate, 1)[0]; got[inventory.Cost] != c.total/4 || onKernel[0] != c.total/4 {
			t.Errorf("%s comes to %v, and on the kernel to %v; want %v", c.source, got[0], onKernel[0], c.total/4)
		}
	}
}

func TestBothSchedulersSeeTheSameTrafficAndMotion(t *testing.T) {
	for seed := range uint64(60) {
		model, candidate := randomCase(seed)
		perOrder, _ := dsl.CompileTerm(inventory.Term{PerOrder: true}, "net_stock + position * previous_quantity", nil)
		model.Terms = []inventory.Term{
			term(t, "received * time + previous_ordered", 1), term(t, "peak(ordered - received)", 2), perOrder,
		}
		if model.Demand.PerPeriod != nil {
			model.Demand.Motion = &inventory.Motion{Season: []float64{1, 2}, Trend: 0.001}
		}
		s := simulator(t, model)
		s.Brief = true
		rows, err := s.Run(t.Context(), inventory.Job{Candidate: candidate, Count: 1})
		onKernel, _ := traced(t, model, candidate, 0)
		if last := len(onKernel) - len(model.Terms); err != nil || !reflect.DeepEqual(rows[0][last:], onKernel[last:]) {
			t.Errorf("seed %d: %v, but on the kernel %v; %v", seed, rows, onKernel, err)
		}
	}
}
