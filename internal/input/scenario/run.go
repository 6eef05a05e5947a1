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

// defaultReplications makes the standard error of an estimate a tenth of the deviation between runs.
const defaultReplications = 100

// roundingSlack keeps a whole number with an error in its last digits from being rounded up to the next.
const roundingSlack = 1e-9

func (s *Scenario) readRun(top field) {
	run := top.get("run").section("periods", "warmup", "replications", "seed")
	model := &s.Model
	periods, warmup := DefaultLength(model)
	if model.Demand.Motion.Trends() {
		warmup = 0
		if !run.get("periods").given() {
			run.get("periods").fail("is missing; demand with a trend has no long run, so give the horizon")
		}
	}
	model.Warmup = run.get("warmup").whole(warmup, 0, inventory.MaxSteps)
	s.DefaultWarmup = !run.get("warmup").given()
	if replayed := model.Demand.Sequence != nil && model.Demand.Block == 0; replayed && model.Warmup < periods {
		periods -= model.Warmup
	}
	model.Periods = run.get("periods").whole(periods, 1, inventory.MaxSteps)

	replications := defaultReplications
	if model.Deterministic() {
		replications = 1
	}
	s.Replications = run.get("replications").whole(replications, 1, maxReplications)
	s.replicationsGiven = run.get("replications").given()

	model.Seed = readSeed(run)

	run.check(model.Validate())
	if work := model.Steps(0) * float64(s.Replications); work > maxWork {
		run.fail("asks for %.3g periods and customers in all; the limit is %.0e, so lower periods or replications",
			work, float64(maxWork))
	}
	if s.InitialStock == "" {
		s.InitialStock = strconv.FormatFloat(DefaultStock(startingItem(*model)), 'f', -1, 64)
	}
	if *top.failure == nil {
		// A default warm-up is not recorded: one that is written out is never lengthened.
		s.record("run.periods", int64(model.Periods))
		s.record("run.replications", int64(s.Replications))
		s.record("run.seed", model.Seed)
	}
}

// startingItem returns the item as it is before any trend has moved it.
func startingItem(model inventory.Model) inventory.Item {
	model.Warmup = 0
	model.Periods = 1
	return model.Item()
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
	const largeStock = 100 // above this, rounding up to a whole unit changes the stock by less than 1%
	mean, _ := item.DemandOver(1)
	if item.WholeUnits || mean > largeStock {
		return math.Ceil(mean - roundingSlack)
	}
	return mean
}

// DefaultLength returns a run that holds some hundred order cycles, after a warm-up in which the start
// is forgotten. A sequence is replayed once, from its first period.
func DefaultLength(model *inventory.Model) (periods, warmup int) {
	if model.Demand.Sequence != nil && model.Demand.Block == 0 {
		return len(model.Demand.Sequence), 0
	}
	const (
		// A run and its warm-up hold at least so many periods or, with continuous demand, customers.
		runDemands    = 10_000.0
		warmupDemands = 100.0
		// They also last at least so many times as long as the stock point's state depends on its past.
		runMemories    = 20
		warmupMemories = 5

		runCycles   = 200 // the fewest order cycles in a run
		shortestRun = 10  // periods, however fast the customers come
		longestRun  = 1e6 // periods, however rare the demand is
		leadTimeSDs = 3   // nearly every order arrives within so many deviations above the mean
	)
	item := model.Item()
	memory := item.LeadMean + leadTimeSDs*item.LeadSD + item.Cycle()
	demandGap := 1.0
	if item.Continuous {
		demandGap, _ = model.Demand.Arrivals.Moments()
	}
	length := max(shortestRun, runDemands*demandGap, runCycles*item.Cycle(), runMemories*memory)
	settling := max(warmupDemands*demandGap, warmupMemories*memory)
	return roundUp(min(length, longestRun)), roundUp(min(settling, longestRun))
}

// roundUp rounds up to a whole number of two leading digits.
func roundUp(x float64) int {
	unit := math.Pow10(max(0, int(math.Log10(x))-1))
	return int(math.Ceil(x/unit-roundingSlack) * unit)
}
