package responsesurface

import (
	"slices"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/internal/rank"
)

// polish moves from each region's centre to its best neighbour until none is better, all on the same
// replications, and returns the best points seen. On a coarse lattice that finds what a quadratic misses.
func (s *searcher) polish() ([]search.Point, error) {
	constrained := len(s.regions[0].best.Sample.Slack) > 0
	offsets := neighbourhood(len(s.problem.Axes), constrained)
	count := min(s.problem.Replications, s.lab.Remaining()/(len(offsets)*(2+len(s.regions))))
	if count < leastCount {
		return nil, nil
	}
	first := s.reserve(count)
	var best []rank.Rated
	for _, r := range s.regions {
		for centre, moves := r.centre, 0; moves < mostRounds; moves++ {
			rated, err := rank.Sort(s.lab, s.neighbours(centre, offsets), first, count)
			if err != nil {
				return bestPoints(best), err
			}
			best = append(best, rated[:min(len(rated), rank.Finalists)]...)
			if slices.Equal(rated[0].Point, centre) {
				break
			}
			centre = rated[0].Point
		}
	}
	return bestPoints(best), nil
}

func bestPoints(rated []rank.Rated) []search.Point {
	slices.SortStableFunc(rated, rank.ByMerit)
	points := rank.Distinct(rank.Points(rated, len(rated)))
	return points[:min(len(points), rank.Finalists)]
}

func (s *searcher) neighbours(centre search.Point, offsets [][]float64) []search.Point {
	points := make([]search.Point, len(offsets))
	for n, offset := range offsets {
		for i, axis := range s.problem.Axes {
			points[n] = append(points[n], axis.Snap(centre[i]+offset[i]*axis.Grain()))
		}
	}
	return points
}

// neighbourhood returns no move, then the moves along one axis or two. A constraint's boundary is a
// staircase on the lattice, and takes longer moves to follow.
func neighbourhood(dimensions int, constrained bool) [][]float64 {
	moves := []float64{-1, 1}
	if constrained {
		moves = []float64{-1, 1, -2, 2, -3, 3}
	}
	offsets := [][]float64{make([]float64, dimensions)}
	for i := range dimensions {
		for _, a := range moves {
			single := make([]float64, dimensions)
			single[i] = a
			offsets = append(offsets, single)
			for j := range i {
				for _, b := range moves {
					if a*a == 1 || b*b == 1 {
						double := slices.Clone(single)
						double[j] = b
						offsets = append(offsets, double)
					}
				}
			}
		}
	}
	return offsets
}
