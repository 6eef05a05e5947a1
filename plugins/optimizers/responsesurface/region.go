package responsesurface

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/internal/rank"
)

// A region is a box around a centre, within which a quadratic is trusted. It turns and stretches to
// lie along the valley that it is in.
type region struct {
	axes     []search.Axis
	free     []int // the axes along which it reaches; it holds the others still
	centre   search.Point
	basis    *mat.Dense // its columns lead from the centre to the box's faces, in grains of the free axes
	inverse  mat.Dense
	previous []search.Point
	history  [][]rank.Rated // the rounds so far
	count    int            // the replications a point that the next round should have

	// From the last round:
	best           rank.Rated
	representative rank.Rated // the point by which the region is compared with others
	gain           float64    // what the move from there is expected to save
	level          float64    // the objective at the centre
	objectiveSD    float64    // over the region
	precise        bool       // its best point was no accident of the noise
	advancing      bool       // the minimum lies further on
	finest         bool       // the region cannot shrink any more

	// Against the other regions:
	gap, gapWeight, gapNoise float64
	fromFirstStart           bool // it began at the first guess
}

const (
	// leastReach keeps the neighbouring lattice points within a region.
	leastReach = 1.4
	// A side of a region that is no longer than this counts as having reached leastReach.
	finestReach = leastReach * 1.1
	// innerShare is the part of a region that holds its minimum once the region has stopped advancing.
	innerShare = 0.6
	// A round is precise if the variance between its points is this many times that of the noise, and too weak
	// to move a region if it is less than the second multiple.
	preciseSignal = 50
	weakSignal    = 4
	// lackOfFit is the multiple of the noise from which on an error of the quadratic is blamed on its shape.
	lackOfFit = 6
	// Such an error matters only if it is also more than the variance between the points, divided by this.
	lackOfFitDivisor = 10
	// shrinkTo is the part of the steepest rise that a region keeps from one round to the next.
	shrinkTo = 0.3
	// An advancing region grows by this factor along each direction in which it moved most of its reach.
	advanceGrowth = 1.5
	longMove      = 0.7
	// idleSD bounds the objectiveSD, as a share of the objective, of a region that has rated only its centre.
	idleSD = 0.01
	// rounding is the share of a figure below which a difference from it is only rounding.
	rounding = 1e-9
)

