package inventory

import (
	"math"

	"github.com/restock-sim/restock/core/random"
)

// A source fills blocks with the successive draws of one kind of randomness in one replication.
type source func(block []float64)

func (s *Simulator) stream(name string, replication int64) *random.Stream {
	return random.NewStream(s.model.Seed, s.streamPrefix+name, replication)
}

func (s *Simulator) source(sampler random.Sampler, name string, replication int64) source {
	stream := s.stream(name, replication)
	return func(block []float64) { sampler(stream, block) }
}

func (s *Simulator) leadTimeSource(replication int64) source {
	return s.source(s.leadTime, "lead_time", replication)
}

// demandSource gives each period's demand, or each customer's. The run's clock is told of a demand that moves.
func (s *Simulator) demandSource(replication int64, c *clock) source {
	if s.process != nil {
		path := s.process().start(s.stream("demand", replication))
		if s.model.Forecasts == nil {
			c.path = path
		}
		return path.draw
	}
	if drawn := s.model.Demand.Forecast; drawn != nil {
		stream := s.stream("demand", replication)
		return drawn.source(stream, s.model.Demand.Block, s.deliveryPhase)
	}
	sequence := s.model.Demand.Sequence
	span := s.model.Demand.Block
	if sequence == nil {
		return s.source(s.demand, "demand", replication)
	}
	stream := s.stream("demand", replication)
	var next, left int
	return func(block []float64) {
		for i := range block {
			if left == 0 && span > 0 {
				next = stream.IntN(len(sequence))
				left = span
			}
			block[i] = max(0, sequence[next])
			left--
			next++
			if next == len(sequence) {
				next = 0
			}
		}
	}
}

// wholeLeadTime returns a lead time of a per-period model, without the phase at which deliveries come.
func (s *Simulator) wholeLeadTime(draw float64) float64 {
	if s.deliveryPhase > 0 {
		return math.Round(max(0, draw-s.deliveryPhase))
	}
	return draw
}

// drawsTwice reports whether a period's demand is two draws: a forecast's before the deliveries, and its after them.
func (s *Simulator) drawsTwice() bool { return s.deliveryPhase > 0 && s.model.Demand.Forecast != nil }

// splitDemand divides a period's one draw at the deliveries that come within it.
func (s *Simulator) splitDemand(demand float64) (early, late float64) {
	late = float64((1 - s.deliveryPhase) * demand)
	return demand - late, late
}

// A drawTable has the coming draws of many sources, period by period, so that a large network reads them in one sweep
// of memory.
type drawTable struct {
	sources []source
	widths  []int     // the draws that each source has in a period
	width   int       // their sum
	rows    []float64 // for tablePeriods
	now     []float64 // this period's row
	block   [2 * tablePeriods]float64
}

const tablePeriods = 32

// add returns the place in a row of a new source's first draw.
func (t *drawTable) add(from source, draws int) (place int) {
	t.sources = append(t.sources, from)
	t.widths = append(t.widths, draws)
	t.width += draws
	return t.width - draws
}

// turnTo makes a period's row the present one. Each period follows the one before.
func (t *drawTable) turnTo(period int) {
	if period%tablePeriods == 0 {
		t.refill()
	}
	t.now = t.rows[period%tablePeriods*t.width:][:t.width]
}

func (t *drawTable) refill() {
	if t.rows == nil {
		t.rows = make([]float64, tablePeriods*t.width)
	}
	place := 0
	for i, from := range t.sources {
		width := t.widths[i]
		from(t.block[:width*tablePeriods])
		for part := range width {
			for period := range tablePeriods {
				t.rows[period*t.width+place] = t.block[period*width+part]
			}
			place++
		}
	}
}

// A drawBuffer hands out a source's draws one by one.
type drawBuffer struct {
	source source
	used   uint8 // it wraps to 0 at the end of the block
	block  [256]float64
}

func (t *drawBuffer) next() float64 {
	if t.used == 0 {
		t.source(t.block[:])
	}
	t.used++
	return t.block[t.used-1]
}
