package search

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/stats"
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
	if s.plan.Selector != nil {
		selectionFrom -= budget * selectionPercent / 100
	}
	if s.plan.Selector != nil && subject.Constraints > 0 {
		selectionFrom = limit - budget*provenSelectionPercent/100
	}
	feasibilityFrom := selectionFrom
	if subject.Constraints > 0 {
		feasibilityFrom -= budget * feasibilityPercent / 100
	}
	var starts []Point
	for _, start := range subject.Starts {
		starts = append(starts, s.space.Point(start))
	}

	s.Feasible = true
	finalists, err := s.optimize(ctx, feasibilityFrom, starts)
	if err != nil {
		finalists = s.orIncumbent(nil, starts)
	}
	if s.incumbent.point != nil {
		s.merit = s.incumbent.sample.Merit()
	}
	if err == nil {
		finalists, err = s.check(s.rater(ctx, feasibilityBase, selectionFrom), finalists)
	}
	s.Settings = s.space.Settings(finalists[0])
	if err != nil {
		return Verdict{}, err
	}

	var candidates []candidate
	seen := map[string]bool{}
	most := min(maxFinalists, max(2, (limit-*s.cache.used)/minPerFinalist))
	for _, finalist := range finalists {
		if settings := s.space.Settings(finalist); !seen[key(settings)] && len(candidates) < most {
			seen[key(settings)] = true
			candidates = append(candidates, candidate{s.cache, settings})
		}
	}
	selectionBudget := phaseBudget{ctx: ctx, used: s.cache.used, limit: limit}
	verdict, err := choose(selectionBudget, s.plan.Selector, selectionBase, candidates)
	s.Settings = candidates[verdict.Winner].settings
	return verdict, err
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
	case scans:
		finalists, err = s.lookBeyond(r, finalists)
	}
	return finalists, unlessBudget(err)
}

func (s *subjectSearch) orIncumbent(finalists, starts []Point) []Point {
	switch {
	case len(finalists) > 0:
		return finalists
	case s.incumbent.point != nil:
		return []Point{s.incumbent.point}
	}
	return starts[:1]
}

// leastFarScan is the replications for each axis that pay for a coarse far scan and one descent. A small budget
// gives up to half of itself for that.
const leastFarScan = 60

// maxGrowths bounds the searches of a grown box.
const maxGrowths = 5

// optimize returns at least one finalist. While the best lies on an open edge, it grows the box and
// searches again.
func (s *subjectSearch) optimize(ctx context.Context, limit int, starts []Point) ([]Point, error) {
	if len(s.space.Dimensions) == 0 {
		return starts[:1], s.tryOnly(s.lab(ctx, limit), starts[0])
	}
	budget := limit - s.usedBefore
	if s.looksFar() {
		s.Checks.Unscanned = true
		share := max(budget*farScanPercent/100, min(budget/2, leastFarScan*len(starts[0])))
		var err error
		starts, err = s.scanFar(s.rater(ctx, searchBase, s.usedBefore+share), starts)
		if unlessBudget(err) != nil {
			return nil, err
		}
	}
	first := limit
	open := func(d Dimension) bool { return d.openEdge(d.Min) != 0 || d.openEdge(d.Max) != 0 }
	if slices.ContainsFunc(s.space.Dimensions, open) || s.cache.subject.Scans != nil {
		first -= budget * growthPercent / 100
	}
	if s.cache.subject.Constraints == 0 && len(s.profileStarts(starts[0])) > fewProfileValues {
		// A small budget must still pay for a profile, on one replication a point, and for what follows it.
		first = min(first, limit-min(2*s.profileCost(starts[0]), budget*profilePercent/100))
	}
	lab := s.lab(ctx, first)
	offered := lab.Remaining()
	finalists, err := s.searchBox(lab, starts)
	s.stoppedByBudget = float64(lab.Remaining()) < unspentShare*float64(offered)
	for growths := 0; err == nil && len(s.OnEdge) > 0 && growths < maxGrowths; growths++ {
		var improved bool
		finalists, improved, err = s.searchBeyond(s.lab(ctx, limit), finalists)
		if !improved {
			break
		}
	}
	if unlessBudget(err) == nil && len(finalists) > 0 {
		finalists, err = s.noWorseThanStarts(s.lab(ctx, limit), finalists, starts)
	}
	return finalists, unlessBudget(err)
}

