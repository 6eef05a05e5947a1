package scenario

import (
	"math"
	"strconv"

	"github.com/restock-sim/restock/core/inventory"
)

// Limits of the work that one command takes on, in periods and customers.
const (
	maxReplications = 1_000_000
	maxWork         = 1e11 // of one estimate; a search may take ten times that
)

// MaxSearchWork is the most periods and customers that one search may simulate.
const MaxSearchWork = 10 * maxWork

func (s *Scenario) readRun(top field) {
	run, model := top.get("run").section("periods", "warmup", "replications", "seed"), &s.Model
	periods, warmup := DefaultLength(model)
	model.Warmup = run.get("warmup").whole(warmup, 0, inventory.MaxSteps)
	if replayed := model.Demand.Sequence != nil && model.Demand.Block == 0; replayed && model.Warmup < periods {
		periods -= model.Warmup
	}
	model.Periods = run.get("periods").whole(periods, 1, inventory.MaxSteps)

	replications := 100
	if model.Deterministic() {
		replications = 1
	}
	s.Replications = run.get("replications").whole(replications, 1, maxReplications)
	s.replicationsGiven = run.get("replications").given()

	model.Seed = readSeed(run)

	if run.check(model.Validate()); model.Steps(0)*float64(s.Replications) > maxWork {
		run.fail("asks for %.3g periods and customers in all; the limit is %.0e, so lower periods or replications",
			model.Steps(0)*float64(s.Replications), float64(maxWork))
	}
	if s.InitialStock == "" {
		s.InitialStock = strconv.FormatFloat(DefaultStock(model.Item()), 'f', -1, 64)
	}
	if *top.failure == nil {
		s.record("run.periods", int64(model.Periods))
		s.record("run.warmup", int64(model.Warmup))
		s.record("run.replications", int64(s.Replications))
		s.record("run.seed", model.Seed)
	}
}

func readSeed(run field) int64 {
	seed, err := strconv.ParseInt(run.get("seed").textOr("1"), 10, 64)
	if err != nil {
		run.get("seed").fail("is %s; it must be a whole number of up to 18 digits", run.get("seed").describe())
	}
	return seed
}

// RaiseReplications raises the default number of replications. One that the user gave stays.
func (s *Scenario) RaiseReplications(least int) {
	if !s.replicationsGiven && !s.Model.Deterministic() && s.Replications < least {
		s.Replications = least
		s.record("run.replications", int64(least))
	}
}

// DefaultStock is the mean demand of a lead time and one period more. It is the same for every policy,
// so that none starts with an advantage.
func DefaultStock(item inventory.Item) float64 {
	mean, _ := item.DemandOver(1)
	if item.WholeUnits || mean > 100 {
		return math.Ceil(mean - 1e-9)
	}
	return mean
}

// DefaultLength returns a run that holds some hundred order cycles, after a warm-up in which the start
// is forgotten. A sequence is replayed once, from its first period.
func DefaultLength(model *inventory.Model) (periods, warmup int) {
	if model.Demand.Sequence != nil && model.Demand.Block == 0 {
		return len(model.Demand.Sequence), 0
	}
	item := model.Item()
	memory := item.LeadMean + 3*item.LeadSD + item.Cycle()
	length, settling := 10_000.0, 100.0
	if item.Continuous {
		gap, _ := model.Demand.Arrivals.Moments()
		length, settling = max(10, 10_000*gap), 100*gap
	}
	return roundUp(min(max(length, 200*item.Cycle(), 20*memory), 1e6)), roundUp(min(max(settling, 5*memory), 1e6))
}

// roundUp rounds up to a whole number of two leading digits.
func roundUp(x float64) int {
	unit := math.Pow10(max(0, int(math.Log10(x))-1))
	return int(math.Ceil(x/unit-1e-9) * unit)
}
