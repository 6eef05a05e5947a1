package random

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Sampler fills a block with the next draws of a stream. How a run is cut into blocks does not
// change the draws. A sampler holds no state, so goroutines may share it.
type Sampler func(stream *Stream, block []float64)

// longestTable bounds the tables that stand in for slower ways to draw whole numbers.
const longestTable = 4096

// Sampler returns the sampler of a valid distribution.
func (d Distribution) Sampler() Sampler {
	d = d.simplified()
	switch d.Family {
	case Constant:
		return aliasSampler([]float64{d.Value}, nil)
	case Discrete:
		return aliasSampler(clipped(d.Values), d.Weights)
	case Poisson, NegativeBinomial:
		if table, ok := d.Rounded(longestTable); ok {
			return table.Sampler()
		}
	case Normal:
		mean := d.Mean
		sd := d.SD
		return func(stream *Stream, block []float64) {
			for i := range block {
				block[i] = max(0, mean+float64(sd*stream.NormFloat64()))
			}
		}
	case Exponential:
		mean := d.Mean
		return func(stream *Stream, block []float64) {
			for i := range block {
				block[i] = mean * stream.ExpFloat64()
			}
		}
	}
	return func(stream *Stream, block []float64) {
		variate := d.variate(&stream.bits)
		for i := range block {
			block[i] = max(0, variate.Rand())
		}
	}
}

// RoundedSampler is Sampler with each draw rounded to the nearest whole number, halves up.
func (d Distribution) RoundedSampler() Sampler {
	if table, ok := d.Rounded(longestTable); ok {
		return table.Sampler()
	}
	draw := d.Sampler()
	return func(stream *Stream, block []float64) {
		draw(stream, block)
		for i, value := range block {
			block[i] = math.Round(value)
		}
	}
}

// aliasSampler draws from a table in constant time, by Walker's alias method: pick one of n equally
// likely cells, then one of the cell's two values.
func aliasSampler(values, weights []float64) Sampler {
	if len(values) == 1 {
		value := values[0]
		return func(_ *Stream, block []float64) {
			for i := range block {
				block[i] = value
			}
		}
	}
	cells := aliasCells(values, weights)
	return func(stream *Stream, block []float64) {
		for i := range block {
			index, fraction := bits.Mul64(stream.bits.Uint64(), uint64(len(cells)))
			cell := &cells[index]
			_, own := bits.Sub64(fraction, cell.threshold, 0)
			block[i] = cell.values[own&1]
		}
	}
}

type aliasCell struct {
	values    [2]float64 // the alias, then the cell's own value
	threshold uint64     // the share of the own value, out of 2⁶⁴
}

func aliasCells(values, weights []float64) []aliasCell {
	cells := make([]aliasCell, len(values))
	for i, value := range values {
		cells[i].values = [2]float64{value, value}
	}
	if weights == nil {
		return cells
	}
	total := floats.Sum(weights)
	shares := slices.Clone(weights)
	var small, large []int
	for i := range shares {
		shares[i] = shares[i] / total * float64(len(shares))
		if shares[i] < 1 {
			small = append(small, i)
		} else {
			large = append(large, i)
		}
	}
	for len(small) > 0 && len(large) > 0 {
		taker := small[0]
		giver := large[0]
		small = small[1:]
		cells[taker].values[0] = values[giver]
		cells[taker].threshold = uint64(math.Ldexp(shares[taker], 64))
		shares[giver] -= 1 - shares[taker]
		if shares[giver] < 1 {
			small = append(small, giver)
			large = large[1:]
		}
	}
	return cells
}
