package network

import (
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/policy"
)

// A shelf holds a stock point's stock on hand by age. The net stock says how much there is, and the shelf follows it.
type shelf struct {
	batches       []policy.Batch // oldest first
	total         float64
	life          int
	freshestFirst bool
	tolerance     float64
}

// follow brings the shelf to a new net stock: what has come is fresh, and what has gone was taken by the rule of issue.
func (s *shelf) follow(net float64) {
	onHand := max(0, net)
	change := onHand - s.total
	s.total = onHand
	switch last := len(s.batches) - 1; {
	case onHand <= s.tolerance:
		s.batches = s.batches[:0]
		s.total = 0
	case change < 0:
		s.take(-change)
	case change == 0:
	case last >= 0 && s.batches[last].Age == 0:
		s.batches[last].Quantity += change
	default:
		s.batches = append(s.batches, policy.Batch{Quantity: change})
	}
}

func (s *shelf) take(quantity float64) {
	for quantity > 0 && len(s.batches) > 0 {
		next := 0
		if s.freshestFirst {
			next = len(s.batches) - 1
		}
		batch := &s.batches[next]
		if batch.Quantity > quantity+s.tolerance {
			batch.Quantity -= quantity
			return
		}
		quantity -= batch.Quantity
		s.batches = slices.Delete(s.batches, next, next+1)
	}
}

// endPeriod makes the stock a period older, and returns the quantity that has reached the end of its life.
func (s *shelf) endPeriod() (expired float64) {
	for i := range s.batches {
		s.batches[i].Age++
	}
	if len(s.batches) == 0 || s.batches[0].Age < s.life {
		return 0
	}
	expired = min(s.batches[0].Quantity, s.total)
	s.batches = slices.Delete(s.batches, 0, 1)
	if len(s.batches) == 0 {
		expired = s.total
	}
	s.total -= expired
	return expired
}
