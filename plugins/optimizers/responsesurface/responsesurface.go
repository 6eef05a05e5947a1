// Package responsesurface is the default optimizer. It works in four phases:
//
//  1. Explore: rate points spread over the box, and keep the best of each separate basin.
//  2. Compare: descend in all basins side by side, dropping those that fall behind, and try the
//     neighbouring values of parameters that have only a few, such as a review period.
//  3. Refine: descend further in those that are left.
//  4. Polish: where the noise allows, step from neighbour to neighbour on the lattice.
//
// A descent fits a quadratic to the differences between points within shared random numbers, and
// moves a trust region to its minimum. Every round uses new replications and the fit pools the
// rounds, so the result rests on many more replications than any one point is given.
//
// With more than five parameters it descends in one basin only, with a parabola along each axis.
package responsesurface

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/internal/rank"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Optimizer describes response-surface.
func Optimizer() sdk.Optimizer {
	return sdk.Optimizer{
		Name:    "response-surface",
		Summary: "a survey of the box, then quadratic fits in each promising basin; it uses replications best",
		Options: []sdk.Parameter{
			{
				Name: "tolerance", Meaning: "stop where the objective varies by less than this", Type: sdk.Amount,
				Min: new(0.0), Default: "0.01%",
			},
			{
				Name: "basins", Meaning: "the most basins to descend in; fewer if the budget is small", Type: sdk.Whole,
				Min: new(1.0), Max: new(100.0), Default: "8",
			},
		},
		Search: run,
	}
}

// The shares of the budget that are spent, at most, by the end of each phase.
const (
	explored = 0.1
	compared = 0.35
	refined  = 0.7 // only if there is something to polish
)

// How many regions a budget can carry: one for each so many replications, in each phase.
const (
	budgetPerBasin   = 400
	budgetPerRefined = 2000
	budgetPerFinal   = 4000
	mostRefined      = 3
)

const (
	// looseTolerance multiplies the tolerance while basins are only being compared.
	looseTolerance = 20
	// coarseSteps is the most steps across the box of an axis that is searched value by value.
	coarseSteps = 12
	// The survey rates this many points for each axis, on a few replications, and then its best on more.
	surveyPointsPerAxis = 100
	surveyCount         = 4
	secondLookCount     = 20
)

type searcher struct {
	problem search.Problem
	lab     search.OptimizerLab
	stream  *random.Stream
	budget  int
	fresh   int // the first replication that no round has used

	regions []*region      // the best first
	visited []search.Point // where descents have begun
}

func run(problem search.Problem, lab search.OptimizerLab, options sdk.Options) (search.Proposal, error) {
	s := &searcher{
		problem: problem, lab: lab, stream: random.NewStream(problem.Seed, "response-surface", 0),
		budget: lab.Remaining(),
	}
	tolerance := func(level float64) float64 { return options.Amount("tolerance", level) }

	if hasManyAxes(problem.Axes) {
		finalists, err := s.descendSeparably(tolerance)
		if errors.Is(err, search.ErrBudget) {
			err = nil
		}
		if finalists == nil {
			return search.Proposal{Remark: "The budget was too small for a single step; raise search.budget."}, err
		}
		return search.Proposal{Finalists: finalists}, err
	}

	err := s.explore(min(options.Int("basins"), max(2, s.budget/budgetPerBasin)))
	for err == nil {
		err = s.descend(compared, func(level float64) float64 { return looseTolerance * tolerance(level) })
		if err != nil || !s.openNeighbours() {
			break
		}
	}
	contenders := slices.Clone(s.regions)
	if err == nil {
		s.keep(min(mostRefined, s.budget/budgetPerRefined))
		err = s.descend(refined, tolerance)
	}
	if err == nil && !s.regions[0].settled(tolerance) {
		s.keep(s.budget / budgetPerFinal)
		err = s.descend(1, tolerance)
	}
	var finalists []search.Point
	if err == nil && s.regions[0].settled(tolerance) {
		finalists, err = s.polish()
	}
	if err != nil && !errors.Is(err, search.ErrBudget) {
		return search.Proposal{}, err
	}
	for _, r := range slices.Concat(s.regions, contenders) {
		if r.precise && !r.settled(tolerance) { // the centre is then a long step that no round has tried
			finalists = append(finalists, r.best.Point)
		}
		finalists = append(finalists, r.centre)
	}
	if len(s.regions) > 0 {
		finalists = append(finalists, s.regions[0].previous...)
	}
	finalists = rank.Distinct(finalists)
	return search.Proposal{Finalists: finalists[:min(len(finalists), rank.Finalists+2)]}, nil
}

// keep drops all but the best few regions. If more than one may stay, the first guess's does: a loose
// descent says little of a basin that a constraint cuts across.
func (s *searcher) keep(most int) {
	place := 0
	s.regions = slices.DeleteFunc(s.regions, func(r *region) bool {
		place++
		return place > max(1, most) && (most < 2 || !r.fromFirstStart)
	})
}

