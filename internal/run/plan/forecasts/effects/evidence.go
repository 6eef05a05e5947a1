package effects

import "gonum.org/v1/gonum/floats"

// Evidence on some coefficients b is a log-likelihood of the form pull·b − b·precision·b/2.
type evidence struct {
	precision square
	pull      []float64
}

func newEvidence(size int) evidence { return evidence{newSquare(size), make([]float64, size)} }

// A belief is what some evidence says of coefficients that lie around others, each with a variance.
type belief struct {
	covariance square
	pull       []float64
	variances  []float64
}

// believe returns the belief under evidence that counts with a weight.
func (e evidence) believe(weight float64, variances []float64) belief {
	b := belief{newSquare(len(e.pull)), make([]float64, len(e.pull)), variances}
	floats.ScaleTo(b.covariance.cells, weight, e.precision.cells)
	floats.ScaleTo(b.pull, weight, e.pull)
	for i, variance := range variances {
		b.covariance.row(i)[i] += 1 / variance
	}
	b.covariance.invert()
	return b
}

// mean returns the coefficients, given those that they lie around.
func (b belief) mean(around []float64) []float64 {
	pull := make([]float64, len(around))
	floats.DivTo(pull, around, b.variances)
	floats.Add(pull, b.pull)
	mean := make([]float64, len(around))
	b.covariance.times(mean, pull)
	return mean
}

// tell adds to other evidence what the belief says of the coefficients that its own lie around.
func (b belief) tell(other evidence) {
	for i, variance := range b.variances {
		row := b.covariance.row(i)
		other.pull[i] += floats.Dot(row, b.pull) / variance
		precision := other.precision.row(i)
		precision[i] += 1 / variance
		for j, covariance := range row {
			precision[j] -= covariance / (variance * b.variances[j])
		}
	}
}

// A square is a small symmetric matrix. Each item updates two in every period, which is too often for the checks
// and allocations of a general library.
type square struct {
	size  int
	cells []float64
}

func newSquare(size int) square { return square{size, make([]float64, size*size)} }

func (s square) row(i int) []float64 { return s.cells[i*s.size:][:s.size] }

func (s square) times(product, vector []float64) {
	for i := range product {
		product[i] = floats.Dot(s.row(i), vector)
	}
}

// addOuter adds a multiple of a vector times its transpose.
func (s square) addOuter(multiple float64, vector []float64) {
	for i, value := range vector {
		if value != 0 {
			floats.AddScaled(s.row(i), multiple*value, vector)
		}
	}
}

// invert inverts a positive definite matrix in place, by Gauss-Jordan elimination.
func (s square) invert() {
	for k := range s.size {
		pivotRow := s.row(k)
		pivot := pivotRow[k]
		pivotRow[k] = 1
		floats.Scale(1/pivot, pivotRow)
		for i := range s.size {
			if row := s.row(i); i != k && row[k] != 0 {
				multiple := row[k]
				row[k] = 0
				floats.AddScaled(row, -multiple, pivotRow)
			}
		}
	}
}
