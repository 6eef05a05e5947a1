package inventory

import "github.com/restock-sim/restock/core/random"

// A source fills blocks with the successive draws of one kind of randomness in one replication.
type source func(block []float64)

func (s *Simulator) source(sampler random.Sampler, name string, replication int64) source {
	stream := random.NewStream(s.model.Seed, name, replication)
	return func(block []float64) { sampler(stream, block) }
}

func (s *Simulator) leadTimeSource(replication int64) source {
	return s.source(s.leadTime, "lead_time", replication)
}

// demandSource gives each period's demand, or each customer's. The run's clock is told of a demand that moves.
func (s *Simulator) demandSource(replication int64, c *clock) source {
	if s.process != nil {
		path := s.process().start(random.NewStream(s.model.Seed, "demand", replication))
		if s.model.Forecasts == nil {
			c.path = path
		}
		return path.draw
	}
	if drawn := s.model.Demand.Forecast; drawn != nil {
		stream := random.NewStream(s.model.Seed, "demand", replication)
		return drawn.source(stream, s.model.Demand.Block, s.deliveryPhase)
	}
	sequence := s.model.Demand.Sequence
	span := s.model.Demand.Block
	if sequence == nil {
		return s.source(s.demand, "demand", replication)
	}
	stream := random.NewStream(s.model.Seed, "demand", replication)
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
