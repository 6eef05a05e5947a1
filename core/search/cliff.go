package search

import (
	"math"
	"slices"
)

// Next to a jump of the objective, such as a price break, the best setting is the very edge. The slope on
// the good side is often too gentle to show through the noise, so a search ends a few steps away. The jump
// itself is easy to see, and this file finds it by bisection.

const (
	// A cliff is looked for within this share of a parameter's value, and at least this many steps.
	cliffShare = 0.05
	cliffSteps = 4
	// cliffCost is about how many points the look along one axis rates.
	cliffCost = 7
	// edgeLoss is the share of the objective by which an edge may be worse than the point that it replaces.
	edgeLoss = materialGain / 4
)

// landOnCliffs moves the finalists that lie near a cliff beside the first of them onto its edge. The few replications
// that find a cliff cannot show that its edge is better, so the first finalist is held.
func (s *subjectSearch) landOnCliffs(r rater, finalists []Point) ([]Point, error) {
	favourite := finalists[0]
	finalists = slices.Clone(finalists)
	for axis, d := range r.space.Dimensions {
		if d.coarse() {
			continue
		}
		reach := max(cliffSteps*d.Grain(), cliffShare*math.Abs(finalists[0][axis]))
		edge, found, err := r.cliffEdge(finalists[0], axis, reach)
		if err != nil {
			return distinct(finalists), err
		}
		if found && edge != favourite[axis] {
			s.held = append(s.held, favourite)
		}
		for i, finalist := range finalists {
			if found && math.Abs(finalist[axis]-edge) <= 2*reach {
				finalists[i] = slices.Clone(finalist)
				finalists[i][axis] = edge
			}
		}
	}
	return distinct(finalists), nil
}

// cliffEdge returns the last value along an axis before the objective jumps up, if there is one within
// reach that is as good as the point itself.
func (r rater) cliffEdge(point Point, axis int, reach float64) (edge float64, found bool, _ error) {
	rated, err := r.rate(point, r.space.moved(point, axis, -reach), r.space.moved(point, axis, reach))
	if err != nil {
		return 0, false, err
	}
	centre := rated[0]
	low, high := centre, rated[1]
	if rated[2].objective() > high.objective() {
		high = rated[2]
	}
	// Across a jump, one half of the way keeps most of the rise however often the way is halved.
	leastJump := (high.objective() - centre.objective()) / 2
	for low.clearlyBelow(high, materialGain) && high.objective()-low.objective() > leastJump {
		distance := high.point[axis] - low.point[axis]
		if math.Abs(distance) < 1.5*r.space.Dimensions[axis].Grain() { // they are neighbours
			if low.objective() > centre.objective()+edgeLoss*math.Abs(centre.objective()) {
				break
			}
			found, err := r.isJump(low, high, axis)
			return low.point[axis], found, err
		}
		middle, err := r.rate(r.space.moved(low.point, axis, distance/2))
		if err != nil {
			return 0, false, err
		}
		if middle[0].objective()-low.objective() > high.objective()-middle[0].objective() {
			high = middle[0]
		} else {
			low = middle[0]
		}
	}
	return 0, false, nil
}

// isJump reports whether the rise between two neighbours stands alone. On a steep slope the next step rises as much.
func (r rater) isJump(low, high ratedPoint, axis int) (bool, error) {
	if high.failed() {
		return true, nil
	}
	beyond, err := r.rate(r.space.moved(high.point, axis, high.point[axis]-low.point[axis]))
	if err != nil {
		return false, err
	}
	return beyond[0].objective()-high.objective() < (high.objective()-low.objective())/2, nil
}
