package responsesurface

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/optimizers/internal/rank"
)

// A full quadratic in d parameters takes d²/2 points a round, which a budget cannot pay for beyond a few.
// A separable descent fits one parabola along each axis instead, from 2d + 1 points, and steps to all their
// minima at once. That step ignores how the parameters interact, so it is tried at several lengths and mixed
// with the step before, as in the method of conjugate gradients.

const (
	// mostFullAxes is the most axes for which a full quadratic is fitted, and mostCoarseAxes the most with few
	// values, whose combinations a region cannot move through.
	mostFullAxes   = 5
	mostCoarseAxes = 2
	// mostSeparableRounds bounds a separable descent whose budget does not.
	mostSeparableRounds = 200
	// firstReach is the part of the box between the centre and the first points along an axis.
	firstReach = 0.15
	// trustedReaches is how far a parabola is trusted, in multiples of the distance at which it was measured.
	trustedReaches = 2
	// trialPoints is about how many mixes of steps a round tries.
	trialPoints = 16
)

// hasManyAxes reports whether a problem needs a separable descent.
func hasManyAxes(axes []search.Axis) bool {
	coarseAxes := 0
	for _, axis := range axes {
		if coarse(axis) {
			coarseAxes++
		}
	}
	return len(axes) > mostFullAxes || coarseAxes > mostCoarseAxes && len(axes) > mostCoarseAxes+1
}

type separableDescent struct {
	*searcher
	centre   search.Point
	reaches  []float64 // along each axis, the distance at which the parabola is measured
	lastStep []float64
	length   float64 // of the last step, as a share of the one that the parabolas proposed
	count    int     // the replications a point
	ranking  []search.Point
}

// descendSeparably returns the finalists of a separable descent from the best start.
func (s *searcher) descendSeparably(tolerance func(level float64) float64) ([]search.Point, error) {
	d := &separableDescent{searcher: s, lastStep: make([]float64, len(s.problem.Axes)), length: 1, count: 2}
	starts, err := rank.Sort(s.lab, s.problem.Starts, s.reserve(d.count), d.count)
	if err != nil {
		return nil, err
	}
	d.centre = starts[0].Point
	for _, axis := range s.problem.Axes {
		d.reaches = append(d.reaches, max(axis.Grain(), firstReach*(axis.Max-axis.Min)))
	}
	roundSize := 2*len(d.centre) + 1 + trialPoints
	for range mostSeparableRounds {
		affordable := s.lab.Remaining() / roundSize
		if affordable < 1 {
			break
		}
		// A round that would leave too little for another takes all that is left. On a small budget, many
		// rounds gain more than precise ones.
		const fewRounds = 20
		if affordable < 2*d.count {
			d.count = affordable
		} else if s.budget/roundSize < fewRounds {
			d.count = 1
		}
		settled, err := d.round(tolerance)
		if err != nil || settled {
			return d.ranking, err
		}
	}
	return d.ranking, nil
}

// round measures the parabolas, and moves the centre. It reports whether nothing is left to gain.
func (d *separableDescent) round(tolerance func(level float64) float64) (settled bool, _ error) {
	points := []search.Point{d.centre}
	for axis := range d.centre {
		points = append(points, d.pairAlong(axis)...)
	}
	rated, err := rank.Rate(d.lab, points, d.reserve(d.count), d.count)
	if err != nil {
		return false, err
	}
	model := fitParabolas(d.problem.Axes, rated, d.reaches)
	step, gains := model.step()

	// New replications judge the step, since those that proposed it would flatter it. They are twice as many,
	// because the trials are fewer than the points of the parabolas.
	trials, lengths := d.trials(step, gains)
	count := max(1, min(2*d.count, d.lab.Remaining()/len(trials)))
	ratedTrials, err := rank.Rate(d.lab, trials, d.reserve(count), count)
	if err != nil {
		return false, err
	}
	before := ratedTrials[0]
	slices.SortStableFunc(ratedTrials, func(a, b rank.Rated) int {
		return cmp.Compare(stat.Mean(model.penalized(a.Sample), nil), stat.Mean(model.penalized(b.Sample), nil))
	})
	best := ratedTrials[0]
	d.length = lengths[slices.IndexFunc(trials, func(p search.Point) bool { return slices.Equal(p, best.Point) })]
	for axis := range d.centre {
		d.lastStep[axis] = best.Point[axis] - d.centre[axis]
	}
	d.centre = best.Point
	d.ranking = rank.Points(ratedTrials, rank.Finalists)

	gain := stats.Paired(model.penalized(before.Sample), model.penalized(best.Sample))
	resized := d.resize(model, step)
	if gain.Mean <= clearRise*gain.StdErr() && !(resized && gain.StdErr() == 0) {
		d.count += (d.count + 1) / 2 // the gain is lost in noise, so the next round gets half as many again
	}
	level := stat.Mean(best.Sample.Objective, nil)
	return !resized && math.Abs(gain.Mean) <= tolerance(level) && slices.Max(gains) <= tolerance(level), nil
}

