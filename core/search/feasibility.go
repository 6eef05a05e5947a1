package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/stats"
)

// feasibilityConfidence is how sure a finalist must be, constraint by constraint, to count as feasible.
const feasibilityConfidence = 0.95

// checkFeasibility returns the finalists that meet the constraints with confidence, the cheapest first, or else
// the one that comes nearest.
//
// An optimizer ends on the boundary of its own sample, so its best point fails about half the time.
// On fresh replications, checkFeasibility therefore also walks from that point along each axis to the cheapest
// place that passes.
func (s *subjectSearch) checkFeasibility(lab *optimizerLab, finalists []Point) ([]Point, error) {
	const trialsPerAxis = 12
	finalists = finalists[:min(len(finalists), 5)]
	count := max(1, lab.Remaining()/(len(finalists)+trialsPerAxis*len(s.space.Dimensions)))
	count = min(count, 20*s.plan.Replications)
	w := walk{lab: lab, count: count, margin: stats.StudentQuantile(feasibilityConfidence, max(1, count-1))}

	var err error
	for i := 0; i < len(finalists) && err == nil; i++ {
		_, err = w.rate(finalists[i])
	}
	if err == nil {
		origins := []ratedPoint{w.rated[0], slices.MinFunc(w.rated, byMerit)}
		for i := 0; i < 2*len(s.space.Dimensions) && err == nil; i++ {
			err = w.along(origins[i/len(s.space.Dimensions)], i%len(s.space.Dimensions))
		}
	}
	if len(w.rated) == 0 {
		s.Feasible = s.merit < infeasible
		return finalists[:1], unlessBudget(err)
	}
	slices.SortStableFunc(w.rated, byMerit)
	s.merit = w.rated[0].merit
	s.Feasible = w.rated[0].merit < infeasible
	secured := []Point{w.rated[0].point}
	for _, r := range w.rated[1:min(len(w.rated), 5)] {
		if r.merit < infeasible {
			secured = append(secured, r.point)
		}
	}
	return secured, unlessBudget(err)
}

type ratedPoint struct {
	point Point
	merit float64
}

func byMerit(a, b ratedPoint) int { return cmp.Compare(a.merit, b.merit) }

// A walk rates points on the same replications, with a margin on each constraint.
type walk struct {
	lab    *optimizerLab
	count  int
	margin float64
	rated  []ratedPoint
}

func (w *walk) rate(point Point) (ratedPoint, error) {
	if i := slices.IndexFunc(w.rated, func(r ratedPoint) bool { return slices.Equal(r.point, point) }); i >= 0 {
		return w.rated[i], nil
	}
	samples, err := w.lab.Ask(Request{Point: point, Count: w.count})
	if err != nil {
		return ratedPoint{}, err
	}
	w.rated = append(w.rated, ratedPoint{point, samples[0].merit(w.margin)})
	return w.rated[len(w.rated)-1], nil
}

// along searches one axis: it doubles its stride while that pays, then halves it down to the grain.
func (w *walk) along(best ratedPoint, axis int) error {
	space := w.lab.space
	grain := space.Dimensions[axis].Grain()
	for _, direction := range []float64{1, -1} {
		for stride, growing := direction*grain, true; math.Abs(stride) >= grain; {
			next, err := w.rate(space.moved(best.point, axis, stride))
			if err != nil {
				return err
			}
			gained := next.merit < best.merit
			if gained {
				best = next
			}
			growing = growing && gained
			if growing {
				stride *= 2
			} else {
				stride /= 2
			}
		}
	}
	return nil
}
