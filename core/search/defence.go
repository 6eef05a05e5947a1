package search

import (
	"slices"

	"github.com/restock-sim/restock/core/stats"
)

// No step drops the best point so far unless a paired comparison says so. An optimizer may end anywhere, so the starts
// defend their place against its choice. A point that no comparison has beaten is held: it reaches the selector, or
// under constraints the proof, whatever comes in front of it.

const (
	// leastDefenceCount is the replications a point of a defence's first round. Each further round doubles them.
	leastDefenceCount = 3
	// favouriteConfidence is how sure a start's lead must be to put it in front. Below certainty that matters only
	// where no selector has the budget to decide, and there the optimizer's choice rests on more replications.
	favouriteConfidence = 0.9
)

// defenceCost returns the replications of a defence's first round, for some starts, an optimizer's choice and its
// incumbent.
func defenceCost(starts []Point) int { return leastDefenceCount * (len(starts) + 2) }

// defend sets the starts against the first finalist, on replications that the optimizer has not seen, until each has
// clearly lost or won or the rater's budget ends. It holds the best of those that are left.
func (s *subjectSearch) defend(r rater, finalists []Point) ([]Point, error) {
	r.checks = nil
	r.first += defenceReplication
	rivals := slices.Concat(finalists[:1], s.starts)
	if s.cache.subject.Scans != nil && s.incumbent.point != nil {
		rivals = append(rivals, s.incumbent.point) // an optimizer may have lost the best that it has seen
	}
	rivals = distinct(rivals)
	isStart := func(p Point) bool { return containsPoint(s.starts, p) && !slices.Equal(p, finalists[0]) }
	var left []ratedPoint
	r = r.affording(len(rivals), leastDefenceCount)
	for len(rivals) > 1 && r.count > 1 {
		rated, err := r.rate(rivals...)
		if unlessBudget(err) != nil {
			return finalists, err
		} else if err != nil {
			break
		}
		left = unbeaten(rated, finalists[0])
		rivals = pointsOf(left)
		if !slices.ContainsFunc(rivals, isStart) || r.count >= s.plan.Replications {
			break
		}
		r.count = min(2*r.count, s.plan.Replications)
	}
	if len(left) > 0 {
		slices.SortStableFunc(left, byMerit)
		rivals = pointsOf(left)
		own := slices.IndexFunc(left, func(p ratedPoint) bool { return slices.Equal(p.point, finalists[0]) })
		if own < 0 || isStart(rivals[0]) && left[0].feasible() && left[0].below(left[own], 0, favouriteConfidence) {
			finalists = slices.Insert(slices.Clone(finalists), 0, rivals[0])
			s.merit = left[0].merit
			s.OnEdge = nil
		}
		if own > 0 && slices.Equal(finalists[0], rivals[0]) {
			s.held = append(s.held, rivals[own])
		}
	}
	if best := slices.IndexFunc(rivals, func(p Point) bool { return containsPoint(s.starts, p) }); best >= 0 {
		s.held = append(s.held, rivals[best])
	}
	return distinct(finalists), nil
}

// unbeaten returns the points that no other has clearly beaten. An optimizer's choice may lie just beyond a
// constraint. Any other loses if it clearly misses one, and wins only if it meets them.
func unbeaten(rated []ratedPoint, choice Point) (left []ratedPoint) {
	for _, p := range rated {
		beats := func(other ratedPoint) bool {
			mayWin := other.feasible() || slices.Equal(other.point, choice) && !other.clearlyInfeasible()
			return mayWin && other.clearlyBelow(p, 0)
		}
		// Where the objectives are the same in every replication, the points are one policy in effect.
		isTwin := func(other ratedPoint) bool {
			return other.merit == p.merit && slices.Equal(other.sample.Objective, p.sample.Objective)
		}
		missed := !slices.Equal(p.point, choice) && p.clearlyInfeasible()
		if !p.failed() && !missed && !slices.ContainsFunc(rated, beats) && !slices.ContainsFunc(left, isTwin) {
			left = append(left, p)
		}
	}
	return left
}

// clearlyInfeasible reports whether the point misses a constraint by more than noise explains.
func (p ratedPoint) clearlyInfeasible() bool {
	return slices.ContainsFunc(p.sample.Slack, func(slacks []float64) bool {
		slack := stats.Summarize(slacks)
		return slackEstimate{slack.Mean, feasibilityMargin(slack.StdErr(), slack.Count)}.clearlyMissed()
	})
}
