package inventory_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

// together returns one candidate for all of a model's buyers.
func together(candidates ...*inventory.Candidate) *inventory.Candidate {
	first := *candidates[0]
	first.Others = candidates[1:]
	return &first
}

func upTo(level, stock float64) *inventory.Candidate { return minMax(1, level, level, stock) }

func never(stock float64) *inventory.Candidate {
	return deciding(1, stock, func(*inventory.State) float64 { return 0 })
}

func point(name, supplier string, model inventory.Model) inventory.Point {
	return inventory.Point{Name: name, Supplier: supplier, Model: model}
}

// figures returns a row by the paths of its columns.
func figures(model inventory.Model, row inventory.Row) map[string]float64 {
	named := map[string]float64{}
	for i, name := range inventory.Names(model.Columns()) {
		named[name] = row[i]
	}
	return named
}

// stepped runs one replication through a Stepper, as the host does for Decide.
func stepped(t *testing.T, model inventory.Model, c *inventory.Candidate) (inventory.Row, []inventory.Event) {
	t.Helper()
	var events []inventory.Event
	var policies []inventory.Policy
	for _, own := range slices.Insert(slices.Clone(c.Others), 0, c) {
		policies = append(policies, own.NewPolicy())
	}
	run := simulator(t, model).StartStepper(c, 0)
	run.Trace(func(e inventory.Event) { events = append(events, e) })
	for reviews := run.Reviews(); len(reviews) > 0; reviews = run.Reviews() {
		var orders []float64
		for _, review := range reviews {
			orders = append(orders, policies[review.Buyer].Order(review.State))
		}
		run.Answer(orders)
	}
	row, err := run.Result()
	if err != nil {
		t.Fatal(err)
	}
	return row, events
}

// perPeriodCase is randomCase for the kinds of demand that a network takes.
func perPeriodCase(seed uint64) (inventory.Model, *inventory.Candidate) {
	model, candidate := randomCase(seed)
	if model.Demand.Continuous() {
		model.Demand = inventory.Demand{PerPeriod: &random.Distribution{Family: random.Poisson, Mean: 3}}
		if seed%2 == 0 {
			model.Demand.Motion = &inventory.Motion{Season: []float64{1, 2, 0.5}, Autocorrelation: 0.3}
		}
	}
	return model, candidate
}

// randomTrees draws a network with every rule, and a candidate for each of its buyers by name. Without whole units
// there are no ties in an allocation.
func randomTrees(seed uint64, wholeUnits bool) (inventory.Model, map[string]*inventory.Candidate) {
	rng := rand.New(rand.NewPCG(seed, 1))
	network := inventory.Model{Periods: 150, Seed: int64(seed)}
	candidates := map[string]*inventory.Candidate{}
	count := 1 + rng.IntN(9)
	supplies := map[string]bool{}
	for i := range count {
		model, candidate := perPeriodCase(1000*seed + uint64(i))
		if wholeUnits {
			model.Demand = inventory.Demand{PerPeriod: &random.Distribution{Family: random.Poisson, Mean: 3}}
			model.Rules.PackSize = 0
			candidate = minMax(pick(rng, 1.0, 3), 8, float64(8+rng.IntN(20)), 9)
		} else {
			inner := candidate.NewPolicy()
			factor := 1 + rng.Float64()/100
			candidate.NewPolicy = func() inventory.Policy {
				return inventory.PolicyFunc(func(s *inventory.State) float64 { return factor * inner.Order(s) })
			}
			model.Rules.MinOrder *= factor
			model.Rules.PackSize *= factor
		}
		model.Rules.Echelon = model.Rules.DecideOn == inventory.OnPosition && rng.IntN(2) == 0
		model.Rules.Allocation = inventory.Allocation(rng.IntN(2))
		model.Rules.ShelfLife = pick(rng, 0, 0, 1, 4)
		model.Rules.FreshestFirst = pick(rng, true, false)
		model.Rules.Outage = pick(rng, inventory.Outage{}, inventory.Outage{Start: 0.1, End: 0.4})
		model.Rules.LeadTimePerUnit = (seed+uint64(i))%5 == 0
		model.Costs.Waste = 2
		model.Costs.Transit = pick(rng, 0, 0.3)
		name := fmt.Sprint("p", i)
		candidates[name] = candidate
		if rng.IntN(4) == 0 {
			model.Expedite = &inventory.Expedite{LeadTime: pick(rng, constant(0), either(0, 2)), UnitCost: 3}
			candidates[name+".expedite"] = minMax(pick(rng, 1.0, 2), 2, 5, 0)
		}
		supplier := ""
		if i > 0 && rng.IntN(6) > 0 {
			supplier = fmt.Sprint("p", rng.IntN(i))
		}
		supplies[supplier] = true
		network.Points = append(network.Points, point(name, supplier, model))
	}
	for i := range network.Points {
		if supplies[network.Points[i].Name] && rng.IntN(3) > 0 {
			network.Points[i].Model.Demand = inventory.Demand{}
		}
	}
	return network, candidates
}

func inOrderOf(model inventory.Model, byName map[string]*inventory.Candidate) *inventory.Candidate {
	var candidates []*inventory.Candidate
	for _, buyer := range model.Buyers() {
		candidates = append(candidates, byName[buyer.Name])
	}
	return together(candidates...)
}
