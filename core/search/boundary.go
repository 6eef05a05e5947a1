package search

import (
	"errors"
	"math"
	"slices"
)

// Under a binding constraint the optimum lies on the boundary of the feasible settings, and a move along
// one axis leaves that boundary: it is either infeasible or needlessly dear. This file brings a point back
// to it, by Newton's method along another axis.

const (
	// slopeShare is the part of the box over which a slack's slope is measured.
	slopeShare = 0.05
	// mostProjectionSteps bounds the steps to the boundary. Two or three usually reach it.
	mostProjectionSteps = 6
	// projectionCost is about how many points one projection rates.
	projectionCost = 2
	// A projection aims this part of the margin inside the boundary, and ends within twice as much.
	// Nearer than that, the position of the boundary is noise.
	aimInside = 0.08
	// noAxis stands for no axis where one may be named.
	noAxis = -1
)

// measureSlopes returns the rater with the slope of each slack along each axis around a point.
func (r rater) measureSlopes(centre Point) (rater, error) {
	if r.cache.subject.Constraints == 0 {
		return r, nil
	}
	var points []Point
	for axis, d := range r.space.Dimensions {
		stride := max(d.Grain(), slopeShare*(d.Max-d.Min))
		points = append(points, r.space.moved(centre, axis, -stride), r.space.moved(centre, axis, stride))
	}
	rated, err := r.rate(points...)
	if err != nil {
		return r, err
	}
	r.slopes = make([][]float64, r.cache.subject.Constraints)
	for c := range r.slopes {
		r.slopes[c] = make([]float64, len(centre))
		for axis := range centre {
			r.slopes[c][axis] = secant(rated[2*axis], rated[2*axis+1], c, axis)
		}
	}
	return r, nil
}

// secant returns the slope of a constraint's slack between two points that differ along an axis, or 0.
func secant(a, b ratedPoint, constraint, axis int) float64 {
	if a.failed() || b.failed() || a.point[axis] == b.point[axis] {
		return 0
	}
	return (b.slacks[constraint].spare() - a.slacks[constraint].spare()) / (b.point[axis] - a.point[axis])
}

// A move is a point, and the axis along which it was reached. A projection holds that axis still.
type move struct {
	point Point
	axis  int
}

// project returns for each move the best point on its way to the boundary of its tightest constraint.
// Without constraints, that is the move's own. If the budget ends on the way, it returns what it has reached.
func (r rater) project(moves []move) ([]ratedPoint, error) {
	paths, err := r.pathsToBoundary(moves)
	best := make([]ratedPoint, len(paths))
	for i, path := range paths {
		best[i] = slices.MinFunc(path, byMerit)
	}
	return best, err
}

// pathsToBoundary takes all moves to the boundary side by side, and returns the points on each one's way.
func (r rater) pathsToBoundary(moves []move) ([][]ratedPoint, error) {
	points := make([]Point, len(moves))
	for i := range moves {
		points[i] = moves[i].point
	}
	rated, err := r.rate(points...)
	if err != nil {
		return nil, err
	}
	paths := make([][]ratedPoint, len(moves))
	for i := range paths {
		paths[i] = []ratedPoint{rated[i]}
	}
	for step := 0; step < mostProjectionSteps && r.slopes != nil; step++ {
		var next []Point
		var moving []int
		for i, path := range paths {
			if point := r.towardsBoundary(path, moves[i].axis); !containsPoint(pointsOf(path), point) {
				next = append(next, point)
				moving = append(moving, i)
			}
		}
		rated, err := r.rate(next...)
		for errors.Is(err, ErrBudget) && len(moving) > 1 { // the first moves matter most
			moving = moving[:len(moving)/2]
			rated, err = r.rate(next[:len(moving)]...)
		}
		if err != nil {
			return paths, unlessBudget(err)
		}
		for n, i := range moving {
			paths[i] = append(paths[i], rated[n])
		}
	}
	return paths, nil
}

// towardsBoundary returns the next point of a path, which is its last one if it has arrived.
func (r rater) towardsBoundary(path []ratedPoint, held int) Point {
	last := path[len(path)-1]
	if last.failed() {
		return last.point
	}
	c := 0
	for other, slack := range last.slacks {
		if slack.spare() < last.slacks[c].spare() {
			c = other
		}
	}
	spare := last.slacks[c].spare()
	aim := aimInside * last.slacks[c].margin
	axis := r.repairAxis(last, c, held)
	// If a step towards the boundary has raised the objective, the constraint does not bind.
	overshot := len(path) > 1 && last.feasible() && last.merit > path[len(path)-2].merit
	if axis == noAxis || overshot || last.feasible() && spare <= 2*aim {
		return last.point
	}
	slope := r.slopes[c][axis]
	for i := 1; i < len(path); i++ {
		if path[i].point[axis] == path[i-1].point[axis] {
			continue
		}
		if measured := secant(path[i-1], path[i], c, axis); measured*slope > 0 {
			slope = measured
		} else {
			slope /= 2 // the slack is flat here, so the steps double
		}
	}
	d := r.space.Dimensions[axis]
	farthest := (d.Max - d.Min) * float64(len(path)) / 2
	// Rounding up goes to the feasible side, both when tightening and when relaxing.
	grains := math.Ceil(min(max((aim-spare)/math.Abs(slope), -farthest), farthest) / d.Grain())
	return r.space.moved(last.point, axis, math.Copysign(1, slope)*grains*d.Grain())
}

// repairAxis returns the axis along which a constraint's slack changes most over the box, or noAxis.
// One with few values serves only if no other can move.
func (r rater) repairAxis(from ratedPoint, constraint, held int) int {
	const coarseHandicap = 1e-6
	best := noAxis
	strongest := 0.0
	for axis, d := range r.space.Dimensions {
		slope := r.slopes[constraint][axis]
		effect := math.Abs(slope) * (d.Max - d.Min)
		if d.coarse() {
			effect *= coarseHandicap
		}
		step := math.Copysign(d.Grain(), -slope*from.slacks[constraint].spare())
		canMove := d.Snap(from.point[axis]+step) != from.point[axis]
		if axis != held && canMove && effect > strongest {
			best = axis
			strongest = effect
		}
	}
	return best
}
