package search

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/stats"
)

// runoff selects among the winners of the searches. If the context has ended, it only ranks them.
func (o *Outcome) runoff(budget phaseBudget, selector Selector, searches []*subjectSearch) error {
	entries := runoffEntries(searches)
	o.Best = entries[0]
	o.Verdict = Verdict{}
	if err := budget.ctx.Err(); err != nil {
		return err
	}
	candidates := make([]candidate, len(entries))
	for i, place := range entries {
		candidates[i] = candidate{searches[place].cache, searches[place].Settings}
	}
	var err error
	o.Verdict, err = choose(budget, orLeastMean(selector), runoffBase, candidates)
	if err == nil {
		o.Verdict.Winner, err = simplestOfTied(budget, candidates, o.Verdict)
	}
	o.Best = entries[o.Verdict.Winner]
	return err
}

// runoffEntries returns the positions of the winners that are proven feasible, or else of those that may be
// feasible, or else of the nearest one. The best comes first, as far as their searches can tell.
func runoffEntries(searches []*subjectSearch) []int {
	entries := make([]int, len(searches))
	for i := range entries {
		entries[i] = i
	}
	slices.SortStableFunc(entries, func(a, b int) int { return cmp.Compare(searches[a].merit, searches[b].merit) })
	feasible := slices.DeleteFunc(slices.Clone(entries), func(i int) bool { return !searches[i].Feasible })
	proven := slices.DeleteFunc(slices.Clone(feasible), func(i int) bool {
		return searches[i].cache.subject.Constraints > 0 && searches[i].Checks.ProvenOn == 0
	})
	switch {
	case len(proven) > 0:
		return proven
	case len(feasible) > 0:
		return feasible
	}
	return entries[:1]
}

// tieConfidence is how sure it must be that a simpler candidate is within the indifference of each other one.
// It is so near 1 that the selector's guarantee carries over.
const tieConfidence = 0.999

// simplestOfTied returns the simplest candidate that ties with the selected one: it trails by less than half
// the indifference, and is surely within the indifference of every candidate.
func simplestOfTied(budget phaseBudget, candidates []candidate, verdict Verdict) (int, error) {
	complexity := func(i int) int { return candidates[i].cache.subject.Complexity }
	choice := verdict.Winner
	simpler := func(c candidate) bool { return c.cache.subject.Complexity < complexity(choice) }
	if !slices.ContainsFunc(candidates, simpler) {
		return choice, nil
	}
	// The replications that the selector has drawn are free, so a spent budget still pays for some.
	const leastCount = 2 // fewer give no interval
	count := leastMeanReplications
	samples, err := sharedSamples(budget, candidates, count)
	for errors.Is(err, ErrBudget) && count/2 >= leastCount {
		count /= 2
		samples, err = sharedSamples(budget, candidates, count)
	}
	if err != nil {
		return choice, unlessBudget(err)
	}
	selected := samples[verdict.Winner]
	indifference := cmp.Or(verdict.Indifference, materialGain*math.Abs(stats.Summarize(selected).Mean))
	for i, sample := range samples {
		mayTrail := func(other []float64) bool {
			return stats.Paired(sample, other).Interval(2*tieConfidence - 1)[1] > indifference
		}
		near := stats.Paired(sample, selected).Mean <= indifference/2
		if complexity(i) < complexity(choice) && near && !slices.ContainsFunc(samples, mayTrail) {
			choice = i
		}
	}
	return choice, nil
}

// sharedSamples returns each candidate's objective in the runoff's first replications.
func sharedSamples(budget phaseBudget, candidates []candidate, count int) ([][]float64, error) {
	samples := make([][]float64, len(candidates))
	for i, c := range candidates {
		found, err := c.cache.run(budget.ctx, budget.limit, []Trial{{c.settings, runoffBase, count}})
		if err != nil {
			return nil, err
		}
		samples[i] = found[0].Objective
	}
	return samples, nil
}
