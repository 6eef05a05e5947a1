package responsesurface

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/internal/rank"
)

// A region is a box around a centre, within which a quadratic is trusted.
type region struct {
	axes     []search.Axis
	centre   search.Point
	radius   []float64 // 0 on a coarse axis
	previous []search.Point
	history  [][]rank.Rated // the rounds so far
	count    int            // the replications a point that the next round should have
	rounds   int

	// From the last round:
	best       rank.Rated
	level      float64 // the objective at the centre
	spread     float64 // its sd over the region
	travelling bool    // the minimum lies further on
	finest     bool    // the region cannot shrink any more

	lag, lagWeight float64
}

// free returns the positions of the axes along which the region reaches.
func (r *region) free() (free []int) {
	for i, radius := range r.radius {
		if radius > 0 {
			free = append(free, i)
		}
	}
	return free
}

func (r *region) settled(tolerance func(level float64) float64) bool {
	return len(r.free()) == 0 || !r.travelling && (r.finest || r.spread <= tolerance(r.level))
}

// designSize is a few more points than the quadratic has terms, so that a poor fit shows.
func (r *region) designSize() int {
	free := len(r.free())
	return (free+1)*(free+2)/2 + 3
}

// at returns the allowed point that lies at offsets from −1 to 1 along the free axes.
func (r *region) at(offsets []float64) search.Point {
	point := slices.Clone(r.centre)
	for k, i := range r.free() {
		point[i] = r.axes[i].Snap(point[i] + offsets[k]*r.radius[i])
	}
	return point
}

// design returns the centre, and points that lean towards the rim, where they tell the most.
func (r *region) design(stream *random.Stream) []search.Point {
	points, free := []search.Point{r.centre}, r.free()
	for _, offsets := range latinHypercube(stream, r.designSize()-1, len(free)) {
		for k, i := range free {
			// Against a hard limit, the points spread over the part of the region that is allowed.
			low := max(-1, (r.axes[i].Floor-r.centre[i])/r.radius[i])
			high := min(1, (r.axes[i].Ceiling-r.centre[i])/r.radius[i])
			offsets[k] = low + (high-low)*(1-math.Cos(math.Pi*offsets[k]))/2
		}
		points = append(points, r.at(offsets))
	}
	return rank.Distinct(points)
}

// clearSignal is the ratio of the variance between points to that of their noise, from which on a
// smaller region would still show its shape.
const clearSignal = 25

// learn takes in a round, whose first point is the centre, then moves and resizes the region.
func (r *region) learn(round []rank.Rated, stream *random.Stream) {
	r.best, r.rounds = slices.MinFunc(round, rank.ByMerit), r.rounds+1
	means, noise := meansAndNoise(round)
	if r.level = means[0]; len(round) == 1 {
		r.travelling, r.spread = false, min(r.spread, 0.01*math.Abs(r.level))
		return
	}
	r.history = append(r.history, round)
	signal := stat.Variance(means, nil)
	r.spread = math.Sqrt(signal)

	fit := r.fit()
	next, merit := fit.minimize(1, stream)
	_, nearer := fit.minimize(0.6, stream)
	r.travelling = nearer-merit > math.Sqrt(max(fit.residual, noise))/2+1e-9*math.Abs(r.level)
	if fit.residual > 6*noise && fit.residual > signal/10 { // a cliff or a kink: trust only what was seen
		next, r.travelling = r.best.Point, false
	}

	r.count = len(round[0].Sample.Objective)
	r.resize(fit, next, signal >= clearSignal*noise)
	r.previous = slices.Insert(r.previous[:min(len(r.previous), 1)], 0, r.centre)
	r.centre = next
}

func (r *region) resize(fit *surface, next search.Point, clear bool) {
	if !clear && !r.travelling {
		r.count *= 2
	}
	steepest := 0.0
	for k := range r.free() {
		steepest = max(steepest, fit.rise(k))
	}
	r.finest = true
	for k, i := range r.free() {
		grain := r.axes[i].Grain()
		r.finest = r.finest && r.radius[i] <= 1.5*grain
		switch {
		case r.travelling && math.Abs(next[i]-r.centre[i]) > 0.7*r.radius[i]:
			r.radius[i] *= 1.5
		case r.travelling || !clear:
		case fit.rise(k) < steepest/4: // a gentle axis stays wide, or the steep ones would drown it
			r.radius[i] *= 0.8
		default:
			r.radius[i] *= 0.55
		}
		r.radius[i] = max(r.radius[i], 1.4*grain)
	}
}

// meansAndNoise returns each point's mean, and the variance of such a mean once the part of the noise
// that all points share is taken out. It is a two-way analysis of variance.
func meansAndNoise(round []rank.Rated) (means []float64, noise float64) {
	count := len(round[0].Sample.Objective)
	shared := make([]float64, count)
	for _, r := range round {
		mean := stat.Mean(r.Sample.Objective, nil)
		means = append(means, mean)
		for i, objective := range r.Sample.Objective {
			shared[i] += (objective - mean) / float64(len(round))
		}
	}
	for p, r := range round {
		for i, objective := range r.Sample.Objective {
			rest := objective - means[p] - shared[i]
			noise += rest * rest
		}
	}
	return means, noise / float64(max(1, (len(round)-1)*(count-1))*count)
}
