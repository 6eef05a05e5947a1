package search

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/restock-sim/restock/core/stats"
)

// Choose has a selector pick one of some settings of a subject, on a budget of its own. It is for
// candidates that come from elsewhere, such as several runs.
func Choose(
	ctx context.Context, selector Selector, budget int, subject *Subject, candidates []Settings,
) (Verdict, error) {
	used := 0
	cache := newSampleCache(subject, &used)
	entries := make([]candidate, len(candidates))
	for i, settings := range candidates {
		entries[i] = candidate{cache, settings}
	}
	return choose(phaseBudget{ctx: ctx, used: &used, limit: budget}, orLeastMean(selector), runoffBase, entries)
}

// leastMeanReplications is the most that a candidate gets in a comparison without a selector. It is the
// usual size of an estimate.
const leastMeanReplications = 100

// orLeastMean stands in for a missing selector where winners must be compared all the same.
func orLeastMean(selector Selector) Selector {
	if selector != nil {
		return selector
	}
	return func(contest Contest, lab SelectorLab) (Selection, error) {
		draws := make([]Draw, len(contest.Earlier))
		for i := range draws {
			draws[i] = Draw{Candidate: i, Count: min(max(1, lab.Remaining()/len(draws)), leastMeanReplications)}
		}
		samples, err := lab.Ask(draws...)
		var selection Selection
		for i, sample := range samples {
			if stats.Paired(sample, samples[selection.Winner]).Mean < 0 {
				selection.Winner = i
			}
		}
		return selection, err
	}
}

// choose has a selector pick one of the candidates, of which the first is the favourite.
func choose(budget phaseBudget, selector Selector, base int64, candidates []candidate) (Verdict, error) {
	if selector == nil || len(candidates) < 2 {
		return Verdict{}, nil
	}
	var contest Contest
	for _, c := range candidates {
		number := c.cache.number(c.settings)
		contest.Earlier = append(contest.Earlier, c.cache.seen[number])
	}
	selection, err := selector(contest, &selectorLab{budget, candidates, base, make([]int, len(candidates))})
	if errors.Is(err, ErrBudget) {
		selection = Selection{Exhausted: true}
		err = nil
	}
	if err := cmp.Or(err, contest.Check(selection)); err != nil {
		return Verdict{}, err
	}
	return Verdict{selection, len(candidates)}, nil
}

// maxFinalists bounds a selection; each finalist must also get minPerFinalist replications.
const (
	maxFinalists   = 20
	minPerFinalist = 30
)

// selectAmong has the selector name the winner. It fails if every finalist has.
func (s *subjectSearch) selectAmong(budget phaseBudget, finalists []Point) (Verdict, error) {
	var candidates []candidate
	seen := map[string]bool{}
	most := min(maxFinalists, max(2, budget.Remaining()/minPerFinalist))
	protected := len(distinct(slices.Concat(finalists[:1], s.held)))
	for _, finalist := range s.withoutFailed(slices.Concat(finalists[:1], s.held, finalists[1:])) {
		if settings := s.space.Settings(finalist); !seen[key(settings)] && len(candidates) < max(most, protected) {
			seen[key(settings)] = true
			candidates = append(candidates, candidate{s.cache, settings})
		}
	}
	if len(candidates) == 0 {
		return Verdict{}, s.cache.failure(s.Settings)
	}
	verdict, err := choose(budget, s.plan.Selector, selectionBase, candidates)
	s.Settings = candidates[verdict.Winner].settings
	return verdict, err
}
