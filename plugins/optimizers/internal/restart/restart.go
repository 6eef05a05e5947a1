// Package restart fits gonum's minimizers, which expect an exact function, to a noisy one.
//
// On a fixed set of replications the mean objective is an exact function. Each stage minimizes that
// function, and the next restarts from its result with more replications and a smaller step.
package restart

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/internal/rank"
)

// A Method returns a minimizer over the unit box whose first moves are about a step long.
type Method func(step float64, stream *random.Stream) optimize.Method

const (
	// stageGrowth multiplies the replications from one stage to the next. With three stages, the first has a
	// twenty-fifth of the last one's.
	stageGrowth = 5
	// mostStarts bounds the runs of the first stage, which together take at most the budget over startsDivisor.
	mostStarts    = 5
	startsDivisor = 4
	// outsidePercent is the rise of the merit for each width of the box that a point lies outside it.
	outsidePercent = 1
)

// Search runs the stages. A stage evaluates at most the given number of points an axis.
func Search(
	problem search.Problem, lab search.OptimizerLab, method Method, pointsPerAxis int,
) (search.Proposal, error) {
	stream := random.NewStream(problem.Seed, "restart", 0)
	points := pointsPerAxis * len(problem.Axes)
	s := stage{problem: problem, lab: lab, count: max(1, lab.Remaining()/(stageGrowth*stageGrowth*points))}

	// The first stage starts from the guesses and from random places, to escape a local minimum.
	starts := slices.Clone(problem.Starts)
	for len(starts) < min(mostStarts, lab.Remaining()/(startsDivisor*points*s.count)) {
		starts = append(starts, rank.Anywhere(problem, stream))
	}
	var best []rank.Rated
	firstSteps := []float64{0.25, 0.12, 0.05} // of each stage, as shares of the box
	for _, step := range firstSteps {
		s.rated = nil
		for _, start := range starts {
			err := s.minimize(start, method(step, stream), points)
			if err != nil && !errors.Is(err, search.ErrBudget) {
				return search.Proposal{}, err
			}
		}
		if len(s.rated) == 0 {
			break
		}
		best = s.rated
		slices.SortStableFunc(best, rank.ByMerit)
		starts = rank.Points(best, 1)
		s.count = max(s.count, min(stageGrowth*s.count, lab.Remaining()/points, 2*problem.Replications))
	}
	return search.Proposal{Finalists: rank.Points(best, rank.Finalists)}, nil
}

type stage struct {
	problem search.Problem
	lab     search.OptimizerLab
	count   int
	rated   []rank.Rated
}

func (s *stage) minimize(start search.Point, method optimize.Method, points int) error {
	var failure error
	settings := &optimize.Settings{FuncEvaluations: points, Converger: optimize.NeverTerminate{}}
	// The result and the error are not needed: a method that breaks down has still rated its points.
	_, _ = optimize.Minimize(optimize.Problem{
		Func: func(shares []float64) float64 {
			merit := math.MaxFloat64
			if failure == nil {
				merit, failure = s.merit(shares)
			}
			return merit
		},
		Status: func() (optimize.Status, error) { return optimize.NotTerminated, failure },
	}, s.problem.Shares(start), settings, method)
	return failure
}

// merit rises with the distance outside the box, where it would otherwise be flat.
func (s *stage) merit(shares []float64) (float64, error) {
	point := s.problem.At(shares)
	outside := 0.0
	for _, share := range shares {
		outside += max(0, -share, share-1)
	}
	if math.IsNaN(outside) {
		return math.MaxFloat64, nil
	}
	known := slices.IndexFunc(s.rated, func(r rank.Rated) bool { return slices.Equal(r.Point, point) })
	if known < 0 {
		rated, err := rank.Rate(s.lab, []search.Point{point}, 0, s.count)
		if err != nil {
			return math.MaxFloat64, err
		}
		known = len(s.rated)
		s.rated = append(s.rated, rated[0])
	}
	merit := s.rated[known].Merit
	return merit + math.Abs(merit)*outside*outsidePercent/100, nil
}
