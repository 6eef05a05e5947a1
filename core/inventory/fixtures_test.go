package inventory_test

import (
	"errors"
	"math"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/dsl"
)

func constant(value float64) random.Distribution {
	return random.Distribution{Family: random.Constant, Value: value}
}

func normal(mean, sd float64) random.Distribution {
	return random.Distribution{Family: random.Normal, Mean: mean, SD: sd}
}

func either(values ...float64) random.Distribution {
	return random.Distribution{Family: random.Discrete, Values: values}
}

func poissonCustomers(rate float64) inventory.Demand {
	return inventory.Demand{
		Arrivals: &random.Distribution{Family: random.Exponential, Mean: 1 / rate}, Size: new(constant(1)),
	}
}

// replay is a model that runs once through the given demands.
func replay(leadTime float64, demands ...float64) inventory.Model {
	return inventory.Model{
		Demand: inventory.Demand{Sequence: demands}, LeadTime: constant(leadTime), Periods: len(demands),
	}
}

func paperItem() inventory.Model {
	return inventory.Model{
		Demand: inventory.Demand{PerPeriod: new(normal(220, 28))}, LeadTime: normal(5, 1),
		Costs:   inventory.Costs{Order: 3, Review: 0.1, Holding: 0.062, Backorder: 0.29},
		Periods: 10_000, Warmup: 100, Seed: 1,
	}
}

type minMaxPolicy struct{ low, high float64 }

func (p *minMaxPolicy) Order(state *inventory.State) float64 {
	if state.AtOrBelow(p.low) {
		return p.high - state.Level()
	}
	return 0
}

func minMax(reviewPeriod, low, high, stock float64) *inventory.Candidate {
	return &inventory.Candidate{
		NewPolicy:    func() inventory.Policy { return &minMaxPolicy{low, high} },
		ReviewPeriod: reviewPeriod, InitialStock: stock,
	}
}

func deciding(reviewPeriod, stock float64, order inventory.PolicyFunc) *inventory.Candidate {
	return &inventory.Candidate{
		NewPolicy: func() inventory.Policy { return order }, ReviewPeriod: reviewPeriod, InitialStock: stock,
	}
}

type formula func(variables []float64) float64

func (f formula) Uses(string) bool        { return true }
func (f formula) Explain([]float64) error { return errors.New("explained") }

func (f formula) EvalBlock(values *inventory.Block, variables []inventory.Block) {
	one := make([]float64, len(variables))
	for i := range values {
		for v := range one {
			one[v] = variables[v][i]
		}
		values[i] = f(one)
	}
}

func term(t testing.TB, source string, every int) inventory.Term {
	t.Helper()
	made, err := dsl.CompileTerm(inventory.Term{Name: "rent", Every: every}, source, nil)
	if err != nil {
		t.Fatal(err)
	}
	return made
}

func orderTerm(t testing.TB, source string) inventory.Term {
	t.Helper()
	made, err := dsl.CompileTerm(inventory.Term{Name: "freight", PerOrder: true}, source, nil)
	if err != nil {
		t.Fatal(err)
	}
	return made
}

func periodVariable(name string) formula {
	for i, variable := range inventory.PeriodVariables() {
		if variable.Name == name {
			return func(variables []float64) float64 { return variables[i] }
		}
	}
	panic(name)
}

func simulator(t testing.TB, model inventory.Model) *inventory.Simulator {
	t.Helper()
	s, err := inventory.NewSimulator(model)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func simulate(t testing.TB, model inventory.Model, c *inventory.Candidate, count int) []inventory.Row {
	t.Helper()
	rows, err := simulator(t, model).Run(t.Context(), inventory.Job{Candidate: c, Count: count})
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// traced runs one replication on the event kernel.
func traced(t *testing.T, model inventory.Model, c *inventory.Candidate, number int64) (inventory.Row,
	[]inventory.Event) {
	t.Helper()
	var events []inventory.Event
	replication := simulator(t, model).Start(c, number)
	policy := c.NewPolicy()
	replication.Trace(func(e inventory.Event) { events = append(events, e) })
	row, err := replication.Finish(policy)
	if err != nil {
		t.Fatal(err)
	}
	return row, events
}

func only(kind inventory.EventKind, events []inventory.Event) (kept []inventory.Event) {
	for _, e := range events {
		if e.Kind == kind {
			kept = append(kept, e)
		}
	}
	return kept
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*(1+math.Abs(b)) }