// pairAlong returns two points along an axis: one on each side of the centre, or at a limit both on one side.
func (d *separableDescent) pairAlong(axis int) []search.Point {
	at := func(reaches float64) search.Point {
		point := slices.Clone(d.centre)
		point[axis] = d.problem.Axes[axis].Snap(point[axis] + reaches*d.reaches[axis])
		return point
	}
	below, above := at(-1), at(1)
	if below[axis] == d.centre[axis] {
		below = at(2)
	} else if above[axis] == d.centre[axis] {
		above = at(-2)
	}
	return []search.Point{below, above}
}

// trials returns the centre and the points to choose the next centre from, each with its step's length.
func (d *separableDescent) trials(step, gains []float64) (points []search.Point, lengths []float64) {
	add := func(step []float64, length, momentum float64) {
		point := make(search.Point, len(step))
		for i, axis := range d.problem.Axes {
			point[i] = axis.Snap(d.centre[i] + length*step[i] + momentum*d.lastStep[i])
		}
		if !slices.ContainsFunc(points, func(other search.Point) bool { return slices.Equal(other, point) }) {
			points = append(points, point)
			lengths = append(lengths, cmp.Or(length, d.length/2))
		}
	}
	add(step, 0, 0)
	add(step, 1, 0)
	// The step is tried at some multiples of the last length that won, each with none, half or all of the last step.
	for _, momentum := range []float64{0, 0.5, 1} {
		for _, factor := range []float64{0.3, 0.6, 1, 1.7} {
			add(step, factor*min(1, max(d.length, 1/float64(len(step)))), momentum)
		}
	}
	// On a coarse lattice a short step rounds to none, so the axes that gain most also move by themselves.
	descending := slices.Sorted(slices.Values(gains))
	slices.Reverse(descending)
	quarter := (len(step) + 3) / 4 // of the axes, rounded up
	for _, moving := range []int{1, quarter} {
		partial := slices.Clone(step)
		for i := range partial {
			if gains[i] < descending[moving-1] {
				partial[i] = 0
			}
		}
		add(partial, 1, 0)
	}
	return points, lengths
}

// resize widens the reach where a parabola's minimum lies beyond it or its curve is lost in noise, and narrows
// it where the curve is clear, since a narrower parabola fits better. It reports whether it narrowed any.
func (d *separableDescent) resize(model *parabolas, step []float64) (narrowed bool) {
	for i, axis := range d.problem.Axes {
		rise := model.rises[i]
		widest := max(d.reaches[i], (axis.Max-axis.Min)/4)
		switch {
		case math.Abs(d.lastStep[i]) >= d.reaches[i] && math.Abs(step[i]) > d.reaches[i]:
			d.reaches[i] *= advanceGrowth
		case math.Abs(rise.Mean) <= rise.StdErr():
			d.reaches[i] = min(widest, d.reaches[i]*advanceGrowth)
		case math.Abs(rise.Mean) > 2*clearRise*rise.StdErr() && math.Abs(step[i]) < d.reaches[i]:
			narrowed = narrowed || d.reaches[i] > axis.Grain()
			d.reaches[i] = max(axis.Grain(), d.reaches[i]*innerShare)
		}
	}
	return narrowed
}
