package searchspace

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/run/experiment/estimate"
	"github.com/restock-sim/restock/plugins/sdk"
)

const (
	// leastReach is how far a far scan looks at least, in widths of the box.
	leastReach = 4
	// fineSteps is the number of parts into which a step is cut to try fractions.
	fineSteps = 10
	// mostQuantities bounds the order quantities at which the terms are evaluated, to take a few milliseconds.
	mostQuantities = 200_000
	// mostLandmarks is how many of the price breaks among them a scan tries.
	mostLandmarks = 12
)

// scans says how far to look along each dimension. The policy's box comes from formulas for linear costs, so
// under the user's own costs it may miss the optimum by any factor. The scan then reaches as far as a run can
// judge: to orders that last a tenth of it.
func (s *buyerSpace) scans() map[string]search.Scan {
	item := s.Item
	longestCycle := float64(s.setup.Scenario.Model.Periods) / estimate.LeastCycles
	landmarks := append(priceBreaks(s.model.Terms, item, item.DemandMean*longestCycle), lumpSizes(item)...)
	scans := map[string]search.Scan{}
	for _, d := range s.Dimensions {
		width := d.Max - d.Min
		isReview := d.Name == sdk.ReviewPeriodName
		scan := search.Scan{Profile: isReview}
		switch {
		case !s.setup.HasOwnCosts():
		case isReview:
			scan.Reach = max(width, longestCycle)
		default:
			scan.Reach = max(leastReach*width, item.DemandMean*longestCycle)
		}
		if !isReview {
			scan.Landmarks = landmarks
		}
		// Fractions of a step that is a small part of the demand's own sd cannot matter.
		_, demandSD := item.DemandOver(1)
		const finestThatMatters = 0.02
		wholeUnits := d.Step == 1 && !d.UserStep && item.Rules.PackSize == 0 && d.Step > finestThatMatters*demandSD
		if wholeUnits && !isReview && s.parameter(d.Name).Type != sdk.Whole && !s.setup.SettingsOnly {
			scan.FineStep = d.Step / fineSteps
		}
		scans[d.Name] = scan
	}
	return scans
}

// priceBreaks returns the most promising order quantities at which the per-order terms cost less for each unit
// than on either side. It only evaluates the terms, so it works whatever they are made of. The host cannot
// know which parameter sets the size of an order, so a scan tries them on each.
func priceBreaks(terms []inventory.Term, item inventory.Item, largest float64) []float64 {
	step := cmp.Or(item.Rules.PackSize, sdk.QuantityStep(item))
	for largest/step > mostQuantities {
		step *= 10
	}
	charges := orderCharges(terms, item.LeadMean, step, int(largest/step))
	type priceBreak struct{ quantity, cost float64 }
	var breaks []priceBreak
	for i := 1; i+1 < len(charges); i++ {
		// A break is where the charges bend upwards by more than rounding: after a drop, or before a rise.
		const leastBend = 1e-6
		quantity := float64(i+1) * step
		bend := charges[i-1] - 2*charges[i] + charges[i+1]
		perUnit := charges[i] / quantity
		drops := charges[i-1]/(quantity-step) > perUnit
		if drops && bend > leastBend*math.Abs(charges[i]) {
			// The economic order quantity's cost a period serves to rank them.
			cost := (perUnit+item.Costs.Order/quantity)*item.DemandMean + item.Costs.Holding*quantity/2
			breaks = append(breaks, priceBreak{quantity, cost})
		}
	}
	slices.SortStableFunc(breaks, func(a, b priceBreak) int { return cmp.Compare(a.cost, b.cost) })
	var quantities []float64
	for _, found := range breaks[:min(len(breaks), mostLandmarks)] {
		quantities = append(quantities, found.quantity)
	}
	return quantities
}

// lumpSizes returns each large value that demand often takes, and one step more. Whether such a lump sets off an
// order, or fits in one, changes at those quantities, which can make a minimum that is one step wide.
func lumpSizes(item inventory.Item) (sizes []float64) {
	const lumpShare = 0.15 // of all demand, so there are six lumps at most
	demand := item.Demand
	volumes := map[float64]float64{}
	total := 0.0
	for i, value := range demand.Values {
		volume := value
		if demand.Weights != nil {
			volume *= demand.Weights[i]
		}
		volumes[value] += volume
		total += volume
	}
	step := sdk.QuantityStep(item)
	for _, value := range slices.Sorted(maps.Keys(volumes)) {
		if value > step && volumes[value] >= lumpShare*total {
			sizes = append(sizes, value, value+step)
		}
	}
	return sizes
}

// orderCharges returns the sum of the per-order terms for orders of one step, two steps and so on, or nil if
// there are no such terms. It is NaN where a term has no value.
func orderCharges(terms []inventory.Term, leadTime, step float64, count int) (charges []float64) {
	names := inventory.Names(inventory.OrderVariables())
	variables := make([]inventory.Block, len(names)+inventory.MaxTermParameters)
	quantities := &variables[slices.Index(names, "quantity")]
	for i := range quantities {
		variables[slices.Index(names, "lead_time")][i] = leadTime
	}
	for _, term := range terms {
		if !term.PerOrder {
			continue
		}
		if charges == nil {
			charges = make([]float64, count)
		}
		var values inventory.Block
		for from := 0; from < count; from += len(values) {
			for i := range quantities {
				quantities[i] = float64(from+i+1) * step
			}
			term.Formula.EvalBlock(&values, variables)
			for i, value := range values[:min(len(values), count-from)] {
				charges[from+i] += value
			}
		}
	}
	return charges
}
