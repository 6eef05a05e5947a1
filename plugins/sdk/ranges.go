package sdk

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory"
)

// A Range says where to search for one parameter. It is a guess: the search leaves it if that pays.
type Range struct {
	Name            string
	Min, Start, Max float64
	Step            float64 // values are whole multiples of it; 0 allows any real number
	// Follows names an earlier parameter. Min, Start and Max are then offsets from Slope times its
	// value. With a slope of 1 the range is that of a gap.
	Follows string
	Slope   float64
}

// ReviewRange suggests review periods around the time that an economic order lasts.
func ReviewRange(item inventory.Item) Range {
	cycle := max(item.Cycle(), 1)
	r := Range{
		Name: ReviewPeriodName, Min: 1, Start: math.Round(cycle), Max: math.Ceil(2*cycle + 1 + unseenLead(item)),
		Step: 1,
	}
	if item.Continuous {
		cycle = max(item.Cycle(), item.LeadMean/20, 0.1, customerGap(item))
		r.Step = roundStep(cycle / 10)
		r.Min = max(r.Step, cycle/10)
		r.Start = cycle
		r.Max = 3*cycle + unseenLead(item)
	}
	return r
}

// customerGap is the mean time between two customers.
func customerGap(item inventory.Item) float64 {
	if item.Arrivals.Family == "" {
		return 0
	}
	gap, _ := item.Arrivals.Moments()
	return gap
}

// unseenLead is the lead time if the policy is blind to open orders, which then wants to order rarely.
func unseenLead(item inventory.Item) float64 {
	if item.Rules.DecideOn == inventory.OnPosition {
		return 0
	}
	return item.LeadMean
}

// The chance of not running out that a range is centred on: without a cost for running out, and at the extremes.
const (
	usualService = 0.95
	leastService = 0.05
	mostService  = 0.999
)

// A range of safety stock reaches at least so far to either side of its start.
const (
	reachSDs   = 2.5
	reachSteps = 3
)

// safetyRange suggests the stock to hold beyond the mean demand of the lead time and some more
// periods, around the newsvendor's, if orders come every so many periods.
func safetyRange(name string, item inventory.Item, morePeriods, orderEvery float64) Range {
	_, sd := item.DemandOver(morePeriods)
	costs := item.Costs
	lot := item.DemandMean * orderEvery
	step := QuantityStep(item)
	service := usualService
	if short := costs.Backorder + costs.Shortage/orderEvery; short > 0 {
		service = min(max(short/(short+costs.Holding), leastService), mostService)
	}
	start := distuv.UnitNormal.Quantile(service) * sd
	if costs.Backorder > 0 {
		start -= (1 - service) * lot // the backlog that the economic order quantity plans for
	}
	reach := max(reachSDs*sd, lot/2, reachSteps*step)
	return Range{
		Name: name, Min: start - reach - item.DemandMean*unseenLead(item), Start: start, Max: start + reach, Step: step,
	}
}

func (r Range) shifted(by float64) Range {
	r.Min, r.Start, r.Max = r.Min+by, r.Start+by, r.Max+by
	return r
}

// ReorderRange suggests reorder points for orders of about the economic size.
func ReorderRange(name string, item inventory.Item) Range {
	return safetyRange(name, item, 1, max(item.Cycle(), 1)).shifted(item.DemandMean * item.LeadMean)
}

// OrderUpToRange suggests order-up-to levels that move with the review period.
func OrderUpToRange(name string, item inventory.Item) Range {
	period := ReviewRange(item).Start
	r := safetyRange(name, item, period, period).shifted(item.DemandMean * item.LeadMean)
	r.Follows = ReviewPeriodName
	r.Slope = item.DemandMean
	return r
}

// LotRange suggests order quantities around the economic one.
func LotRange(name string, item inventory.Item) Range {
	step := QuantityStep(item)
	_, sd := item.DemandOver(1)
	lot := max(item.Lot(), step)
	return Range{Name: name, Min: step, Start: lot, Max: max(2*lot+sd, 1.5*item.DemandMean, 4*step), Step: step}
}

// stepsInSD makes a step so small that half of one changes the cost by under a thousandth.
const stepsInSD = 12

// QuantityStep returns the finest difference in stock that is worth searching: one unit where demand
// is whole or large, and otherwise a power of ten well below its spread.
func QuantityStep(item inventory.Item) float64 {
	_, sd := item.DemandOver(1)
	if sd == 0 {
		sd = item.DemandMean
	}
	if item.WholeUnits || sd == 0 {
		return 1
	}
	return min(1, roundStep(sd/stepsInSD))
}

func roundStep(size float64) float64 { return math.Pow10(int(math.Floor(math.Log10(size)))) }
