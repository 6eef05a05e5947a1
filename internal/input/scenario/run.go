package scenario

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/restock-sim/restock/core/analytic"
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
	trends := func(p inventory.Point) bool { return p.Model.Demand.Motion.Trends() }
	if slices.ContainsFunc(model.StockPoints(), trends) {
		warmup = 0
		if !run.get("periods").given() {
			run.get("periods").fail("is missing; demand with a trend has no long run, so give the horizon")
		}
	}
	model.Warmup = run.get("warmup").whole(warmup, 0, inventory.MaxSteps)
	s.DefaultWarmup = !run.get("warmup").given()
	if replayedLength(model) > model.Warmup {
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
	s.setDefaultStocks()
	if *top.failure == nil {
		// A default warm-up is not recorded: one that is written out is never lengthened.
		s.record("run.periods", int64(model.Periods))
		s.record("run.replications", int64(s.Replications))
		s.record("run.seed", model.Seed)
	}
}

// setDefaultStocks gives a stock to each point that has none, from its item as it is before any trend has moved it.
func (s *Scenario) setDefaultStocks() {
	start := s.Model
	start.Warmup = 0
	start.Periods = 1
	items := start.Items()
	for i, buyer := range start.Buyers() {
		stock := &s.InitialStock
		if s.Points != nil {
			stock = &s.Points[buyer.Point].InitialStock
		}
		*stock = cmp.Or(*stock, strconv.FormatFloat(DefaultStock(items[i]), 'f', -1, 64))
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
	if length := replayedLength(model); length > 0 {
		return length, 0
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

		// The points of a large network average out each other's noise, so its run is shorter, down to a tenth.
		fewPoints, manyPoints = 10, 100
	)
	memory, cycle := memoryOf(model)
	demandGap := 1.0
	if model.Demand.Continuous() {
		demandGap, _ = model.Demand.Arrivals.Moments()
	}
	shortening := float64(min(max(len(model.Points), fewPoints), manyPoints)) / fewPoints
	if len(model.Suppliers) > 0 { // such points are often alike in size, and their search has many policies to try
		shortening = float64(min(len(model.Points), manyPoints/fewPoints))
	}
	length := max(shortestRun, max(runDemands*demandGap, runCycles*cycle)/shortening, runMemories*memory)
	settling := max(warmupDemands*demandGap, warmupMemories*memory)
	return roundUp(min(length, longestRun)), roundUp(min(settling, longestRun))
}

// replayedLength returns that of the longest sequence if every demand is one that is replayed, and otherwise 0.
func replayedLength(model *inventory.Model) (length int) {
	for _, point := range model.StockPoints() {
		demand := point.Model.Demand
		if point.HasCustomers() && (demand.Sequence == nil || demand.Block > 0) {
			return 0
		}
		length = max(length, len(demand.Sequence))
	}
	return length
}

// memoryOf returns the longest time for which a stock point's state depends on its past and that of its suppliers,
// and the longest order cycle.
func memoryOf(model *inventory.Model) (memory, cycle float64) {
	const tail = 3 // nearly every order arrives within so many sd above the mean, and an outage ends in so many means

	// longestCatchUp bounds the periods of a point whose largest order is hardly above its mean demand.
	const longestCatchUp = 1000
	tree := model.Tree()
	buyers := model.Buyers()
	memories := make([]float64, len(tree.Supplier))
	items := model.Items()
	if len(model.Suppliers) > 0 {
		items = analytic.StandIns(model) // their cycles allow for the suppliers' costs
	}
	for i, item := range items {
		own := item.LeadMean + tail*item.LeadSD + item.Cycle()
		if outage := item.Rules.Outage; outage.Start > 0 && outage.End > 0 {
			own += tail / outage.End
		}
		if spare := item.Rules.Largest() - item.DemandMean; spare > 0 {
			own += min(math.Pow(item.DemandSD/spare, 2), longestCatchUp)
		}
		memories[buyers[i].Point] = max(memories[buyers[i].Point], own)
		cycle = max(cycle, item.Cycle())
	}
	for _, point := range slices.Backward(tree.Upstream) {
		longest := 0.0
		for _, source := range tree.Sources[point] {
			longest = max(longest, memories[source])
		}
		memories[point] += longest
	}
	return slices.Max(memories), cycle
}

// roundUp rounds up to a whole number of two leading digits.
func roundUp(x float64) int {
	unit := math.Pow10(max(0, int(math.Log10(x))-1))
	return int(math.Ceil(x/unit-roundingSlack) * unit)
}