// reshape sets the basis, widened wherever it is narrower than the lattice.
func (r *region) reshape(basis *mat.Dense) {
	var svd mat.SVD
	if !svd.Factorize(basis, mat.SVDFull) {
		return
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	reaches := svd.Values(nil)
	for i := range reaches {
		reaches[i] = max(reaches[i], leastReach)
	}
	basis.Product(&u, mat.NewDiagDense(len(reaches), reaches), v.T())
	r.basis = basis
	_ = r.inverse.Inverse(basis) // no reach is 0
}

// radius returns how far the region reaches along an axis.
func (r *region) radius(axis int) float64 {
	k := slices.Index(r.free, axis)
	if k < 0 {
		return 0
	}
	return floats.Norm(r.basis.RawRowView(k), 2) * r.axes[axis].Grain()
}

// place sets a point to the allowed one at some offsets, which are −1 and 1 on the box's faces.
func (r *region) place(point search.Point, offsets []float64) search.Point {
	for k, i := range r.free {
		point[i] = r.axes[i].Snap(r.centre[i] + floats.Dot(r.basis.RawRowView(k), offsets)*r.axes[i].Grain())
	}
	return point
}

// appendOffsets is the inverse of place.
func (r *region) appendOffsets(offsets []float64, point search.Point) []float64 {
	for row := range r.free {
		offset := 0.0
		for k, i := range r.free {
			offset += r.inverse.At(row, k) * (point[i] - r.centre[i]) / r.axes[i].Grain()
		}
		offsets = append(offsets, offset)
	}
	return offsets
}

func (r *region) settled(tolerance func(level float64) float64) bool {
	return len(r.free) == 0 || !r.advancing && (r.finest || r.objectiveSD <= tolerance(r.level))
}

// designSize is a few more points than the quadratic has terms, so that a poor fit shows.
func (r *region) designSize() int { return (len(r.free)+1)*(len(r.free)+2)/2 + 3 }

// design returns the centre, the best point of the last round, so that a bad move cannot lose it, and
// points that lean towards the faces, where they tell the most.
func (r *region) design(stream *random.Stream) []search.Point {
	points := []search.Point{r.centre}
	if r.precise && !slices.Equal(r.best.Point, r.centre) {
		points = append(points, r.best.Point)
	}
	for _, offsets := range latinHypercube(stream, r.designSize()-1, len(r.free)) {
		for k := range offsets {
			offsets[k] = math.Cos(math.Pi * offsets[k])
		}
		points = append(points, r.place(slices.Clone(r.centre), offsets))
	}
	return rank.Distinct(points)
}

// clearRise is how many standard errors the objective should rise from the centre to a face. With less
// the fit is lost in noise; with more, the region is wider than it need be, and the fit biased.
const clearRise = 2.5

// update takes in a round, whose first point is the centre, then moves and reshapes the region.
func (r *region) update(round []rank.Rated, stream *random.Stream) {
	lastBest := slices.IndexFunc(round, func(p rank.Rated) bool { return slices.Equal(p.Point, r.best.Point) })
	r.best = slices.MinFunc(round, rank.ByMerit)
	r.representative = round[0]
	r.gain = 0
	means, noise := meansAndNoise(round)
	r.level = means[0]
	if len(round) == 1 {
		r.advancing = false
		r.objectiveSD = min(r.objectiveSD, idleSD*math.Abs(r.level))
		return
	}
	r.history = append(r.history, round)
	signal := stat.Variance(means, nil)
	r.objectiveSD = math.Sqrt(signal)

	fit := r.fit(noise)
	next, merit := fit.minimize(1, stream)
	_, nearer := fit.minimize(innerShare, stream)
	r.advancing = nearer-merit > math.Sqrt(max(fit.residual, noise)/fit.rounds)/2+rounding*math.Abs(r.level)
	r.gain = -merit
	r.precise = signal > preciseSignal*noise
	// After a step that did clear harm, or where the quadratic does not fit, there is a cliff or a kink.
	// The region then moves only to a point that it has rated.
	misled := lastBest > 0 && round[lastBest].Sample.Feasible() &&
		round[lastBest].Merit < round[0].Merit && means[0]-means[lastBest] > lackOfFit*math.Sqrt(noise)
	if misled || fit.residual > lackOfFit*noise && fit.residual > signal/lackOfFitDivisor {
		next = r.best.Point
		r.advancing = false
		r.representative = r.best
		r.gain = 0
	}
	if len(r.best.Sample.Slack) > 0 { // the centre sits on a constraint's boundary, and fails every other round
		r.representative = r.best
		r.gain = 0
	}

	// A round too weak to move the box by itself asks for more replications in the next.
	r.count = len(round[0].Sample.Objective)
	if signal < weakSignal*noise && !r.advancing {
		r.count *= 2
	}
	r.resize(fit, next, clearRise*math.Sqrt(noise/fit.rounds))
	r.previous = slices.Insert(r.previous[:min(len(r.previous), 1)], 0, r.centre)
	r.centre = next
}

// resize turns the box to the fit's principal directions, and lengthens or shortens it along each so
// that the objective rises about equally along all: by no less than the noise allows.
func (r *region) resize(fit *surface, next search.Point, leastRise float64) {
	rises, directions := fit.principalDirections()
	if directions == nil {
		return
	}
	var basis mat.Dense
	basis.Mul(r.basis, directions)
	target := max(leastRise, shrinkTo*slices.Max(rises))
	move := r.appendOffsets(nil, next)
	r.finest = target > leastRise || target == 0
	for k, rise := range rises {
		side := mat.Col(nil, k, &basis)
		factor := math.Sqrt(min(target/max(rise, math.SmallestNonzeroFloat64), 2))
		if r.advancing {
			factor = max(factor, 1)
			if math.Abs(floats.Dot(move, mat.Col(nil, k, directions))) > longMove {
				factor = advanceGrowth
			}
		} else {
			for n, i := range r.free { // a region grows wider than half the box only while it advances
				factor = min(factor, max(1, (r.axes[i].Max-r.axes[i].Min)/4/r.axes[i].Grain()/math.Abs(side[n])))
			}
		}
		r.finest = r.finest && (rise < slices.Max(rises)/2 || floats.Norm(side, 2) <= finestReach)
		floats.Scale(factor, side)
		basis.SetCol(k, side)
	}
	r.reshape(&basis)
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
