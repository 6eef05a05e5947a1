package search

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

const (
	// The distance of a scan's probes grows by a factor between these two, as the budget allows.
	finestRatio   = 1.15
	coarsestRatio = 4
	// nearestShare is the part of the box at which the nearest probe lies. The optimizer knows what is nearer.
	nearestShare = 0.04
	// scanShare is the part of the budget for looking around that goes to the probes; the rest is for descents.
	scanShare = 0.4
	// descentFactor is how many times a probe's replications a point of a descent may have.
	descentFactor = 3
	// mostSeeds is the most local minima of a scan that are followed to their bottom.
	mostSeeds = 4
	// coarseSeeds is how many other values of an axis with few values are followed, local minima or not. The
	// other parameters may have to move far before such a value shows its worth.
	coarseSeeds = 2
)

// basins scans each axis through a point, and descends from the given seeds, from the best local minima that it
// sees and, if the subject has far scans, from the point itself. It returns their bottoms, the best first, and
// whether the descent to the best ended before the budget did.
func (s *subjectSearch) basins(r rater, origin Point, given []seed) ([]Point, bool, error) {
	most := s.probeReplications()
	seeds, _, err := s.scan(r.part(scanShare), origin, most)
	if errors.Is(err, ErrBudget) && s.Checks.Unscanned {
		seeds, _, err = s.scan(r, origin, 1) // the far probes matter more than any descent
	}
	if unlessBudget(err) != nil {
		return nil, true, err
	}
	s.Checks.Unscanned = s.Checks.Unscanned && err != nil
	own := seeds[:min(1, len(seeds))]
	others := seeds[len(own):]
	others = others[:min(len(others), mostSeeds, max(1, r.budget.Remaining()/r.descentCost()))]
	seeds = slices.Concat(given, others, s.limitSeeds(origin))
	if s.scansFar() {
		seeds = slices.Concat(seeds, own)
		slices.SortStableFunc(seeds, bySeedMerit)
	}
	r = r.affording(len(seeds)*r.descentCost(), descentFactor*most)
	var bottoms []ratedPoint
	bestEnded := true
	for i, from := range seeds {
		// The better seeds come first, and may take more than an equal part.
		bottom, ended, err := r.part(min(1, 2/float64(len(seeds)-i+1))).descend(from)
		if err != nil {
			return nil, true, err
		}
		if ended && from.axis != noAxis && !from.nearBottom {
			s.Checks.Basins++
		}
		if i == 0 || bottom.merit < slices.MinFunc(bottoms, byMerit).merit {
			bestEnded = ended
		}
		bottoms = append(bottoms, bottom)
	}
	slices.SortStableFunc(bottoms, byMerit)
	return distinct(pointsOf(bottoms)), bestEnded, nil
}

// limitSeeds returns the first start as a seed, if it lies on a limit that the origin has left. A limit such as
// the shortest review period is often the best value, and shows that only once the other parameters suit it.
func (s *subjectSearch) limitSeeds(origin Point) []seed {
	start := s.space.Point(s.cache.subject.Starts[0])
	for axis, d := range s.space.Dimensions {
		if start[axis] == d.Snap(d.Floor) && origin[axis] != start[axis] {
			return []seed{unratedSeed(start, axis)}
		}
	}
	return nil
}

// scan rates probes along each axis. It returns the origin and then the local minima, the best first, and also
// all the probes.
func (s *subjectSearch) scan(r rater, origin Point, most int) ([]seed, []ratedPoint, error) {
	moves := s.probes(origin, r.budget.Remaining()/r.moveCost())
	rated, err := r.affording(len(moves)*r.moveCost(), most).project(moves)
	if err != nil {
		return nil, nil, err
	}
	var seeds []seed
	for axis, d := range s.space.Dimensions {
		line := []ratedPoint{rated[0]}
		for i := range moves {
			if moves[i].axis == axis && !rated[i].failed() {
				line = append(line, rated[i])
			}
		}
		if d.coarse() && !s.cache.subject.Scans[d.Name].Profile {
			seeds = append(seeds, bestOtherValues(line[1:], axis)...)
		} else {
			seeds = append(seeds, localMinima(line, axis, d.Grain())...)
		}
	}
	slices.SortStableFunc(seeds, bySeedMerit)
	seeds = slices.CompactFunc(seeds, func(a, b seed) bool { return a.merit == b.merit })
	return slices.Insert(seeds, 0, seed{ratedPoint: rated[0], axis: noAxis}), rated, nil
}

func bestOtherValues(line []ratedPoint, axis int) (seeds []seed) {
	slices.SortStableFunc(line, byMerit)
	for _, probe := range line[:min(len(line), coarseSeeds)] {
		seeds = append(seeds, seed{ratedPoint: probe, axis: axis})
	}
	return seeds
}

// localMinima returns the probes of a line that are better than their neighbours, apart from its first,
// the origin.
func localMinima(line []ratedPoint, axis int, grain float64) (seeds []seed) {
	origin := line[0].point[axis]
	slices.SortStableFunc(line, func(a, b ratedPoint) int { return cmp.Compare(a.point[axis], b.point[axis]) })
	for i, probe := range line {
		before, after := line[max(0, i-1)], line[min(len(line)-1, i+1)]
		lowest := (i == 0 || probe.merit < before.merit) && probe.merit <= after.merit
		if lowest && probe.point[axis] != origin {
			stride := max(grain, (after.point[axis]-before.point[axis])/4)
			seeds = append(seeds, seed{ratedPoint: probe, axis: axis, stride: stride})
		}
	}
	return seeds
}

// probes returns the origin, and moves from it along each axis, as densely as a number of points allows.
func (s *subjectSearch) probes(origin Point, affordable int) []move {
	for ratio := finestRatio; ; ratio *= finestRatio {
		moves := []move{{origin, noAxis}}
		for axis, d := range s.space.Dimensions {
			for _, value := range probeValues(d.Axis, s.cache.subject.Scans[d.Name], origin[axis], ratio) {
				point := slices.Clone(origin)
				point[axis] = value
				moves = append(moves, move{point, axis})
			}
		}
		if len(moves) <= affordable || ratio > coarsestRatio {
			return moves
		}
	}
}

// probeValues returns values whose distance from the origin grows by a ratio, and the scan's landmarks.
// A far scan also has values whose distance from the floor does, since a parameter may be far too large.
func probeValues(axis Axis, scan Scan, origin, ratio float64) []float64 {
	width := axis.Max - axis.Min
	values := slices.Clone(scan.Landmarks)
	nearest := max(axis.Grain(), nearestShare*width)
	upwards := max(scan.Reach, width)
	// A far scan looks for a parameter's order of magnitude, so it need not go far below 0.
	downwards := min(upwards, width+math.Abs(origin))
	for distance := nearest; distance < upwards*ratio; distance *= ratio {
		values = append(values, origin-min(distance, downwards), origin+min(distance, upwards))
		if scan.Reach > 0 && axis.Floor+distance < (axis.Floor+origin)/2 && origin-axis.Floor < scan.Reach {
			values = append(values, axis.Floor+distance)
		}
	}
	for i := range values {
		if scan.Reach == 0 {
			values[i] = min(max(values[i], axis.Min), axis.Max)
		}
		values[i] = axis.Snap(values[i])
	}
	slices.Sort(values)
	return slices.DeleteFunc(slices.Compact(values), func(value float64) bool { return value == origin })
}
