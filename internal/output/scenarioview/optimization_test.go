package scenarioview

import (
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/internal/output/render/rendertest"
	"github.com/restock-sim/restock/internal/result"
)

func around(mean, half float64) stats.Estimate {
	return stats.Estimate{Mean: mean, StdErr: half / 2, CI95: [2]float64{mean - half, mean + half}}
}

// simulated returns an order-up-to policy with a cost, from 100 replications.
func simulated(label string, level, cost float64) *result.Simulation {
	s := &result.Simulation{
		Label: label, Policy: result.Policy{Name: "order-up-to"}, Cost: around(cost, 0.25),
		Objective: around(cost, 0.25),
		Run:       result.Run{Periods: 10_000, Warmup: 100, Replications: 100, Seed: 7},
	}
	s.Policy.Params.Add("order_up_to", level)
	s.Terms.Add("holding", around(cost/4, 0.5))
	s.Metrics.Add("fill_rate", around(0.95, 0.002))
	return s
}

func TestASimulationSaysHowItWasRun(t *testing.T) {
	s := simulated("", 30, 20)
	rendertest.WantWords(t, Simulation(s), "table", "cost a period 20.00 ± 0.25", "holding 5.00 ± 0.50 25.0%",
		"from 100 replications of 10,000 periods after a warm-up of 100, seed 7.")
	rendertest.WantWords(t, Simulation(s), "csv", "order-up-to,order-up-to,30,20,0.125,19.75,20.25")
	s.Run.ExtraWarmup = 98
	rendertest.WantWords(t, Simulation(s), "table", "a warm-up of 100 to 198")
	s.Run.Periods = 1
	rendertest.WantWords(t, Simulation(s), "table", "of 1 period after")
}

func TestAnOptimizationsHeadingTellsItsStanding(t *testing.T) {
	best := simulated("", 30, 20)
	found := &result.Optimization{
		Best: best, Feasible: true, Optimizer: "grid", ReplicationsUsed: 1500, Budget: 2000,
		Selection: result.Selection{Selector: "none", Guarantee: "No promise."}, Notes: []string{"It looked further."},
		Ranking: []result.Ranked{
			{Simulation: best, Feasible: true}, {Simulation: simulated("rival", 25, 21), Difference: around(1, 0.1)},
		},
	}
	rendertest.WantWords(t, Optimization(found), "table", "Best policy: order-up-to",
		"How sure No promise. It looked further.",
		"rival 21.00 +1.00 ± 0.10 95.0% order_up_to 25 (not feasible)", "grid used 1,500 of 2,000 replications.")
	found.Feasible = false
	rendertest.WantWords(t, Optimization(found), "table", "No feasible policy was found.")
	found.Unfinished = true
	rendertest.WantWords(t, Optimization(found), "table", "UNFINISHED.")
}

func TestAComparisonClaimsNoConfidenceWhereNothingIsRandom(t *testing.T) {
	policies := []*result.Simulation{simulated("dear", 40, 22), simulated("cheap", 30, 20)}
	comparison := &result.Comparison{
		Policies: policies, Correction: "none", Clusters: [][]string{{"dear"}, {"cheap"}},
		Pairs:  []result.Pair{{First: "dear", Second: "cheap", Difference: around(2, 0), Sign: result.Above}},
		Matrix: [][]result.Sign{{result.Itself, result.Above}, {result.Below, result.Itself}},
	}
	rendertest.WantWords(t, Comparison(comparison), "table", "Best: cheap", "is significant", "tested at 95%")
	for _, policy := range policies {
		policy.Run.Deterministic = true
	}
	text := rendertest.Written(t, Comparison(comparison), "table")
	if strings.Contains(text, "95% ") || strings.Contains(text, "significant") || !strings.Contains(text, "exact") {
		t.Errorf("with nothing random:\n%s", text)
	}
}

func TestAFormulaWithoutASolutionGivesItsReason(t *testing.T) {
	view := Heuristics(&result.Heuristics{Heuristics: []result.Heuristic{
		{Name: "A", Reason: "it needs a holding cost"},
		{Name: "B", Simulation: simulated("B", 30, 20), Predicted: &result.Predicted{Cost: 18}},
	}})
	rendertest.WantWords(t, view, "table", "Best formula: B", "A none: it needs a holding cost",
		"B 18.00 20.00 ± 0.25 95.0% S 30")
}

func TestAStudySetsThePrintedCostBesideItsOwn(t *testing.T) {
	winner := simulated("searched", 30, 20)
	study := &result.Study{
		Best: winner, Winners: &result.Comparison{Policies: []*result.Simulation{winner}},
		Searches:  []result.Searches{{Policy: "order-up-to", Winner: winner, Results: []*result.Simulation{winner}}},
		Published: []result.Published{{Simulation: simulated("paper", 40, 22), PrintedCost: new(20.0)}},
	}
	rendertest.WantWords(t, Study(study), "table", "Best of the study: searched", "paper 20.00 22.00 ± 0.25 10.0%")
	rendertest.WantWords(t, Study(study), "csv", "published,paper,order-up-to,40,22")
}
