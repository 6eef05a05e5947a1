// Package rank rates points on shared replications and sorts them, as every stock optimizer does.
package rank

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
)

// A Rated is a point with its sample.
type Rated struct {
	Point  search.Point
	Sample search.Sample
	Merit  float64
}

// ByMerit orders the best first.
func ByMerit(a, b Rated) int { return cmp.Compare(a.Merit, b.Merit) }

// Rate runs the same replications at each point, and keeps the order.
func Rate(lab search.OptimizerLab, points []search.Point, first, count int) ([]Rated, error) {
	requests := make([]search.Request, len(points))
	for i, point := range points {
		requests[i] = search.Request{Point: point, First: first, Count: count}
	}
	samples, err := lab.Ask(requests...)
	rated := make([]Rated, len(samples))
	for i, sample := range samples {
		rated[i] = Rated{points[i], sample, sample.Merit()}
	}
	return rated, err
}

// Sort rates the distinct points and returns them best first. Of equals, the earlier stays ahead.
func Sort(lab search.OptimizerLab, points []search.Point, first, count int) ([]Rated, error) {
	rated, err := Rate(lab, Distinct(points), first, count)
	slices.SortStableFunc(rated, ByMerit)
	return rated, err
}

// Distinct returns the points without repeats.
func Distinct(points []search.Point) []search.Point {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(points), func(point search.Point) bool {
		name := fmt.Sprint(point)
		repeated := seen[name]
		seen[name] = true
		return repeated
	})
}

// Anywhere returns a point that is drawn evenly from the box.
func Anywhere(problem search.Problem, stream *random.Stream) search.Point {
	shares := make([]float64, len(problem.Axes))
	for i := range shares {
		shares[i] = stream.Float64()
	}
	return problem.At(shares)
}

// Points returns the first few points of a ranking.
func Points(rated []Rated, most int) []search.Point {
	points := make([]search.Point, min(most, len(rated)))
	for i := range points {
		points[i] = rated[i].Point
	}
	return points
}

// Finalists is how many points a stock optimizer hands to the selector.
const Finalists = 6
