package responsesurface

import (
	"cmp"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/optimizers/internal/rank"
)

const (
	leastCount = 3  // replications a point, so that a round can measure its noise
	mostRounds = 40 // of one descent
)

// descend runs rounds until every region has settled, or a share of the budget is gone. All regions
// share each round's replications, so that they can be compared.
func (s *searcher) descend(share float64, tolerance func(level float64) float64) error {
	for range mostRounds {
		var designs [][]search.Point
		count, moving := leastCount, false
		for _, r := range s.regions {
			design := []search.Point{r.centre}
			if !r.settled(tolerance) {
				design, count, moving = r.design(s.stream), max(count, r.count), true
			}
			designs = append(designs, design)
		}
		points := slices.Concat(designs...)
		affordable := s.left(share) / len(points)
		if affordable < 2 || !moving && !slices.ContainsFunc(s.regions, func(r *region) bool { return r.best.Point == nil }) {
			break
		}
		if count = min(count, max(leastCount, affordable/3)); affordable < count+leastCount {
			count = affordable
		}
		rated, err := rank.Rate(s.lab, points, s.take(count), count)
		if err != nil {
			return err
		}
		for i, r := range s.regions {
			r.learn(rated[:len(designs[i])], s.stream)
			rated = rated[len(designs[i]):]
		}
		s.cull()
	}
	return nil
}

// cull sorts the regions, and drops those that have met a better one or cannot catch up with the best.
func (s *searcher) cull() {
	slices.SortStableFunc(s.regions, func(a, b *region) int { return rank.ByMerit(a.best, b.best) })
	leader := s.regions[0].best
	for _, r := range s.regions {
		// Older rounds fade, and all the more after a move that gained much.
		gap := stats.Paired(r.envoy.Sample.Objective, leader.Sample.Objective)
		variance := gap.Variance()
		if r.lagWeight *= 0.7; r.gain > gap.StdErr() {
			r.lagWeight, gap.Count = 0, 1
		}
		r.lagWeight += float64(gap.Count)
		r.lagNoise = math.Sqrt(variance / r.lagWeight)
		r.lag += (gap.Mean-r.lag)*float64(gap.Count)/r.lagWeight - r.gain
	}
	slices.SortStableFunc(s.regions, func(a, b *region) int { return cmp.Compare(a.standing(), b.standing()) })

	var kept []*region
	for _, r := range s.regions {
		met := slices.IndexFunc(kept, func(better *region) bool {
			return !s.apart(r.centre, better.centre, func(axis int) float64 { return max(r.radius(axis), better.radius(axis)) / 2 })
		})
		if met >= 0 {
			kept[met].guessed = kept[met].guessed || r.guessed
		} else if len(kept) == 0 || !r.outrun(leader) {
			kept = append(kept, r)
		}
	}
	s.regions = kept
}

// standing is how far the region has lately been behind each round's leader. The first guess comes
// from knowledge of the problem, so noise alone does not put its region behind.
func (r *region) standing() float64 {
	if !r.best.Sample.Feasible() {
		return r.best.Merit
	}
	if r.guessed {
		return r.lag - 1.5*r.lagNoise
	}
	return r.lag
}

// outrun reports whether the region is behind the leader by more than noise and its own slopes explain.
func (r *region) outrun(leader rank.Rated) bool {
	switch {
	case r.travelling || r.guessed:
		return false
	case !r.best.Sample.Feasible():
		return r.best.Merit > leader.Merit && len(r.history) != 1
	}
	gap := stats.Paired(r.best.Sample.Objective, leader.Sample.Objective)
	return gap.Mean-4*gap.StdErr() > r.spread
}
