package search

import (
	"errors"
	"math"
	"slices"
)

const (
	// strideShare is the part of the box that a descent's first moves span.
	strideShare = 0.1
	// polishStrideShare is the same for a descent that starts near the bottom.
	polishStrideShare = 0.025
	// mostPolls bounds a descent, and usualPolls is what its replications are planned for.
	mostPolls  = 40
	usualPolls = 5
	// flatShare is the share of the objective below which a change counts as none, so that no shorter move is tried.
	flatShare = 1e-4
	// mostDiagonalAxes is the most axes for which a descent also moves along two at once.
	mostDiagonalAxes = 4
)

// A seed is where a descent begins.
type seed struct {
	ratedPoint
	axis       int     // along which a scan has found it, or noAxis
	stride     float64 // the first move along that axis; 0 holds the axis still
	nearBottom bool    // the first moves along the other axes are short
}

// unratedSeed returns a seed that ranks last until its descent has rated it. The descent holds the axis still.
func unratedSeed(point Point, axis int) seed {
	return seed{ratedPoint: ratedPoint{point: point, merit: math.Inf(1)}, axis: axis}
}

func bySeedMerit(a, b seed) int { return byMerit(a.ratedPoint, b.ratedPoint) }

// descentCost returns about how many points one descent rates.
func (r rater) descentCost() int { return usualPolls * 2 * len(r.space.Dimensions) * r.moveCost() }

func (r rater) moveCost() int {
	if r.cache.subject.Constraints > 0 {
		return projectionCost
	}
	return 1
}

// descend is a compass search: it moves a stride along each axis in both directions, goes to the best of
// those points, and halves the strides that do not gain. It assumes nothing of the objective's shape, so it
// ends at the foot of a cliff, where a fitted quadratic does not. It reports whether the budget let it end.
func (r rater) descend(from seed) (best ratedPoint, ended bool, err error) {
	share := strideShare
	if from.nearBottom {
		share = polishStrideShare
	}
	strides := make([]float64, len(from.point))
	for axis, d := range r.space.Dimensions {
		strides[axis] = max(d.Grain(), share*(d.Max-d.Min))
	}
	if from.axis != noAxis {
		strides[from.axis] = from.stride
	}
	best = from.ratedPoint
	start, err := r.project([]move{{from.point, from.axis}})
	if err == nil {
		best = start[0]
	}
	for poll := 0; poll < mostPolls && err == nil && !ended; poll++ {
		best, ended, err = r.poll(best, strides)
	}
	if errors.Is(err, ErrBudget) {
		return best, false, nil
	}
	return best, true, err
}

// poll tries the moves around a centre and adapts the strides. It reports whether there is nothing left to try.
func (r rater) poll(centre ratedPoint, strides []float64) (best ratedPoint, ended bool, _ error) {
	var moves []move
	for axis, stride := range strides {
		for _, direction := range []float64{-1, 1} {
			if point := r.space.moved(centre.point, axis, direction*stride); point[axis] != centre.point[axis] {
				moves = append(moves, move{point, axis})
			}
		}
	}
	rated, err := r.project(moves)
	if err != nil {
		return centre, false, err
	}
	best = slices.MinFunc(append([]ratedPoint{centre}, rated...), byMerit)
	if best.merit == centre.merit && r.slopes == nil && len(strides) <= mostDiagonalAxes {
		diagonal, err := r.rate(r.diagonals(centre.point, strides)...)
		if err != nil {
			return centre, false, err
		}
		best = slices.MinFunc(append([]ratedPoint{centre}, diagonal...), byMerit)
	}

	flat := flatShare * math.Abs(centre.objective())
	ended = centre.merit-best.merit <= flat
	for axis, d := range r.space.Dimensions {
		gain, change := 0.0, 0.0
		for i := range moves {
			if moves[i].axis == axis {
				gain = max(gain, centre.merit-rated[i].merit)
				change = max(change, math.Abs(centre.merit-rated[i].merit))
			}
		}
		switch {
		case gain > flat && best.point[axis] != centre.point[axis]:
			strides[axis] *= 2
		case gain <= flat && change > flat && strides[axis] > d.Grain():
			strides[axis] = max(d.Grain(), strides[axis]/2)
			ended = false
		}
	}
	return best, ended, nil
}

// diagonals returns the moves along two axes at once, which follow a valley or a cliff that runs between them.
func (r rater) diagonals(centre Point, strides []float64) (points []Point) {
	for i, first := range r.space.Dimensions {
		for j, second := range r.space.Dimensions[:i] {
			if first.coarse() || second.coarse() {
				continue
			}
			for _, signs := range [][2]float64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
				point := r.space.moved(centre, i, signs[0]*strides[i])
				points = append(points, r.space.moved(point, j, signs[1]*strides[j]))
			}
		}
	}
	return points
}
