package search

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/core/stats"
)

const (
	// feasibilityConfidence is the one-sided level of each constraint's test. It is stricter than the 95% that
	// is promised, because the winner is the cheapest of several that have passed.
	feasibilityConfidence = 0.975
	// mostContenders is how many of a scan's probes are rated again, on more replications.
	mostContenders = 16
	// mostProven is how many contenders are followed along the boundary, and then tested.
	mostProven = 3
	// leastComparingCount is the fewest replications on which a search along the boundary follows more than noise.
	leastComparingCount = 4
	// mostAnchorFactor bounds an anchor's replications, in multiples of the run's own.
	mostAnchorFactor = 30
	// doubtfulGain is the share of the objective from which on a cheaper, unproven setting is reported.
	doubtfulGain = 0.01
)

// The steps of the feasibility check, each with its share of what those before it have left.
const (
	slopesShare       = 0.04
	searchAnchorShare = 0.1
	probesShare       = 0.2
	contendersShare   = 0.2
	polishShare       = 0.3
	cliffsShare       = 0.08
	proofAnchorShare  = 0.55
	shortlistShare    = 0.45
)

// checkFeasibility returns the finalists that meet the constraints with confidence, the cheapest first, or
// else the one that comes nearest.
//
// An optimizer ends on the boundary of its own sample, so its best point fails about half the time. The
// driver therefore locates the boundary on many fresh replications, and moves the contenders to it.
func (s *subjectSearch) checkFeasibility(r rater, finalists []Point) ([]Point, error) {
	s.Feasible = s.merit < infeasible // until fresh replications say more
	r, contenders, err := s.searchBoundary(r, finalists)
	if unlessBudget(err) != nil {
		return finalists, err
	}
	r, err = r.fresh().anchoredAt(contenders[0], proofAnchorShare, mostAnchorFactor*s.plan.Replications)
	if err != nil || r.anchor == nil {
		return contenders[:1], err
	}
	contenders, err = r.part(shortlistShare).shortlist(contenders)
	if unlessBudget(err) != nil {
		return contenders, err
	}
	rated, err := r.prove(distinct(slices.Concat(contenders, s.held)))
	best := rated[0]
	s.merit = best.merit
	s.Feasible = !slices.ContainsFunc(best.slacks, slackEstimate.clearlyMissed)
	if !best.feasible() {
		return []Point{best.point}, err
	}
	if count := len(r.anchor.sample.Objective); count > 1 || s.plan.Replications == 1 {
		s.Checks.ProvenOn = count
	}
	s.merit = stats.Summarize(r.anchor.sample.Objective).Mean + excess(best, r.anchor.ratedPoint)
	s.Checks.Unproven = s.cheaperUnproven(rated)
	rated = slices.DeleteFunc(rated, func(p ratedPoint) bool { return !p.feasible() })
	return distinct(pointsOf(rated)), err
}

// searchBoundary looks along the boundary of the constraints for the cheapest points, and returns them the best
// first, with a rater that knows the constraints' slopes. If the budget ends, it returns what it has.
func (s *subjectSearch) searchBoundary(r rater, contenders []Point) (rater, []Point, error) {
	axes := len(s.space.Dimensions)
	measured, err := r.part(slopesShare).affording(2*axes, s.probeReplications()).measureSlopes(contenders[0])
	r.slopes = measured.slopes
	if err != nil || axes == 0 {
		return r, contenders, err
	}
	r, err = r.anchoredAt(contenders[0], searchAnchorShare, mostAnchorFactor*s.plan.Replications)
	if err != nil {
		return r, contenders, err
	}
	probes, err := s.probeBoundary(r.part(probesShare), contenders[0])
	if unlessBudget(err) != nil {
		return r, contenders, err
	}
	// Where the budget is too small for all, the optimizer's choice and the best probes matter most.
	contenders = distinct(slices.Concat(contenders[:1], probes, contenders[1:]))
	comparing := r.part(contendersShare)
	affordable := comparing.budget.Remaining() / (projectionCost * leastComparingCount)
	contenders = contenders[:min(len(contenders), max(mostProven, affordable))]
	rated, err := comparing.affording(projectionCost*len(contenders), s.plan.Replications).project(unmoved(contenders))
	if err != nil {
		return r, contenders, err
	}
	contenders, err = s.polish(r.part(polishShare), bestDifferent(rated, mostContenders/2))
	if err == nil && s.scansFar() {
		r := r.part(cliffsShare).affording(cliffCost*axes, s.probeReplications())
		contenders, err = s.landOnCliffs(r, contenders)
	}
	return r, contenders, err
}

