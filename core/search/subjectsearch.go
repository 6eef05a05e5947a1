package search

import (
	"context"
	"math"
	"slices"
)

// A subjectSearch is the search on one subject: optimize, look beyond the result, prove the constraints, select.
type subjectSearch struct {
	Winner
	plan       Plan
	space      Space
	cache      *sampleCache
	incumbent  incumbent
	usedBefore int
	merit      float64 // the winner's, as far as the search can tell

	starts          []Point // with those of a far scan
	held            []Point // those that were the best so far, and that no comparison has beaten
	incumbents      []Point // at each step of the progress
	stoppedByBudget bool    // the optimizer has used up its budget
}

func newSubjectSearch(plan Plan, subject *Subject, used *int) *subjectSearch {
	space := Space{slices.Clone(subject.Space.Dimensions), subject.Space.Fixed}
	for i := range space.Dimensions {
		if d := &space.Dimensions[i]; d.Floor == 0 && d.Ceiling == 0 {
			d.Floor, d.Ceiling = d.Min, d.Max
		}
	}
	return &subjectSearch{
		plan: plan, space: space, cache: newSampleCache(subject, used), usedBefore: *used, merit: math.Inf(1),
	}
}

func (s *subjectSearch) lab(ctx context.Context, limit int) *optimizerLab {
	return &optimizerLab{phaseBudget{ctx: ctx, used: s.cache.used, limit: limit}, s}
}

func (s *subjectSearch) rater(ctx context.Context, base int64, limit int) rater {
	budget := phaseBudget{ctx: ctx, used: s.cache.used, limit: limit}
	return rater{budget: budget, cache: s.cache, space: s.space, first: base, count: 1, checks: &s.Checks}
}

// run leaves a Winner behind even if it fails: the best so far.
func (s *subjectSearch) run(ctx context.Context, limit int) (Verdict, error) {
	subject := s.cache.subject
	budget := limit - s.usedBefore
	selectionFrom := limit
	switch {
	case s.plan.Selector == nil:
	case subject.Constraints > 0:
		selectionFrom -= budget * provenSelectionPercent / 100
	default:
		selectionFrom -= budget * selectionPercent / 100
	}
	var starts []Point
	for _, start := range subject.Starts {
		starts = append(starts, s.space.Point(start))
	}
	feasibilityFrom := selectionFrom
	if subject.Constraints > 0 {
		feasibilityFrom -= budget * feasibilityPercent / 100
	}
	defence := min(max(defenceCost(starts), budget*defencePercent/100), budget*selectionPercent/100)
	if !slices.ContainsFunc(s.space.Dimensions, func(d Dimension) bool { return !d.UserStep }) {
		defence = 0 // the budget may be just what a grid of the user's steps takes, and the starts lie on that
	}

	s.Feasible = true
	finalists, err := s.optimize(ctx, feasibilityFrom-defence, starts)
	if err != nil || len(finalists) == 0 {
		finalists = s.orIncumbent(nil, starts)
	}
	if s.incumbent.point != nil {
		s.merit = s.incumbent.sample.Merit()
	}
	if err == nil {
		defenceLimit := *s.cache.used + max(defenceCost(s.starts), defence)
		finalists, err = s.defend(s.rater(ctx, feasibilityBase, min(limit, defenceLimit)), finalists)
	}
	if err == nil {
		finalists, err = s.check(s.rater(ctx, feasibilityBase, selectionFrom), finalists)
	}
	s.Settings = s.space.Settings(finalists[0])
	if err != nil {
		return Verdict{}, err
	}
	return s.selectAmong(phaseBudget{ctx: ctx, used: s.cache.used, limit: limit}, finalists)
}

// check looks beyond the optimizer's finalists, and returns those that go to the selector.
func (s *subjectSearch) check(r rater, finalists []Point) ([]Point, error) {
	subject := s.cache.subject
	scans := subject.Scans != nil && len(s.space.Dimensions) > 0
	var err error
	if scans {
		err = unlessBudget(s.checkImproving(r, finalists[0]))
	}
	switch {
	case err != nil:
	case subject.Constraints > 0:
		finalists, err = s.checkFeasibility(r, finalists)
		s.held = nil // they have stood trial with the others, and only what is proven may be selected
	case scans:
		finalists, err = s.scanBeyond(r, finalists)
	}
	return finalists, unlessBudget(err)
}
