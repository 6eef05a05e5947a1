package stock

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/random"
)

// Units splits the shipments to a stock point at which each unit has a lead time of its own.
type Units struct {
	setup   *Setup
	streams *random.Branches
	draws   []float64
	parts   []part // of the latest shipment, the earliest first
	counted int    // how many of those are in the book
}

// A part is the units of a shipment that arrive together.
type part struct{ quantity, due float64 }

// NewUnits returns nil if the point's orders arrive whole.
func NewUnits(s *Setup, replication int64) *Units {
	if !s.Rules.LeadTimePerUnit {
		return nil
	}
	return &Units{setup: s, streams: s.Stream("unit_lead_time", replication).Branches()}
}

// Scatter sends a shipment in parts, and returns when a unit of it is due on average. CountShipment then takes the
// parts. The occasion is the number of the period or of the review. Each has its own random numbers, so that what a
// candidate has ordered before does not set it apart from the others.
func (p *Point) Scatter(quantity float64, occasion int, send func(quantity, due float64)) (meanDue float64, _ error) {
	u := p.Units
	if err := u.split(quantity, p.Tolerance, u.streams.At(occasion)); err != nil {
		return p.Time(), err
	}
	for i := range u.parts {
		part := &u.parts[i]
		part.due = u.setup.Rules.Due(p.Time(), part.due) + u.setup.DeliveryPhase
		if u.setup.Rules.NoCrossover {
			part.due = p.KeepOrder(part.due)
		}
		send(part.quantity, part.due)
		meanDue += float64(part.due * (part.quantity / quantity))
	}
	return meanDue, nil
}

// unitsForBinomial is about how many units draw their lead times in the time of one binomial draw.
const unitsForBinomial = 4

// split sets the parts of a quantity, each with its lead time for a due time.
func (u *Units) split(quantity, tolerance float64, stream *random.Stream) error {
	u.parts = u.parts[:0]
	u.counted = 0
	whole := math.Floor(quantity + tolerance)
	if rest := quantity - whole; rest > tolerance || whole == 0 {
		u.drawEach(1, rest, stream)
	}
	switch table := len(u.setup.LeadTimeTable.Values); {
	case table > 0 && whole > float64(unitsForBinomial*table):
		u.drawCounts(whole, stream)
	case whole > MaxOpenOrders:
		u.parts = u.parts[:0]
		return fault.Field("rules.lead_time_per", "is unit, but an order has %.4g units; the limit is %d, "+
			"so count in larger units", whole, MaxOpenOrders)
	default:
		u.drawEach(int(whole), 1, stream)
	}
	slices.SortFunc(u.parts, func(a, b part) int { return cmp.Compare(a.due, b.due) })
	merged := u.parts[:1]
	for _, next := range u.parts[1:] {
		if last := &merged[len(merged)-1]; last.due == next.due {
			last.quantity += next.quantity
		} else {
			merged = append(merged, next)
		}
	}
	u.parts = merged
	return nil
}

func (u *Units) drawEach(count int, size float64, stream *random.Stream) {
	u.draws = slices.Grow(u.draws[:0], count)[:count]
	u.setup.LeadTime(stream, u.draws)
	for _, draw := range u.draws {
		u.parts = append(u.parts, part{size, u.setup.WholeLeadTime(draw)})
	}
}

// drawCounts draws how many of the units have each lead time of the table. The counts are multinomial, so each is
// binomial among the units that those before it have left.
func (u *Units) drawCounts(units float64, stream *random.Stream) {
	table := &u.setup.LeadTimeTable
	weightLeft := float64(len(table.Values))
	if table.Weights != nil {
		weightLeft = floats.Sum(table.Weights)
	}
	for i := 0; units > 0; i++ {
		weight := 1.0
		if table.Weights != nil {
			weight = table.Weights[i]
		}
		count := units
		if weight < weightLeft && i < len(table.Values)-1 {
			count = distuv.Binomial{N: units, P: weight / weightLeft, Src: stream}.Rand()
		}
		if count > 0 {
			u.parts = append(u.parts, part{count, table.Values[i]})
		}
		units -= count
		weightLeft -= weight
	}
}

// countParts is CountShipment for the next parts of a scattered shipment. An order's lead time is the mean of its
// units', and it is overtaken if its last unit is.
func (p *Point) countParts(placed, quantity float64, completes bool) error {
	u := p.Units
	for left := quantity; left > p.Tolerance && u.counted < len(u.parts); {
		part := &u.parts[u.counted]
		taken := min(left, part.quantity)
		left -= taken
		part.quantity -= taken
		u.counted += amount.Bit(part.quantity <= p.Tolerance)
		if completes {
			p.Tally.LeadTime += float64((part.due - placed) * (taken / quantity))
		}
		if err := p.enter(placed, taken, part.due, completes && left <= p.Tolerance); err != nil {
			return err
		}
	}
	return nil
}
