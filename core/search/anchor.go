package search

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/stats"
)

// An anchor is a point that has been run on many replications. On shared random numbers, a few replications
// measure the difference between neighbours well, but misplace the boundary of a constraint for all of them
// alike. The anchor corrects that: it is a control variate for the slack of every point near it.
type anchor struct {
	ratedPoint
	summaries []stats.Summary // of each constraint's slack
}

// anchoredAt returns the rater with an anchor that has taken a share of the budget, and at most so many
// replications. There is none if the simulation cannot take the point.
func (r rater) anchoredAt(point Point, share float64, most int) (rater, error) {
	r.anchor = nil
	rated, err := r.part(share).affording(1, most).rate(point)
	if err != nil || rated[0].failed() {
		return r, err
	}
	r.anchor = &anchor{ratedPoint: rated[0]}
	for _, slacks := range rated[0].sample.Slack {
		r.anchor.summaries = append(r.anchor.summaries, stats.Summarize(slacks))
	}
	return r, nil
}

// A slackEstimate is a constraint's expected slack, and the margin by which that must exceed 0.
type slackEstimate struct{ mean, margin float64 }

// spare returns the slack beyond the margin.
func (e slackEstimate) spare() float64 { return e.mean - e.margin }

func (e slackEstimate) clearlyMissed() bool { return e.mean+e.margin < -negligibleMiss }

// estimateSlack estimates a constraint's slack from the rater's n replications x of a point. With an anchor a
// on N replications, among them those n, the estimate is x̄ − āₙ + ā. Its variance is
//
//	Var(x − (1 − n/N)·a)/n + (N − n)·Var(a)/N².
//
// Only a proof takes that for its margin. A search takes the anchor's own, the least that a proof will need.
func (r rater) estimateSlack(constraint int, slacks []float64) slackEstimate {
	if r.anchor == nil {
		return slackEstimate{mean: stats.Summarize(slacks).Mean}
	}
	all := r.anchor.summaries[constraint]
	shared := r.anchor.sample.Slack[constraint][:len(slacks)]
	mean := all.Mean + stats.Paired(slacks, shared).Mean
	if !r.proving {
		return slackEstimate{mean, feasibilityMargin(all.StdErr(), all.Count)}
	}
	unshared := 1 - float64(len(slacks))/float64(all.Count)
	own := stats.Summarize(floats.AddScaledTo(make([]float64, len(slacks)), slacks, -unshared, shared))
	// Adding the two margins in squares gives each part of the error its own degrees of freedom.
	return slackEstimate{mean, math.Hypot(
		feasibilityMargin(own.StdErr(), own.Count), feasibilityMargin(math.Sqrt(unshared)*all.StdErr(), all.Count))}
}

func feasibilityMargin(stdErr float64, count int) float64 {
	return stats.StudentQuantile(feasibilityConfidence, max(1, count-1)) * stdErr
}
