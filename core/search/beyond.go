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
	// comparisonShare is the part of what is then left that compares the results with the optimizer's choice.
	comparisonShare = 0.7
	// profileShare is the most that a profile takes of the checks' budget.
	profileShare = 0.6
)

// scansFar reports whether any scan reaches beyond the box.
func (s *subjectSearch) scansFar() bool {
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

// scanBeyond scans through the best finalist, and puts what is clearly better in front of the finalists.
// It is for a subject without constraints.
func (s *subjectSearch) scanBeyond(r rater, finalists []Point) ([]Point, error) {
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
	comparing := r.part(comparisonShare).fresh().affording(len(contenders), s.plan.Replications)
	if len(contenders) > 1 && comparing.count >= min(2, s.plan.Replications) {
		rated, err := comparing.rate(contenders...)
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
	return !s.scansFar() && math.Sqrt(seen.Variance()/float64(count)) > mostNoise*math.Abs(seen.Mean)
}
