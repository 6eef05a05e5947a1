package forecasts

import (
	"maps"
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/result"
)

// This file turns the evidence for seasons into indices, and pools that of many items.

// priorUnits is the demand at which an item's own index counts as much as the pooled one. At that size, chance alone
// moves a count by less than half.
const priorUnits = 5

// indices turns evidence into indices, each moved towards a prior one, which is 1 if none are given. The prior never
// outweighs the evidence, so that an item that is counted in large units keeps a season of its own.
func indices(tallies []tally, priors []float64) []float64 {
	indices := make([]float64, len(tallies))
	for period, t := range tallies {
		indices[period] = 1
		if priors != nil {
			indices[period] = priors[period]
		}
		if t.base > 0 {
			weight := min(priorUnits, t.base)
			indices[period] = max(leastIndex, (t.demand+weight*indices[period])/(t.base+weight))
		}
	}
	return indices
}

// A pooledTally is the evidence of several items, with what shows how far they agree.
type pooledTally struct {
	tally
	squares, squaredWeights float64
}

// addTo counts an item into a pool's evidence. An item weighs as the root of its size, so that neither the few
// large items nor the many noisy ones decide alone.
func addTo(pooled []pooledTally, own []tally) {
	for period, t := range own {
		if t.base > 0 {
			weight := 1 / math.Sqrt(t.base)
			pooled[period].demand += weight * t.demand
			pooled[period].base += weight * t.base
			pooled[period].squares += weight * t.demand * t.demand / t.base
			pooled[period].squaredWeights += t.base
		}
	}
}

// agreed returns a pool's evidence. In a single cycle, one item's stop or rise looks like a season. So an index that
// rests on one is kept only as far as it lies beyond the standard error that the items' differences give it.
func (c *cycle) agreed(pooled []pooledTally) []tally {
	tallies := make([]tally, len(pooled))
	for period, t := range pooled {
		tallies[period] = t.tally
		if period >= 2*c.periods || t.base == 0 || t.demand == t.base {
			continue
		}
		index := t.demand / t.base
		if share := t.squaredWeights / (t.base * t.base); share < 1-result.RoundingError { // of one over the items
			variance := max(0, t.squares/t.base-index*index) * share / (1 - share)
			tallies[period].demand = t.base * (1 + (index-1)*max(0, 1-variance/math.Pow(index-1, 2)))
		}
	}
	return tallies
}

// fewestInGroup is the number of items that give a group seasons of its own.
const fewestInGroup = 3

// learnIndices returns the seasonal indices of the whole sample, and of each group that is large enough.
func learnIndices(calendar Calendar, sample []*adjusted) map[string][][]float64 {
	sizes := map[string]int{}
	for _, series := range sample {
		sizes[series.Group]++
	}
	maps.DeleteFunc(sizes, func(group string, size int) bool {
		return group == "" || size < fewestInGroup || size == len(sample)
	})
	groups := append([]string{""}, slices.Sorted(maps.Keys(sizes))...)

	learnt := map[string][][]float64{}
	for c, cycle := range calendar.cycles() {
		pooled := map[string][]pooledTally{}
		for _, group := range groups {
			pooled[group] = make([]pooledTally, cycle.span(len(sample[0].Demand)))
		}
		for _, series := range sample {
			own := cycle.tallies(series)
			addTo(pooled[""], own)
			if sizes[series.Group] > 0 {
				addTo(pooled[series.Group], own)
			}
		}
		learnt[""] = append(learnt[""], indices(cycle.agreed(pooled[""]), nil))
		for _, group := range groups[1:] {
			learnt[group] = append(learnt[group], indices(cycle.agreed(pooled[group]), learnt[""][c]))
		}
	}
	return learnt
}
