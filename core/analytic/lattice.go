package analytic

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/random"
)

// A lattice is a distribution on whole numbers of some step.
type lattice struct {
	first  int
	masses []float64
}

func certainly(value int) lattice { return lattice{value, []float64{1}} }

func (l lattice) last() int { return l.first + len(l.masses) - 1 }

// onLattice returns a period's demand in steps, and the step. It is exact for whole units, unless the demand of so many
// periods varies by hundreds of them.
func onLattice(demand random.Distribution, periods int) (_ lattice, step float64) {
	const (
		stepsInSD      = 50  // of one period, which makes a level right to a hundredth of that
		stepsInTotalSD = 400 // of all the periods, which bounds the work
		mostSteps      = 4000
		tail           = 1e-10
	)
	mean, sd := demand.Moments()
	if sd == 0 {
		return certainly(1), mean
	}
	low, high := max(0, mean-farSDs*sd), mean+farSDs*sd
	for demand.CDF(high) < 1-tail && high < mean+mostSteps*sd {
		high += high - mean
	}
	for low > 0 && demand.CDF(low) > tail {
		low = max(0, low-(mean-low))
	}
	step = max(sd*math.Sqrt(float64(periods))/stepsInTotalSD, (high-low)/mostSteps)
	if demand.Whole() {
		step = 2*math.Floor(step/2) + 1 // an odd step has as many units on each side of its middle
	} else {
		step = max(step, sd/stepsInSD)
		unit := decade(step)
		step = unit * math.Floor(step/unit)
	}
	l := lattice{first: int(math.Round(low / step))}
	below := 0.0
	for at := l.first; float64(at-1)*step < high; at++ {
		through := demand.CDF((float64(at) + 0.5) * step)
		l.masses = append(l.masses, through-below)
		below = through
	}
	return l.trimmed(), step
}

// trimmed drops the negligible ends.
func (l lattice) trimmed() lattice {
	const least = negligible / 100
	for len(l.masses) > 1 && l.masses[0] < least {
		l.first++
		l.masses = l.masses[1:]
	}
	for len(l.masses) > 1 && l.masses[len(l.masses)-1] < least {
		l.masses = l.masses[:len(l.masses)-1]
	}
	floats.Scale(1/floats.Sum(l.masses), l.masses)
	return l
}

// plus returns the sum of two independent variables.
func (l lattice) plus(other lattice) lattice {
	sum := lattice{l.first + other.first, make([]float64, len(l.masses)+len(other.masses)-1)}
	for i, mass := range other.masses {
		floats.AddScaled(sum.masses[i:][:len(l.masses)], mass, l.masses)
	}
	return sum.trimmed()
}

// times returns the sum of independent copies.
func (l lattice) times(copies int) lattice {
	sum := certainly(0)
	for ; copies > 0; copies /= 2 {
		if copies%2 == 1 {
			sum = sum.plus(l)
		}
		if copies > 1 {
			l = l.plus(l)
		}
	}
	return sum
}

func (l lattice) mean() (mean float64) {
	for i, mass := range l.masses {
		mean += mass * float64(l.first+i)
	}
	return mean
}

// quantile returns the least value that is not exceeded with the given chance.
func (l lattice) quantile(chance float64) int {
	for i, mass := range l.masses {
		chance -= mass
		if chance <= 0 {
			return l.first + i
		}
	}
	return l.last()
}

// beyond returns max(0, X − level).
func (l lattice) beyond(level int) lattice {
	if level <= l.first {
		return lattice{l.first - level, l.masses}
	}
	within := min(level-l.first+1, len(l.masses))
	return lattice{0, append([]float64{floats.Sum(l.masses[:within])}, l.masses[within:]...)}
}
