package search

import (
	"math"
	"slices"
)

// The driver looks beyond the optimizer twice. Before it, a far scan moves the box to where the good
// settings are. After it, a scan through its result looks for a basin that it has missed.

const (
	// A scan's probe gets at most the run's own replications divided by this. Under constraints, where
	// neighbours on the boundary differ by little, it gets more.
	probeDivisor            = 25
	constrainedProbeDivisor = 4
	// rivalShare is how far above the best basin of a far scan another may lie to be searched as well.
	rivalShare = 0.03
	// mostCompared is how many bottoms are compared with the optimizer's choice.
	mostCompared = 3
	// boxMargin is the part of a far basin's distance from the box by which the box grows beyond it.
	boxMargin = 0.25
	// descentsShare is the part of the checks' budget for scanning and descending. The rest judges the results.
	descentsShare    = 0.6
	farDescentsShare = 0.9
	// judgeShare is the part of what is then left that compares the results with the optimizer's choice.
	judgeShare = 0.7
	// profileShare is the most that a profile takes of the checks' budget.
	profileShare = 0.6
)

// looksFar reports whether any scan reaches beyond the box.
func (s *subjectSearch) looksFar() bool {
	return slices.ContainsFunc(s.space.Dimensions, func(d Dimension) bool {
		return d.hasOpenEdge() && s.cache.subject.Scans[d.Name].Reach > 0
	})
}

// probeReplications returns the most replications that a point of a scan gets.
func (s *subjectSearch) probeReplications() int {
	divisor := probeDivisor
	if s.cache.subject.Constraints > 0 {
		divisor = constrainedProbeDivisor
	}
	return max(min(2, s.plan.Replications), s.plan.Replications/divisor)
}

// scanFar puts the best basins of a far scan in front of the starts, and grows the box around them.
func (s *subjectSearch) scanFar(r rater, starts []Point) ([]Point, error) {
	r = r.affording(r.descentCost()*mostSeeds, s.probeReplications())
	rated, err := r.rate(starts...)
	if err != nil {
		return starts, err
	}
	origin := slices.MinFunc(rated, byMerit).point
	if r, err = r.measureSlopes(origin); err != nil {
		return starts, err
	}
	bottoms, _, err := s.basins(r.part(farDescentsShare), origin, nil)
	if err != nil || len(bottoms) == 0 {
		return starts, err
	}
	// Each bottom is on the boundary of the constraints, so the objective alone can rank them.
	rated, err = r.fresh().affording(len(bottoms), s.plan.Replications/constrainedProbeDivisor).rate(bottoms...)
	if err != nil {
		return slices.Concat(bottoms[:1], starts), err
	}
	var found []Point
	for _, bottom := range rated {
		beaten := func(other ratedPoint) bool { return other.clearlyBelow(bottom, rivalShare) }
		if !bottom.failed() && (!slices.ContainsFunc(rated, beaten) || r.slopes != nil && found == nil) {
			found = append(found, bottom.point)
			s.growAround(bottom.point)
		}
	}
	return distinct(slices.Concat(found, starts)), nil
}

func (s *subjectSearch) growAround(point Point) {
	for axis, d := range s.space.Dimensions {
		outside := point[axis] - min(max(point[axis], d.Min), d.Max)
		s.grow(axis, point[axis]+boxMargin*outside)
	}
}

// lookBeyond scans through the best finalist, and puts what is clearly better in front of the finalists.
// It is for a subject without constraints.
func (s *subjectSearch) lookBeyond(r rater, finalists []Point) ([]Point, error) {
	if s.tooNoisyToScan(r, finalists[0]) {
		return finalists, nil
	}
	seeds, err := s.profile(r.part(profileShare), finalists[0])
	if err != nil {
		return finalists, err
	}
	bottoms, ended, err := s.basins(r.part(descentsShare), finalists[0], seeds)
	if err != nil {
		return finalists, err
	}
	contenders := distinct(slices.Concat(finalists[:1], bottoms[:min(len(bottoms), mostCompared)]))
	judge := r.part(judgeShare).fresh().affording(len(contenders), s.plan.Replications)
	if len(contenders) > 1 && judge.count >= min(2, s.plan.Replications) {
		rated, err := judge.rate(contenders...)
		if err != nil {
			return finalists, err
		}
		best := slices.MinFunc(rated, byMerit)
		// The optimizer's choice rests on far more replications than a bottom, so a doubtful gain counts for nothing.
		if best.clearlyBelow(rated[0], 0) {
			finalists = slices.Insert(finalists, 0, best.point)
			s.merit = best.merit
			s.Checks.Improving = !ended && best.clearlyBelow(rated[0], materialGain)
			s.OnEdge = nil
		}
	}
	r = r.affording(cliffCost*len(s.space.Dimensions), descentFactor*s.probeReplications())
	return s.landOnCliffs(r, finalists)
}

