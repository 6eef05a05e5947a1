package search

import (
	"slices"
)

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
