package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/stats"
)

// A rater rates points on one fixed set of replications, on which the mean objective is an exact function.
// The driver's own scans and local searches work through it.
type rater struct {
	budget phaseBudget
	cache  *sampleCache
	space  Space
	first  int64
	count  int
	checks *Checks // where it records the new settings that it rates; may be nil

	// Under constraints:
	slopes  [][]float64 // of each constraint's slack along each axis; see measureSlopes
	anchor  *anchor     // may be nil; if not, the rater's replications are its first
	proving bool        // a point is feasible only if that is proven
}

// A ratedPoint is a point with what a rater has seen of it.
type ratedPoint struct {
	point  Point
	sample Sample          // empty if the simulation cannot take the point
	slacks []slackEstimate // of each constraint
	merit  float64
}

func byMerit(a, b ratedPoint) int { return cmp.Compare(a.merit, b.merit) }

func (p ratedPoint) feasible() bool { return p.merit < infeasible }

func (p ratedPoint) failed() bool { return p.sample.Objective == nil }

func (p ratedPoint) objective() float64 {
	if p.failed() {
		return math.Inf(1)
	}
	return stats.Summarize(p.sample.Objective).Mean
}

// clearlyBelow reports whether the point's objective lies below another's, on the same replications, by
// more than a share of it and more than noise explains.
func (p ratedPoint) clearlyBelow(other ratedPoint, share float64) bool {
	return p.below(other, share, gainConfidence)
}

// below is clearlyBelow at some confidence.
func (p ratedPoint) below(other ratedPoint, share, confidence float64) bool {
	if p.failed() || other.failed() {
		return !p.failed()
	}
	gain := stats.Paired(other.sample.Objective, p.sample.Objective)
	noise := stats.StudentQuantile(confidence, max(1, gain.Count-1)) * gain.StdErr()
	return gain.Mean > max(noise, share*math.Abs(other.objective()))
}

// part returns the rater with a share of the budget that is left.
func (r rater) part(share float64) rater {
	r.budget.limit = *r.budget.used + int(share*float64(r.budget.Remaining()))
	return r
}

// affording returns the rater with as many replications a point as its budget allows for a number of points. That
// is at least one, and no more than most.
func (r rater) affording(points, most int) rater {
	r.count = max(1, min(most, r.mostCount(), r.budget.Remaining()/max(1, points)))
	return r
}

// mostCount returns the most replications a point that the anchor, if there is one, can correct.
func (r rater) mostCount() int {
	if r.anchor == nil {
		return math.MaxInt
	}
	return len(r.anchor.sample.Objective)
}

// fresh returns the rater on replications that have not guided any move.
func (r rater) fresh() rater {
	r.first += freshReplication
	r.anchor = nil
	return r
}

// rate rates the points, in their order. One that has failed ranks last.
func (r rater) rate(points ...Point) ([]ratedPoint, error) {
	trials := make([]Trial, len(points))
	unseen := map[int]Settings{}
	for i, point := range points {
		trials[i] = Trial{r.space.Settings(point), r.first, r.count}
		if number := r.cache.number(trials[i].Settings); r.cache.seen[number].Count == 0 {
			unseen[number] = trials[i].Settings
		}
	}
	samples, err := r.cache.run(r.budget.ctx, r.budget.limit, trials)
	for _, settings := range unseen {
		if err == nil && r.checks != nil {
			r.checks.addProbe(r.space, settings)
		}
	}
	rated := make([]ratedPoint, len(samples))
	for i, sample := range samples {
		rated[i] = ratedPoint{point: points[i], merit: math.Inf(1)}
		if r.cache.failure(trials[i].Settings) == nil {
			rated[i] = r.withMerit(points[i], sample)
		}
	}
	return rated, err
}

func (r rater) withMerit(point Point, sample Sample) ratedPoint {
	rated := ratedPoint{point: point, sample: sample}
	missed := 0.0
	for c, slacks := range sample.Slack {
		slack := r.estimateSlack(c, slacks)
		rated.slacks = append(rated.slacks, slack)
		missed += max(0, -slack.spare())
	}
	rated.merit = meritOf(rated.objective(), missed)
	return rated
}

// bestDifferent returns up to so many of the best points. Of those with the very same objective it keeps one:
// they lie on a plateau, and are one policy in effect.
func bestDifferent(rated []ratedPoint, most int) []ratedPoint {
	rated = slices.SortedStableFunc(slices.Values(rated), byMerit)
	rated = slices.CompactFunc(rated, func(a, b ratedPoint) bool { return a.merit == b.merit })
	return rated[:min(len(rated), most)]
}

func pointsOf(rated []ratedPoint) []Point {
	points := make([]Point, len(rated))
	for i := range rated {
		points[i] = rated[i].point
	}
	return points
}

// distinct returns the points without repeats, in their order.
func distinct(points []Point) (kept []Point) {
	for _, point := range points {
		if !containsPoint(kept, point) {
			kept = append(kept, point)
		}
	}
	return kept
}

func containsPoint(points []Point, point Point) bool {
	return slices.ContainsFunc(points, func(other Point) bool { return slices.Equal(other, point) })
}
