package search

import (
	"context"
)

// A Subject is one simulation to optimize, such as one kind of policy.
type Subject struct {
	Space       Space
	Starts      []Settings // at least one
	Constraints int        // the number of slacks in each sample
	// Simulate returns a sample for each trial. The subjects of a run share random numbers.
	// If it returns a SettingError, the settings at fault lose, and the search goes on.
	Simulate func(ctx context.Context, trials []Trial) ([]Sample, error)
	// Scans has the driver look beyond what the optimizer finds. It need not name every dimension.
	// With nil, the driver looks only beyond an edge that the best point lies on.
	Scans map[string]Scan
	// Complexity orders subjects whose winners tie: the lowest is preferred.
	Complexity int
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
	Feasible bool     // false if all that was found misses the constraints; this is then the nearest
	Grown    []string // the parameters whose box grew
	OnEdge   []string // those whose best value was still on an open edge when the search had to stop
	Progress []Step
	Proposal Proposal
	Checks   Checks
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
	runoffPercent          = 6
	selectionPercent       = 12
	provenSelectionPercent = 6 // under constraints, which leave few finalists
	feasibilityPercent     = 55
	farScanPercent         = 20 // of what the optimizer would have
	defencePercent         = 2  // at most, unless its first round needs more
	growthPercent          = 8  // for a box that must grow, and then for the look beyond the finalists
	profilePercent         = 22 // at most, in place of that, where a profile needs more
	fineStepsPercent       = 4  // at most, of what is left over at the end, for each subject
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
		}
	}
	if len(searches) > 1 && (err == nil || ctx.Err() != nil) {
		err = outcome.runoff(phaseBudget{ctx: ctx, used: &outcome.Used, limit: plan.Budget}, plan.Selector, searches)
	}
	for _, s := range searches {
		if err == nil {
			limit := min(plan.Budget, outcome.Used+plan.Budget*fineStepsPercent/100)
			err = unlessBudget(s.tryFineSteps(s.rater(ctx, feasibilityBase, limit)))
		}
		s.Checks.Failures = len(s.cache.failures.of)
		s.Checks.FirstFailure = s.cache.failures.first
		outcome.Winners = append(outcome.Winners, s.Winner)
	}
	if err != nil && ctx.Err() != nil {
		outcome.Unfinished = true
		outcome.Verdict = Verdict{}
		err = nil
	}
	return outcome, err
}
