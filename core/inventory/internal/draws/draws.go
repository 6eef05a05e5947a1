// Package draws owns the randomness of a run: its streams, and the demands and lead times that come from them.
package draws

import (
	"math"

	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/random"
)

// A Source fills blocks with the successive draws of one kind of randomness in one replication.
type Source func(block []float64)

// Sources has all that a stock point draws from. Each has a stream of its own in each replication.
type Sources struct {
	Seed         int64
	StreamPrefix string // sets the random numbers of a network's point apart from the others'

	// The Demand comes from one of these.
	Demand    random.Sampler
	Sequence  []float64
	DrawnFrom *policy.Forecast
	Process   func() *Process // made when it is first needed
	Block     int             // as in inventory.Demand

	LeadTime, Arrivals random.Sampler
	DeliveryPhase      float64 // the part of a period that has passed when its deliveries come

	Forecasts      func(period int) *policy.Forecast // what a policy is shown
	ForecastsGiven bool                              // they hold even if the demand moves
}

// Stream returns the random numbers of a name.
func (s *Sources) Stream(name string, replication int64) *random.Stream {
	return random.NewStream(s.Seed, s.StreamPrefix+name, replication)
}

func (s *Sources) source(sampler random.Sampler, name string, replication int64) Source {
	stream := s.Stream(name, replication)
	return func(block []float64) { sampler(stream, block) }
}

// LeadTimeSource gives a lead time for each period, review or order.
func (s *Sources) LeadTimeSource(replication int64) Source {
	return s.source(s.LeadTime, "lead_time", replication)
}

// GapSource gives the times between customers.
func (s *Sources) GapSource(replication int64) Source {
	return s.source(s.Arrivals, "arrivals", replication)
}

// DemandSource gives each period's demand, or each customer's. It tells the run's clock what to forecast.
func (s *Sources) DemandSource(replication int64, c *policy.Clock) Source {
	c.Forecast = s.Forecasts
	if s.Demand != nil {
		return s.source(s.Demand, "demand", replication)
	}
	stream := s.Stream("demand", replication)
	switch {
	case s.Process != nil:
		path := s.Process().start(stream)
		if !s.ForecastsGiven {
			c.Forecast = path.forecast
		}
		return path.draw
	case s.DrawnFrom != nil:
		return forecastDraws{s.DrawnFrom}.source(stream, s.Block, s.DeliveryPhase)
	}
	return replay(stream, s.Sequence, s.Block)
}

// replay gives a sequence again and again or, with a span above 0, runs of that length from random starts.
func replay(stream *random.Stream, sequence []float64, span int) Source {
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

// WholeLeadTime returns a lead time of a per-period model, without the phase at which deliveries come.
func (s *Sources) WholeLeadTime(draw float64) float64 {
	if s.DeliveryPhase > 0 {
		return math.Round(max(0, draw-s.DeliveryPhase))
	}
	return draw
}

// DrawsTwice reports whether a period's demand is two draws: a forecast's before the deliveries, and its after them.
func (s *Sources) DrawsTwice() bool { return s.DeliveryPhase > 0 && s.DrawnFrom != nil }

// SplitDemand divides a period's one draw at the deliveries that come within it.
func (s *Sources) SplitDemand(demand float64) (early, late float64) {
	late = float64((1 - s.DeliveryPhase) * demand)
	return demand - late, late
}
