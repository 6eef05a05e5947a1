package responsesurface

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/optimizers/internal/rank"
)

// A parabola is slope·x + curve·x², where x is the distance from the centre along one axis.
type parabola struct{ slope, curve float64 }

func (p parabola) at(x float64) float64 { return (p.slope + p.curve*x) * x }

// through returns the parabola through the centre and two more points, or a line if two of the three coincide.
func through(x1, y1, x2, y2 float64) parabola {
	switch {
	case x1 != 0 && x2 != 0 && x1 != x2:
		curve := (y2/x2 - y1/x1) / (x2 - x1)
		return parabola{y1/x1 - curve*x1, curve}
	case x1 != 0:
		return parabola{slope: y1 / x1}
	case x2 != 0:
		return parabola{slope: y2 / x2}
	}
	return parabola{}
}

// parabolas model the objective and each constraint's slack as a sum of one parabola for each axis.
type parabolas struct {
	objective []parabola
	slacks    [][]parabola // by constraint, then by axis
	levels    []float64    // of each slack at the centre
	low, high []float64    // the steps along each axis within which the model is trusted
	prices    []float64    // of each constraint: its Lagrange multiplier
	// rises holds for each axis the curve of the objective and the priced slacks, over the replications.
	rises []stats.Summary
}

// fitParabolas takes the centre, then two points along each axis, all on the same replications.
func fitParabolas(axes []search.Axis, rated []rank.Rated, reaches []float64) *parabolas {
	centre := rated[0]
	m := &parabolas{slacks: make([][]parabola, len(centre.Sample.Slack))}
	along := func(axis int, value func(search.Sample) float64) parabola {
		a, b := rated[1+2*axis], rated[2+2*axis]
		level := value(centre.Sample)
		return through(
			a.Point[axis]-centre.Point[axis], value(a.Sample)-level,
			b.Point[axis]-centre.Point[axis], value(b.Sample)-level)
	}
	for i, axis := range axes {
		objective := along(i, func(s search.Sample) float64 { return stat.Mean(s.Objective, nil) })
		m.objective = append(m.objective, objective)
		for c := range m.slacks {
			slack := along(i, func(s search.Sample) float64 { return stat.Mean(s.Slack[c], nil) })
			m.slacks[c] = append(m.slacks[c], slack)
		}
		m.low = append(m.low, max(axis.Floor-centre.Point[i], -trustedReaches*reaches[i]))
		m.high = append(m.high, min(axis.Ceiling-centre.Point[i], trustedReaches*reaches[i]))
	}
	for _, slack := range centre.Sample.Slack {
		m.levels = append(m.levels, stat.Mean(slack, nil))
	}
	m.setPrices()
	m.rises = make([]stats.Summary, len(axes))
	for i := range axes {
		for r := range centre.Sample.Objective {
			m.rises[i].Add(along(i, func(s search.Sample) float64 { return m.lagrangianIn(s, r) }).curve)
		}
	}
	return m
}

// step returns the move along each axis that minimizes the objective less the priced slacks, and what each gains.
func (m *parabolas) step() (step, gains []float64) {
	for i, p := range m.objective {
		for c, price := range m.prices {
			p.slope -= price * m.slacks[c][i].slope
			p.curve -= price * m.slacks[c][i].curve
		}
		options := []float64{0, m.low[i], m.high[i]}
		if p.curve > 0 {
			options = append(options, min(max(-p.slope/(2*p.curve), m.low[i]), m.high[i]))
		}
		best := 0.0
		for _, x := range options {
			if p.at(x) < p.at(best) {
				best = x
			}
		}
		step = append(step, best)
		gains = append(gains, -p.at(best))
	}
	return step, gains
}

// setPrices gives each constraint the least price at which the step meets it. It sets one at a time by
// bisection, and sweeps over them a few times, since each price moves the other slacks.
func (m *parabolas) setPrices() {
	const (
		sweeps     = 6
		bisections = 30
		// priceRange is how far a price may lie from the ratio of the objective's range to the slack's.
		priceRange = 1e3
	)
	m.prices = make([]float64, len(m.slacks))
	for range sweeps {
		for c := range m.prices {
			m.prices[c] = 0
			if m.slackAfterStep(c) >= 0 || m.span(m.slacks[c]) == 0 {
				continue
			}
			usual := max(m.span(m.objective), rounding) / m.span(m.slacks[c])
			low, high := usual/priceRange, usual*priceRange
			for range bisections {
				m.prices[c] = math.Sqrt(low * high)
				if m.slackAfterStep(c) < 0 {
					low = m.prices[c]
				} else {
					high = m.prices[c]
				}
			}
			m.prices[c] = high
		}
	}
}

func (m *parabolas) slackAfterStep(constraint int) float64 {
	step, _ := m.step()
	slack := m.levels[constraint]
	for i, p := range m.slacks[constraint] {
		slack += p.at(step[i])
	}
	return slack
}

// span returns how much a sum of parabolas varies within the trusted steps.
func (m *parabolas) span(sum []parabola) (total float64) {
	for i, p := range sum {
		total += math.Abs(p.at(m.low[i])) + math.Abs(p.at(m.high[i]))
	}
	return total
}

// lagrangianIn returns the objective less the priced slacks in one replication.
func (m *parabolas) lagrangianIn(sample search.Sample, replication int) float64 {
	value := sample.Objective[replication]
	for c, price := range m.prices {
		value -= price * sample.Slack[c][replication]
	}
	return value
}

// penalized returns the objective in each replication, plus a penalty for each constraint that the sample
// misses. A penalty above the constraint's price makes its boundary the minimum.
func (m *parabolas) penalized(sample search.Sample) []float64 {
	const penaltyFactor = 1.5
	values := slices.Clone(sample.Objective)
	for c, price := range m.prices {
		if stat.Mean(sample.Slack[c], nil) < 0 {
			floats.AddScaled(values, -penaltyFactor*price, sample.Slack[c])
		}
	}
	return values
}