// clearLead is the number of standard errors by which a start must lead the optimizer's result to replace
// it. The number is large because the comparison may rest on as few as three replications.
const clearLead = 8

// noWorseThanStarts puts a start in front of the finalists if it is clearly better than the first of
// them, as it can be when an optimizer has had too little to work with. It spends only what is left.
func (s *subjectSearch) noWorseThanStarts(lab *optimizerLab, finalists, starts []Point) ([]Point, error) {
	count := min(max(3, s.plan.Replications/10), lab.Remaining()/(1+len(starts)))
	if count < 2 || slices.ContainsFunc(s.space.Dimensions, func(d Dimension) bool { return d.UserStep }) {
		return finalists, nil
	}
	for i := range starts {
		samples, err := lab.Ask(Request{starts[i], 0, count}, Request{finalists[0], 0, count})
		if err != nil {
			return finalists, err
		}
		gap := stats.Paired(samples[0].Objective, samples[1].Objective)
		if samples[0].Feasible() && gap.Mean < -clearLead*gap.StdErr() {
			finalists = slices.Insert(finalists, 0, starts[i])
		}
	}
	return finalists, nil
}

// tryOnly observes the one point of a space that has no dimension, so that it can enter a runoff.
func (s *subjectSearch) tryOnly(lab *optimizerLab, point Point) error {
	_, err := lab.Ask(Request{Point: point, Count: max(1, min(s.plan.Replications, lab.Remaining()))})
	return unlessBudget(err)
}

func unlessBudget(err error) error {
	if errors.Is(err, ErrBudget) {
		return nil
	}
	return err
}

// searchBox runs the optimizer once.
func (s *subjectSearch) searchBox(lab *optimizerLab, starts []Point) ([]Point, error) {
	for i := range s.space.Dimensions {
		for _, start := range starts {
			s.space.Dimensions[i].include(start[i])
		}
	}
	problem := Problem{s.space.axes(), starts, s.plan.Replications, s.plan.Seed}
	proposal, err := s.plan.Optimizer(problem, lab)
	if err := cmp.Or(unlessBudget(err), problem.Check(proposal.Finalists...)); err != nil {
		return nil, err
	}
	for i, finalist := range proposal.Finalists {
		proposal.Finalists[i] = s.space.snap(finalist)
	}
	finalists := s.orIncumbent(proposal.Finalists, starts)
	s.Proposal = proposal
	s.OnEdge = nil
	for i, d := range s.space.Dimensions {
		if d.openEdge(finalists[0][i]) != 0 {
			s.OnEdge = append(s.OnEdge, d.Name)
		}
		s.grow(i, finalists[0][i]) // an optimizer may have left the box by itself
	}
	return finalists, nil
}

func (s *subjectSearch) grow(axis int, to float64) {
	if d := &s.space.Dimensions[axis]; d.include(to) && !slices.Contains(s.Grown, d.Name) {
		s.Grown = append(s.Grown, d.Name)
	}
}

// searchBeyond strides outwards from the best point for as long as that pays, doubling the stride,
// and runs the optimizer on the box that takes in the way. It reports whether that was a gain.
func (s *subjectSearch) searchBeyond(lab *optimizerLab, finalists []Point) (_ []Point, improved bool, err error) {
	count := max(1, min(s.plan.Replications, lab.Remaining()/100))
	better := func(a, b Point) (bool, error) {
		samples, err := lab.Ask(Request{a, 0, count}, Request{b, 0, count})
		return err == nil && samples[0].Merit() < samples[1].Merit(), err
	}
	start := finalists[0]
	for i, d := range s.space.Dimensions {
		for stride := d.openEdge(start[i]) * (d.Max - d.Min); stride != 0; stride *= 2 {
			further := s.space.moved(start, i, stride)
			s.grow(i, further[i])
			if pays, err := better(further, start); err != nil {
				return finalists, false, err
			} else if !pays {
				break
			}
			start = further
		}
	}
	proposal := s.Proposal
	found, err := s.searchBox(s.lab(lab.ctx, lab.limit-lab.Remaining()/3), []Point{start})
	if err != nil {
		return finalists, false, err
	}
	improved, err = better(found[0], finalists[0])
	if improved {
		return slices.Concat(found, finalists[:1]), true, nil
	}
	if err == nil {
		s.OnEdge = nil // the search has looked beyond it, and found nothing better
	}
	s.Proposal = proposal
	return slices.Concat(finalists[:1], found[:1], finalists[1:]), false, err
}