// left returns the replications that may still be spent before a share of the budget is gone.
func (s *searcher) left(share float64) int {
	return s.lab.Remaining() - int(float64(s.budget)*(1-share))
}

// reserve reserves new replications, and returns the number of the first.
func (s *searcher) reserve(count int) int {
	s.fresh += count
	return s.fresh - count
}

// coarse reports whether an axis has so few values that a quadratic cannot span them. A region holds
// such an axis still.
func coarse(axis search.Axis) bool {
	return axis.Max-axis.Min <= coarseSteps*axis.Step
}

// apart reports whether two points differ on a coarse axis, or on another by more than its reach.
func (s *searcher) apart(a, b search.Point, reach func(axis int) float64) bool {
	for i, axis := range s.problem.Axes {
		if a[i] != b[i] && (coarse(axis) || math.Abs(a[i]-b[i]) > reach(i)) {
			return true
		}
	}
	return false
}

func (s *searcher) fifthOfBox(axis int) float64 {
	return (s.problem.Axes[axis].Max - s.problem.Axes[axis].Min) / 5
}

func (s *searcher) open(centre search.Point) {
	s.visited = append(s.visited, centre)
	r := &region{axes: s.problem.Axes, centre: centre, spread: math.Inf(1), fromFirstStart: len(s.visited) == 1}
	var reaches []float64
	for i, axis := range r.axes {
		if !coarse(axis) {
			r.free = append(r.free, i)
			reaches = append(reaches, s.fifthOfBox(i)/axis.Grain())
		}
	}
	if len(reaches) > 0 {
		r.reshape(mat.DenseCopyOf(mat.NewDiagDense(len(reaches), reaches)))
	}
	s.regions = append(s.regions, r)
}

// explore opens regions at the best points of a Latin hypercube that lie apart from each other.
func (s *searcher) explore(basins int) error {
	dimensions := len(s.problem.Axes)
	size := min(surveyPointsPerAxis*dimensions, s.left(explored)/surveyCount)
	points := slices.Clone(s.problem.Starts)
	for _, shares := range latinHypercube(s.stream, size, dimensions) {
		for i, axis := range s.problem.Axes {
			boundary := axis.Step / (axis.Max - axis.Min) // the first and last values get their full share
			shares[i] = shares[i]*(1+boundary) - boundary/2
		}
		points = append(points, s.problem.At(shares))
	}
	points = rank.Distinct(points)
	count := min(surveyCount, max(1, s.left(explored)/2/len(points)))
	rated, err := rank.Sort(s.lab, points, s.reserve(count), count)
	if err != nil {
		return err
	}

	// So few replications mislead. The leaders get a second look, and so do the guesses.
	points = append(s.separate(rated, 2*basins), s.problem.Starts[:min(len(s.problem.Starts), basins)]...)
	count = min(secondLookCount, max(1, s.left(explored)/len(points)))
	if rated, err = rank.Sort(s.lab, points, s.reserve(count), count); err != nil {
		return err
	}
	// The first guess is always among them: it may lie far from the bottom of the right basin.
	for _, centre := range s.separate(slices.Insert(rated, 0, rank.Rated{Point: s.problem.Starts[0]}), basins) {
		s.open(centre)
	}
	return nil
}

func (s *searcher) separate(rated []rank.Rated, most int) (points []search.Point) {
	for _, r := range rated {
		if len(points) < most && s.isNew(r.Point, points) {
			points = append(points, r.Point)
		}
	}
	return points
}

func (s *searcher) isNew(point search.Point, known []search.Point) bool {
	return !slices.ContainsFunc(known, func(other search.Point) bool { return !s.apart(point, other, s.fifthOfBox) })
}

// openNeighbours opens regions beside the best one, a step away on each coarse axis, and reports whether it did.
func (s *searcher) openNeighbours() bool {
	best := s.regions[0]
	before := len(s.regions)
	for i, axis := range s.problem.Axes {
		for _, direction := range []float64{-1, 1} {
			next := slices.Clone(best.centre)
			next[i] = axis.Snap(next[i] + direction*axis.Step)
			affordable := s.left(compared) > 3*leastCount*best.designSize()*(len(s.regions)+1)
			if next[i] != best.centre[i] && coarse(axis) && affordable && s.isNew(next, s.visited) {
				s.open(next)
			}
		}
	}
	return len(s.regions) > before
}

// latinHypercube returns points in the unit box, one in each of as many slices of every axis.
func latinHypercube(stream *random.Stream, size, dimensions int) [][]float64 {
	points := make([][]float64, max(0, size))
	for range dimensions {
		for i, slice := range stream.Perm(len(points)) {
			points[i] = append(points[i], (float64(slice)+stream.Float64())/float64(size))
		}
	}
	return points
}