// probeBoundary scans the boundary through a point, and returns the probes that deserve a second look: the
// landmarks, the best of each basin, and the best of the others.
func (s *subjectSearch) probeBoundary(r rater, origin Point) ([]Point, error) {
	if s.cache.subject.Scans == nil {
		return nil, nil
	}
	seeds, probes, err := s.scan(r, origin, s.probeReplications())
	if err != nil {
		return nil, err
	}
	var points []Point
	for _, probe := range probes {
		if s.isLandmark(probe.point, origin) && !probes[0].clearlyBelow(probe, rivalShare) {
			points = append(points, probe.point)
		}
	}
	for _, seed := range slices.Concat(seeds[1:min(len(seeds), 1+mostSeeds)], s.limitSeeds(origin)) {
		points = append(points, seed.point)
	}
	return append(points, pointsOf(bestDifferent(probes, mostContenders))...), nil
}

// isLandmark reports whether a point has left the origin for a landmark of some axis.
func (s *subjectSearch) isLandmark(point, origin Point) bool {
	for axis, d := range s.space.Dimensions {
		if point[axis] != origin[axis] && slices.Contains(s.cache.subject.Scans[d.Name].Landmarks, point[axis]) {
			return true
		}
	}
	return false
}

// polish descends along the boundary from as many of the contenders as it can afford. It returns all of them
// after that, the best first.
func (s *subjectSearch) polish(r rater, contenders []ratedPoint) ([]Point, error) {
	cost := r.descentCost() / 2 // they start near the bottom
	descents := min(len(contenders), mostProven, max(1, r.budget.Remaining()/(cost*leastComparingCount)))
	r = r.affording(descents*cost, s.plan.Replications)
	r.count = max(r.count, min(leastComparingCount, s.plan.Replications, r.mostCount()))
	var bottoms []ratedPoint
	for i, from := range contenders[:descents] {
		part := r.part(1 / float64(descents-i))
		bottom, _, err := part.descend(seed{ratedPoint: from, axis: noAxis, nearBottom: true})
		if err != nil {
			return pointsOf(contenders), err
		}
		bottoms = append(bottoms, bottom)
	}
	s.Checks.Basins += descents - 1
	return distinct(pointsOf(slices.Concat(bestDifferent(bottoms, descents), contenders))), nil
}

// shortlist returns the contenders to prove. The boundary is now known better than it was when they were
// ranked, so it ranks them again, if it can afford to.
func (r rater) shortlist(contenders []Point) ([]Point, error) {
	first := contenders[:min(len(contenders), mostProven)]
	r = r.affording(projectionCost*len(contenders), r.mostCount())
	if len(contenders) <= mostProven || r.count < min(4*leastComparingCount, r.mostCount()) {
		return first, nil
	}
	rated, err := r.project(unmoved(contenders))
	if err != nil {
		return first, err
	}
	return pointsOf(bestDifferent(rated, mostProven)), nil
}

// prove takes the contenders to the boundary of what the rest of the budget can prove. It returns the anchor
// and every point on the way, the best first.
func (r rater) prove(contenders []Point) ([]ratedPoint, error) {
	r = r.affording(projectionCost*(len(contenders)+1), r.mostCount())
	r.count = max(r.count, min(2, r.mostCount()))
	r.proving = true
	rated, err := r.rate(r.anchor.point) // its replications are free, should the budget end on the way
	if err != nil {
		return []ratedPoint{r.anchor.ratedPoint}, unlessBudget(err)
	}
	follow := func(moves []move) error {
		paths, err := r.pathsToBoundary(moves)
		rated = slices.DeleteFunc(append(rated, slices.Concat(paths...)...), ratedPoint.failed)
		slices.SortStableFunc(rated, byMerit)
		return err
	}
	err = follow(unmoved(contenders))
	// A step of the axis that a projection prefers may be large. Another axis can use what it leaves to spare.
	for c := 0; c < len(r.slopes) && err == nil; c++ {
		preferred := r.repairAxis(rated[0], c, noAxis)
		err = follow([]move{{rated[0].point, preferred}, {contenders[0], preferred}})
	}
	return rated, unlessBudget(err)
}

func unmoved(points []Point) []move {
	moves := make([]move, len(points))
	for i, point := range points {
		moves[i] = move{point, noAxis}
	}
	return moves
}

// excess returns by how much a point's objective exceeds another's, on the replications that both have.
func excess(p, other ratedPoint) float64 {
	shared := min(len(p.sample.Objective), len(other.sample.Objective))
	return stats.Paired(p.sample.Objective[:shared], other.sample.Objective[:shared]).Mean
}

// cheaperUnproven returns the cheapest of the rated points that is much cheaper than the first, and whose
// means meet the constraints, or nil.
func (s *subjectSearch) cheaperUnproven(rated []ratedPoint) (settings Settings) {
	greatestGain := doubtfulGain * math.Abs(rated[0].objective())
	for _, other := range rated[1:] {
		missed := slices.ContainsFunc(other.slacks, func(slack slackEstimate) bool { return slack.mean < 0 })
		if gain := excess(rated[0], other); gain > greatestGain && !missed {
			greatestGain = gain
			settings = s.space.Settings(other.point)
		}
	}
	return settings
}
