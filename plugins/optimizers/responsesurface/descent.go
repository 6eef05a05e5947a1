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
	// gapMemory is the weight that a region's earlier gaps to the leader keep from one round to the next.
	gapMemory = 0.7
	// firstStartCredit is the standard errors by which the first start's region may trail and still rank first.
	firstStartCredit = 1.5
	// clearGap is the standard errors that make a gap real. It is large because a round has few replications.
	clearGap = 4
)

// descend runs rounds until every region has settled, or a share of the budget is gone. All regions
// share each round's replications, so that they can be compared.
func (s *searcher) descend(share float64, tolerance func(level float64) float64) error {
	for range mostRounds {
		var designs [][]search.Point
		count := leastCount
		moving := false
		for _, r := range s.regions {
			design := []search.Point{r.centre}
			if !r.settled(tolerance) {
				design = r.design(s.stream)
				count = max(count, r.count)
				moving = true
			}
			designs = append(designs, design)
		}
		points := slices.Concat(designs...)
		affordable := s.left(share) / len(points)
		unrated := slices.ContainsFunc(s.regions, func(r *region) bool { return r.best.Point == nil })
		if affordable < 2 || !moving && !unrated {
			break
		}
		// A round takes at most a third of what is left, or all of it if too little would remain for another.
		count = min(count, max(leastCount, affordable/3))
		if affordable < count+leastCount {
			count = affordable
		}
		rated, err := rank.Rate(s.lab, points, s.reserve(count), count)
		if err != nil {
			return err
		}
		for i, r := range s.regions {
			r.update(rated[:len(designs[i])], s.stream)
			rated = rated[len(designs[i]):]
		}
		s.prune()
	}
	return nil
}

// prune sorts the regions, and drops those that have met a better one or cannot catch up with the best.
func (s *searcher) prune() {
	slices.SortStableFunc(s.regions, func(a, b *region) int { return rank.ByMerit(a.best, b.best) })
	leader := s.regions[0].best
	for _, r := range s.regions {
		// Older rounds count for less, and for nothing after a move that gained more than the noise.
		gap := stats.Paired(r.representative.Sample.Objective, leader.Sample.Objective)
		variance := gap.Variance()
		r.gapWeight *= gapMemory
		if r.gain > gap.StdErr() {
			r.gapWeight = 0
			gap.Count = 1
		}
		r.gapWeight += float64(gap.Count)
		r.gapNoise = math.Sqrt(variance / r.gapWeight)
		r.gap += (gap.Mean-r.gap)*float64(gap.Count)/r.gapWeight - r.gain
	}
	slices.SortStableFunc(s.regions, func(a, b *region) int { return cmp.Compare(a.rankingGap(), b.rankingGap()) })

	var kept []*region
	for _, r := range s.regions {
		met := slices.IndexFunc(kept, func(better *region) bool {
			return !s.apart(r.centre, better.centre, func(axis int) float64 {
				return max(r.radius(axis), better.radius(axis)) / 2
			})
		})
		if met >= 0 {
			kept[met].fromFirstStart = kept[met].fromFirstStart || r.fromFirstStart
		} else if len(kept) == 0 || !r.dominated(leader) {
			kept = append(kept, r)
		}
	}
	s.regions = kept
}

// rankingGap is how far the region has lately been behind each round's leader. The first guess comes
// from knowledge of the problem, so noise alone does not put its region behind.
func (r *region) rankingGap() float64 {
	if !r.best.Sample.Feasible() {
		return r.best.Merit
	}
	if r.fromFirstStart {
		return r.gap - firstStartCredit*r.gapNoise
	}
	return r.gap
}

// dominated reports whether the region is behind the leader by more than noise and its own slopes explain.
func (r *region) dominated(leader rank.Rated) bool {
	switch {
	case r.advancing || r.fromFirstStart:
		return false
	case !r.best.Sample.Feasible():
		return r.best.Merit > leader.Merit && len(r.history) != 1
	}
	gap := stats.Paired(r.best.Sample.Objective, leader.Sample.Objective)
	return gap.Mean-clearGap*gap.StdErr() > r.objectiveSD
}
