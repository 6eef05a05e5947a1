package search

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/restock-sim/restock/core/stats"
)

// A Subject is one simulation to optimize, such as one kind of policy.
type Subject struct {
	Space       Space
	Starts      []Settings // at least one
	Constraints int        // the number of slacks in each sample
	// Simulate returns a sample for each trial. The subjects of a run share random numbers.
	Simulate func(ctx context.Context, trials []Trial) ([]Sample, error)
}

// A Plan says how to search.
type Plan struct {
	Optimizer    Optimizer
	Selector     Selector // nil takes the optimizer's word
	Budget       int      // replications in all; never exceeded
	Replications int      // see Problem
	Seed         int64
}

// An Outcome is the result of Run.
type Outcome struct {
	Winners []Winner // one for each subject that was begun
	Best    int      // the position of the best winner
	Verdict Verdict  // the last selection: among the winners if there are several, or else the finalists
	Used    int      // replications
	// Unfinished means that the context ended first, and the winners are the best so far.
	Unfinished bool
}

// A Winner is the best that was found for one subject.
type Winner struct {
	Settings Settings
	Feasible bool     // false if nothing was found to meet the constraints; this is then the nearest
	Grown    []string // the parameters whose box grew
	OnEdge   []string // those whose best value was still on an open edge when the search had to stop
	Progress []Step
	Proposal Proposal
}

// A Step is the mean objective of the best point so far, after some replications on its subject.
type Step struct {
	Used      int
	Objective float64
}

// A Verdict is a selection and the number of its candidates. With fewer than two candidates there was none to make.
type Verdict struct {
	Selection
	Candidates int
}

// The percentages of the budget that are set aside. What a phase leaves goes to those after it.
const (
	runoffPercent      = 6
	selectionPercent   = 12
	feasibilityPercent = 20
	growthPercent      = 8
)

// maxFinalists bounds a selection; each finalist must also get minPerFinalist replications.
const (
	maxFinalists   = 20
	minPerFinalist = 30
)

// Run optimizes each subject, then selects among the winners.
func Run(ctx context.Context, plan Plan, subjects ...*Subject) (Outcome, error) {
	var outcome Outcome
	var searches []*subjectSearch
	limit := plan.Budget
	if len(subjects) > 1 {
		limit -= plan.Budget * runoffPercent / 100
	}
	var err error
	for i := 0; i < len(subjects) && err == nil; i++ {
		s := newSubjectSearch(plan, subjects[i], &outcome.Used)
		outcome.Verdict, err = s.run(ctx, outcome.Used+(limit-outcome.Used)/(len(subjects)-i))
		if err == nil || s.incumbent.point != nil || i == 0 {
			searches = append(searches, s)
			outcome.Winners = append(outcome.Winners, s.Winner)
		}
	}
	if len(searches) > 1 {
		entries := runoffEntries(searches)
		outcome.Best = entries[0]
		outcome.Verdict = Verdict{}
		if err == nil {
			candidates := make([]candidate, len(entries))
			for i, place := range entries {
				candidates[i] = candidate{searches[place].cache, searches[place].Settings}
			}
			budget := phaseBudget{ctx: ctx, used: &outcome.Used, limit: plan.Budget}
			outcome.Verdict, err = choose(budget, orLeastMean(plan.Selector), runoffBase, candidates)
			outcome.Best = entries[outcome.Verdict.Winner]
		}
	}
	if err != nil && ctx.Err() != nil {
		outcome.Unfinished = true
		outcome.Verdict = Verdict{}
		err = nil
	}
	return outcome, err
}

// runoffEntries returns the positions of the feasible winners, or else of the one nearest to that,
// the best first as far as their searches can tell.
func runoffEntries(searches []*subjectSearch) []int {
	entries := make([]int, len(searches))
	for i := range entries {
		entries[i] = i
	}
	slices.SortStableFunc(entries, func(a, b int) int { return cmp.Compare(searches[a].merit, searches[b].merit) })
	feasible := slices.DeleteFunc(slices.Clone(entries), func(i int) bool { return !searches[i].Feasible })
	if len(feasible) == 0 {
		return entries[:1]
	}
	return feasible
}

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
	for _, e := range candidates {
		number := e.cache.number(e.settings)
		contest.Earlier = append(contest.Earlier, e.cache.seen[number])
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
