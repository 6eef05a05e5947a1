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

const (
	// overhang is how far beyond a face of the region, in its own reach, a point still counts as inside.
	overhang = 0.4
	// ridgeShare is added to the diagonal of the normal equations: on a small lattice, some terms coincide.
	ridgeShare = 1e-6
	// infeasibleMerit lies above any objective, so that a point that meets the constraints always ranks first.
	infeasibleMerit = 1e200
	// The search for a fit's minimum makes this many tries for each axis, and narrows its steps to this share.
	triesPerAxis   = 150
	narrowestWidth = 0.01
)

// A surface is a quadratic for the objective and one for each constraint's slack, over a region.
type surface struct {
	region     *region
	rounds     float64       // the replications behind the fit, in units of the last round
	models     [][]float64   // the coefficients of each, in the order of terms
	levels     []float64     // the value of each at the centre
	covariance *mat.SymDense // of the objective's coefficients
	residual   float64       // the variance of a mean objective of the last round around its quadratic
}

// terms returns, for the offsets u of a point, each uᵢ, then each uᵢ², then each uᵢuⱼ.
func (s *surface) terms(point search.Point, terms []float64) []float64 {
	terms = s.region.appendOffsets(terms[:0], point)
	free := len(terms)
	for i := range free {
		terms = append(terms, terms[i]*terms[i])
	}
	for i := range free {
		for j := range i {
			terms = append(terms, terms[i]*terms[j])
		}
	}
	return terms
}

// A block is the points of one round that lie in the region, as deviations from their mean. That takes
// out what the round's random numbers add to all of them.
type block struct {
	terms, values       [][]float64
	meanTerm, meanValue []float64
	weight              float64
}

func (s *surface) block(round []rank.Rated) (b block) {
	for _, r := range round {
		terms := s.terms(r.Point, nil)
		if floats.Norm(terms[:len(s.region.free)], math.Inf(1)) > 1+overhang {
			continue
		}
		values := []float64{stat.Mean(r.Sample.Objective, nil)}
		for _, slack := range r.Sample.Slack {
			values = append(values, stat.Mean(slack, nil))
		}
		b.terms = append(b.terms, terms)
		b.values = append(b.values, values)
		b.weight = float64(len(r.Sample.Objective))
	}
	b.meanTerm = centre(b.terms)
	b.meanValue = centre(b.values)
	return b
}

// centre subtracts the mean row from every row, and returns it.
func centre(rows [][]float64) []float64 {
	if len(rows) == 0 {
		return nil
	}
	mean := make([]float64, len(rows[0]))
	for _, row := range rows {
		floats.AddScaled(mean, 1/float64(len(rows)), row)
	}
	for _, row := range rows {
		floats.Sub(row, mean)
	}
	return mean
}

// fit is weighted least squares over all the rounds so far.
func (r *region) fit(noise float64) *surface {
	s := &surface{region: r}
	size := len(s.terms(r.centre, nil))
	outputs := 1 + len(r.best.Sample.Slack)
	normal := mat.NewSymDense(size, nil)
	right := mat.NewDense(size, outputs, nil)
	var blocks []block
	freedom := -size
	last := r.history[len(r.history)-1]
	for _, round := range r.history {
		b := s.block(round)
		if len(b.terms) == 0 {
			continue
		}
		blocks = append(blocks, b)
		freedom += len(b.terms) - 1
		s.rounds += b.weight * float64(len(b.terms)) / float64(len(last)*len(last[0].Sample.Objective))
		for i, terms := range b.terms {
			x := mat.NewVecDense(size, terms)
			normal.SymRankOne(normal, b.weight, x)
			right.RankOne(right, b.weight, x, mat.NewVecDense(outputs, b.values[i]))
		}
	}
	ridge := ridgeShare * (1 + normal.Trace()/float64(size))
	for i := range size {
		normal.SetSym(i, i, normal.At(i, i)+ridge)
	}
	var factor mat.Cholesky
	s.covariance = mat.NewSymDense(size, nil)
	solution := mat.NewDense(size, outputs, nil)
	if factor.Factorize(normal) {
		_ = factor.SolveTo(solution, right) // the ridge bounds the condition
		_ = factor.InverseTo(s.covariance)
	}

	for output := range outputs {
		model := mat.Col(nil, output, solution)
		var levels, weights []float64
		for _, b := range blocks {
			levels = append(levels, b.meanValue[output]-floats.Dot(model, b.meanTerm))
			weights = append(weights, b.weight)
		}
		s.models = append(s.models, model)
		s.levels = append(s.levels, stat.Mean(levels, weights))
	}
	for _, b := range blocks {
		for i, terms := range b.terms {
			miss := b.values[i][0] - floats.Dot(s.models[0], terms)
			s.residual += b.weight * miss * miss
		}
	}
	s.residual /= float64(max(1, freedom) * len(r.best.Sample.Objective))
	s.covariance.ScaleSym(max(s.residual, noise)*float64(len(r.best.Sample.Objective)), s.covariance)
	return s
}

