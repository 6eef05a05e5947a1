package search

import (
	"math"
	"slices"
)

// Each value of a parameter such as a review period can be a basin of its own, whose bottom lies far from
// that of the next. A scan along the axis then sees only their slopes. A profile descends at each value.

const (
	// mostProfileValues is how many values of an axis a profile tries; of more, it takes evenly spaced ones.
	mostProfileValues = 20
	// fewProfileValues is how many other values an optimizer tries by itself, so that they need no reserve.
	fewProfileValues = 3
	// profileCount is the most replications a point. A profile only has to tell the basins apart.
	profileCount = 2
	// profileSeeds is how many of its best bottoms are followed further.
	profileSeeds = 2
)

// profileStarts returns a seed for each other value of each axis that asks for a profile.
func (s *subjectSearch) profileStarts(origin Point) (seeds []seed) {
	for axis, d := range s.space.Dimensions {
		if !s.cache.subject.Scans[d.Name].Profile || len(origin) == 1 {
			continue
		}
		spacing := d.Grain() * math.Ceil((d.Max-d.Min)/d.Grain()/mostProfileValues)
		for value := d.Min; value <= d.Max; value += spacing {
			point := s.space.moved(origin, axis, value-origin[axis])
			if point[axis] != origin[axis] {
				seeds = append(seeds, unratedSeed(point, axis))
			}
		}
	}
	return seeds
}

// profileCost returns about how many points a profile rates.
func (s *subjectSearch) profileCost(origin Point) int {
	return len(s.profileStarts(origin)) * usualPolls * 2 * (len(origin) - 1)
}

// profile returns the best bottoms at the other values of the profiled axes, as seeds for further descents.
func (s *subjectSearch) profile(r rater, origin Point) ([]seed, error) {
	seeds := s.profileStarts(origin)
	r = r.affording(s.profileCost(origin), min(profileCount, s.plan.Replications))
	for i, from := range seeds {
		bottom, _, err := r.part(1 / float64(len(seeds)-i)).descend(from)
		if err != nil {
			return nil, err
		}
		if !bottom.failed() {
			s.Checks.Basins++
		}
		seeds[i].ratedPoint = bottom
		seeds[i].nearBottom = true
		if d := s.space.Dimensions[from.axis]; d.Max-d.Min > mostProfileValues*d.Grain() {
			seeds[i].stride = d.Grain() // the values between have not been tried
		}
	}
	seeds = slices.DeleteFunc(seeds, seed.failed)
	slices.SortStableFunc(seeds, bySeedMerit)
	return seeds[:min(len(seeds), profileSeeds)], nil
}
