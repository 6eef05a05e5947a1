package responsesurface

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/internal/rank"
)

// This file finds the basins to descend in, and opens a region in each.

const (
	// The survey rates this many points for each axis, on a few replications, and then its best on more.
	surveyPointsPerAxis = 100
	surveyCount         = 4
	confirmationCount   = 20
)

// apart reports whether two points differ on a coarse axis, or on another by more than its reach.
func (s *searcher) apart(a, b search.Point, reach func(axis int) float64) bool {
	for i, axis := range s.problem.Axes {
		if a[i] != b[i] && (coarse(axis) || math.Abs(a[i]-b[i]) > reach(i)) {
			return true
		}
	}
	return false
}

// fifthOfBox is the reach of a new region, and so the distance at which two points count as separate basins.
func (s *searcher) fifthOfBox(axis int) float64 {
	return (s.problem.Axes[axis].Max - s.problem.Axes[axis].Min) / 5
}

func (s *searcher) open(centre search.Point) {
	s.visited = append(s.visited, centre)
	r := &region{axes: s.problem.Axes, centre: centre, objectiveSD: math.Inf(1), fromFirstStart: len(s.visited) == 1}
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
	count = min(confirmationCount, max(1, s.left(explored)/len(points)))
	rated, err = rank.Sort(s.lab, points, s.reserve(count), count)
	if err != nil {
		return err
	}
	// The first guess is always among them: it may lie far from the bottom of the right basin.
	for _, centre := range s.separate(slices.Insert(rated, 0, rank.Rated{Point: s.problem.Starts[0]}), basins) {
		s.open(centre)
	}
	return nil
}

// separate returns the first few of the rated points that lie apart from each other.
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
	const leastRounds = 3 // that the budget must still pay for, in every region
	best := s.regions[0]
	before := len(s.regions)
	for i, axis := range s.problem.Axes {
		for _, direction := range []float64{-1, 1} {
			next := slices.Clone(best.centre)
			next[i] = axis.Snap(next[i] + direction*axis.Step)
			affordable := s.left(compared) > leastRounds*leastCount*best.designSize()*(len(s.regions)+1)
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