// principalDirections returns the directions along which the objective changes most and least, in
// columns, and how much it rises along each from the centre to a face. The slope counts as well as the
// curvature, since at a limit or a constraint it does not vanish.
func (s *surface) principalDirections() (rises []float64, directions *mat.Dense) {
	free := len(s.region.free)
	model := s.models[0]
	shape := mat.NewSymDense(free, nil)
	cross := model[2*free:]
	for i := range free {
		shape.SetSym(i, i, model[free+i])
		for j := range i {
			shape.SetSym(i, j, cross[0]/2)
			cross = cross[1:]
		}
	}
	if steepness := floats.Norm(model[:free], 2); steepness > 0 {
		shape.SymRankOne(shape, 1/steepness, mat.NewVecDense(free, model[:free]))
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(shape, true) {
		return nil, nil
	}
	rises = eigen.Values(nil)
	directions = new(mat.Dense)
	eigen.VectorsTo(directions)
	for i, rise := range rises {
		rises[i] = math.Abs(rise)
	}
	return rises, directions
}

// caution is how many standard errors of a predicted gain are not believed. It keeps noise from
// dragging the centre along a flat valley.
const caution = 0.7

// merit is the predicted objective, relative to the centre, or a vast one that grows with a violation.
func (s *surface) merit(terms []float64) float64 {
	missed := 0.0
	for c := 1; c < len(s.models); c++ {
		missed += max(0, -s.levels[c]-floats.Dot(s.models[c], terms))
	}
	if missed > rounding {
		return infeasibleMerit * (1 + missed)
	}
	x := mat.NewVecDense(len(terms), terms)
	return floats.Dot(s.models[0], terms) + caution*math.Sqrt(max(0, mat.Inner(x, s.covariance, x)))
}

// minimize returns the best allowed point within a share of the radius, by a random search that
// narrows. That copes with the lattice, with saddles and with the boundary of a constraint alike.
func (s *surface) minimize(share float64, stream *random.Stream) (search.Point, float64) {
	r := s.region
	best := slices.Clone(r.centre)
	point := slices.Clone(r.centre)
	terms := s.terms(best, nil)
	least := s.merit(terms)
	from := make([]float64, len(r.free))
	offsets := make([]float64, len(r.free))
	tries := triesPerAxis * len(r.free)
	for try := range tries {
		// The first third of the tries span the whole region, and the rest narrow by a constant factor each.
		width := 2 * share * math.Pow(narrowestWidth, max(0, 1.5*float64(try)/float64(tries)-0.5))
		for k := range offsets {
			offsets[k] = min(max(from[k]+width*(2*stream.Float64()-1), -share), share)
		}
		terms = s.terms(r.place(point, offsets), terms)
		// A hard limit can push a point out of a box that has turned.
		inside := floats.Norm(terms[:len(offsets)], math.Inf(1)) <= share+overhang
		if merit := s.merit(terms); merit < least && inside {
			least = merit
			copy(best, point)
			copy(from, offsets)
		}
	}
	return best, least
}
