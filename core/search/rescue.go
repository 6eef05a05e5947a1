package search

import (
	"context"
	"slices"

	"github.com/restock-sim/restock/core/random"
)

// Among failures an optimizer sees no way to go. It is stopped once it has met so many and nothing else, and starts
// again from the best of so many points all over the box. If those all fail too, the fault lies elsewhere.
const (
	mostFailuresInVain = 10
	rescuePoints       = 30
)

// inVain returns how many settings have failed, if none has run, and otherwise 0.
func (f *failures) inVain() int {
	if f.worst != nil {
		return 0
	}
	return len(f.of)
}

// rescue runs the optimizer again from a point that does not fail, or returns the first failure.
func (s *subjectSearch) rescue(ctx context.Context, limit int) ([]Point, error) {
	r := s.rater(ctx, searchBase, limit)
	r.checks = nil
	stream := random.NewStream(s.plan.Seed, "rescue", 0)
	points := make([]Point, min(rescuePoints, r.budget.Remaining()))
	for i := range points {
		shares := make([]float64, len(s.space.Dimensions))
		for axis := range shares {
			shares[axis] = stream.Float64()
		}
		points[i] = Problem{Axes: s.space.axes()}.At(shares)
	}
	rated, err := r.rate(points...)
	if err != nil {
		return nil, err
	}
	rated = slices.DeleteFunc(rated, ratedPoint.failed)
	if len(rated) == 0 {
		return nil, s.cache.failures.first
	}
	s.starts = pointsOf(bestDifferent(rated, 1))
	return s.searchBox(s.lab(ctx, limit), s.starts)
}