// tooNoisyToScan reports whether the budget gives the points of a scan so few replications that it would see
// only noise. They then serve the selector better.
func (s *subjectSearch) tooNoisyToScan(r rater, best Point) bool {
	const mostNoise = 0.05 // the standard error of one point, as a share of the objective
	seen := s.cache.seen[s.cache.number(s.space.Settings(best))]
	if seen.Count < 2 {
		seen = s.cache.seen[s.incumbent.number]
	}
	count := r.affording(mostSeeds*r.descentCost(), math.MaxInt).count
	return !s.looksFar() && math.Sqrt(seen.Variance()/float64(count)) > mostNoise*math.Abs(seen.Mean)
}

const (
	// An optimizer that leaves less than this share of its budget counts as stopped by the budget.
	unspentShare = 0.25
	// It is still improving if its result beats the incumbent that it had after this share of its replications.
	earlierShare = 0.6
)

// An incumbent is a noisy choice among the points of a round, so a small gain over it means nothing. Under
// constraints it also tends to lie well inside their boundary.
const (
	leastLateGain            = 0.01
	leastConstrainedLateGain = 0.05
)

// checkImproving finds out whether an optimizer that has used up its budget was still gaining at the end.
func (s *subjectSearch) checkImproving(r rater, best Point) error {
	if !s.stoppedByBudget || len(s.Progress) == 0 {
		return nil
	}
	from := s.Progress[0].Used
	cutoff := from + int(earlierShare*float64(s.Progress[len(s.Progress)-1].Used-from))
	earlier := s.incumbents[0]
	for i, step := range s.Progress {
		if step.Used <= cutoff {
			earlier = s.incumbents[i]
		}
	}
	const checkShare = 0.2
	r = r.part(checkShare).fresh().affording(2, s.plan.Replications)
	rated, err := r.rate(best, earlier)
	if err == nil {
		lateGain := leastLateGain
		if s.cache.subject.Constraints > 0 {
			lateGain = leastConstrainedLateGain
		}
		s.Checks.Improving = rated[0].clearlyBelow(rated[1], lateGain)
	}
	return err
}

// tryFineSteps descends from the winner on the subject's fine steps, and keeps what is clearly better.
func (s *subjectSearch) tryFineSteps(r rater) error {
	r.checks = nil // these settings are not among those that the search may choose
	r.space.Dimensions = slices.Clone(r.space.Dimensions)
	finer := false
	for i := range r.space.Dimensions {
		d := &r.space.Dimensions[i]
		if fine := s.cache.subject.Scans[d.Name].FineStep; fine > 0 && d.Step > fine {
			// A box of a few of the old steps makes the first moves fractions of one.
			d.Min = d.Snap(s.space.Point(s.Settings)[i])
			d.Max = d.Min + d.Step/2/strideShare
			d.Step = fine
			finer = true
		}
	}
	if !finer || !s.Feasible {
		return nil
	}
	winner := r.space.Point(s.Settings)
	r = r.affording(2*r.descentCost(), descentFactor*s.probeReplications())
	r, err := r.measureSlopes(winner)
	if err != nil {
		return err
	}
	bottom, _, err := r.part(descentsShare).descend(seed{ratedPoint: ratedPoint{point: winner}, axis: noAxis})
	if err != nil || slices.Equal(bottom.point, winner) {
		return err
	}
	rated, err := r.fresh().affording(2, s.plan.Replications).rate(bottom.point, winner)
	if err == nil && rated[0].clearlyBelow(rated[1], flatShare) {
		s.Checks.Finer = r.space.Settings(bottom.point)
	}
	return err
}
