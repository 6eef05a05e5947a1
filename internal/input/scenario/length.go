package scenario

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/inventory"
)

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

// roundingSlack keeps a whole number with an error in its last digits from being rounded up to the next.
const roundingSlack = 1e-9

// roundUp rounds up to a whole number of two leading digits.
func roundUp(x float64) int {
	unit := math.Pow10(max(0, int(math.Log10(x))-1))
	return int(math.Ceil(x/unit-roundingSlack) * unit)
}
