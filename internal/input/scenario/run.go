package scenario

import (
	"cmp"
	"math"
	"slices"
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
	s.DefaultPeriods = !run.get("periods").given()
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
		*stock = cmp.Or(*stock, strconv.FormatFloat(defaultStock(items[i]), 'f', -1, 64))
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

// defaultStock is the mean demand of a lead time and one period more. It is the same for every policy,
// so that none starts with an advantage.
func defaultStock(item inventory.Item) float64 {
	const largeStock = 100 // above this, rounding up to a whole unit changes the stock by less than 1%
	mean, _ := item.DemandOver(1)
	if item.WholeUnits || mean > largeStock {
		return math.Ceil(mean - roundingSlack)
	}
	return mean
}
