package search

import (
	"cmp"
	"context"
	"slices"
)

// The first phase of a subject's search runs the optimizer, and runs it again on a larger box for as long as its
// best point lies on an edge that is only a guess.

// leastFarScan is the number of replications for each axis that pays for a coarse far scan and one descent. Up to
// half of a small budget goes to that.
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
	if s.scansFar() {
		s.Checks.Unscanned = true
		share := max(budget*farScanPercent/100, min(budget/2, leastFarScan*len(starts[0])))
		var err error
		starts, err = s.scanFar(s.rater(ctx, searchBase, s.usedBefore+share), starts)
		if unlessBudget(err) != nil {
			return nil, err
		}
	}
	s.starts = distinct(starts)
	firstLimit := limit // of the optimizer's first run
	if slices.ContainsFunc(s.space.Dimensions, Dimension.hasOpenEdge) || s.cache.subject.Scans != nil {
		firstLimit -= budget * growthPercent / 100
	}
	if s.cache.subject.Constraints == 0 && len(s.profileStarts(starts[0])) > fewProfileValues {
		// A small budget must still pay for a profile, on one replication a point, and for what follows it.
		firstLimit = min(firstLimit, limit-min(2*s.profileCost(starts[0]), budget*profilePercent/100))
	}
	lab := s.lab(ctx, firstLimit)
	offered := lab.Remaining()
	finalists, err := s.searchBox(lab, starts)
	if err == nil && s.cache.failures.inVain() > 0 {
		finalists, err = s.rescue(ctx, firstLimit)
	}
	s.stoppedByBudget = float64(lab.Remaining()) < unspentShare*float64(offered)
	for growths := 0; err == nil && len(s.OnEdge) > 0 && growths < maxGrowths; growths++ {
		var improved bool
		finalists, improved, err = s.searchOutwards(s.lab(ctx, limit), finalists)
		if !improved {
			break
		}
	}
	return finalists, unlessBudget(err)
}

// tryOnly observes the one point of a space that has no dimension, so that it can enter a runoff.
func (s *subjectSearch) tryOnly(lab *optimizerLab, point Point) error {
	_, err := lab.Ask(Request{Point: point, Count: max(1, min(s.plan.Replications, lab.Remaining()))})
	return unlessBudget(err)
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
	finalists := s.orIncumbent(s.withoutFailed(proposal.Finalists), starts)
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

// searchOutwards strides outwards from the best point for as long as that pays, doubling the stride,
// and runs the optimizer on the box that takes in the way. It reports whether that was a gain.
func (s *subjectSearch) searchOutwards(lab *optimizerLab, finalists []Point) (_ []Point, improved bool, err error) {
	const (
		countDivisor   = 100 // a point on the way outwards takes at most a hundredth of the budget
		reserveDivisor = 3   // the optimizer leaves a third, to judge its result and to grow the box again
	)
	count := max(1, min(s.plan.Replications, lab.Remaining()/countDivisor))
	better := func(a, b Point) (bool, error) {
		samples, err := lab.Ask(Request{a, 0, count}, Request{b, 0, count})
		return err == nil && samples[0].Merit() < samples[1].Merit(), err
	}
	start := finalists[0]
	for i, d := range s.space.Dimensions {
		for stride := d.openEdge(start[i]) * (d.Max - d.Min); stride != 0; stride *= 2 {
			further := s.space.moved(start, i, stride)
			s.grow(i, further[i])
			pays, err := better(further, start)
			if err != nil {
				return finalists, false, err
			}
			if !pays {
				break
			}
			start = further
		}
	}
	proposal := s.Proposal
	found, err := s.searchBox(s.lab(lab.ctx, lab.limit-lab.Remaining()/reserveDivisor), []Point{start})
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
