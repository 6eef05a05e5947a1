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

// A Verdict is a selection and its field. With fewer than two candidates there was none to make.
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
	var quests []*quest
	limit := plan.Budget
	if len(subjects) > 1 {
		limit -= plan.Budget * runoffPercent / 100
	}
	var err error
	for i := 0; i < len(subjects) && err == nil; i++ {
		q := newQuest(plan, subjects[i], &outcome.Used)
		outcome.Verdict, err = q.run(ctx, outcome.Used+(limit-outcome.Used)/(len(subjects)-i))
		if err == nil || q.leader.point != nil || i == 0 {
			quests, outcome.Winners = append(quests, q), append(outcome.Winners, q.Winner)
		}
	}
	if len(quests) > 1 {
		field := runoffField(quests)
		outcome.Best, outcome.Verdict = field[0], Verdict{}
		if err == nil {
			entrants := make([]entrant, len(field))
			for i, place := range field {
				entrants[i] = entrant{quests[place].ledger, quests[place].Settings}
			}
			outcome.Verdict, err = choose(allowance{ctx: ctx, used: &outcome.Used, limit: plan.Budget}, orLeastMean(plan.Selector), runoffBase, entrants)
			outcome.Best = field[outcome.Verdict.Winner]
		}
	}
	if err != nil && ctx.Err() != nil {
		outcome.Unfinished, outcome.Verdict, err = true, Verdict{}, nil
	}
	return outcome, err
}

// runoffField returns the positions of the feasible winners, or else of the one nearest to that,
// the best first as far as their searches can tell.
func runoffField(quests []*quest) []int {
	field := make([]int, len(quests))
	for i := range field {
		field[i] = i
	}
	slices.SortStableFunc(field, func(a, b int) int { return cmp.Compare(quests[a].merit, quests[b].merit) })
	feasible := slices.DeleteFunc(slices.Clone(field), func(i int) bool { return !quests[i].Feasible })
	if len(feasible) == 0 {
		return field[:1]
	}
	return feasible
}

// Choose has a selector pick one of some settings of a subject, on a budget of its own. It is for
// candidates that come from elsewhere, such as several runs.
func Choose(ctx context.Context, selector Selector, budget int, subject *Subject, candidates []Settings) (Verdict, error) {
	used := 0
	ledger, entrants := newLedger(subject, &used), make([]entrant, len(candidates))
	for i, settings := range candidates {
		entrants[i] = entrant{ledger, settings}
	}
	return choose(allowance{ctx: ctx, used: &used, limit: budget}, orLeastMean(selector), runoffBase, entrants)
}

// orLeastMean stands in for a missing selector where winners must be compared all the same.
func orLeastMean(selector Selector) Selector {
	if selector != nil {
		return selector
	}
	return func(contest Contest, lab SelectorLab) (Selection, error) {
		draws := make([]Draw, len(contest.Earlier))
		for i := range draws {
			draws[i] = Draw{Candidate: i, Count: min(max(1, lab.Remaining()/len(draws)), 100)}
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

// choose has a selector pick one of the entrants, of which the first is the favourite.
func choose(budget allowance, selector Selector, base int64, entrants []entrant) (Verdict, error) {
	if selector == nil || len(entrants) < 2 {
		return Verdict{}, nil
	}
	var contest Contest
	for _, e := range entrants {
		number := e.ledger.number(e.settings)
		contest.Earlier = append(contest.Earlier, e.ledger.seen[number])
	}
	selection, err := selector(contest, &drawLab{budget, entrants, base, make([]int, len(entrants))})
	if errors.Is(err, ErrBudget) {
		selection, err = Selection{Exhausted: true}, nil
	}
	if err := cmp.Or(err, contest.Check(selection)); err != nil {
		return Verdict{}, err
	}
	return Verdict{selection, len(entrants)}, nil
}
