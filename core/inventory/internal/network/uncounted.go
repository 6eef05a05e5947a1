package network

import (
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// A pause holds what a site had measured before a period that does not count.
type pause struct {
	tally   stock.Tally
	sums    siteSums
	terms   *meter.Terms
	demand  float64
	reviews int
}

// pauseIfUncounted is called at the start of a period.
func (s *site) pauseIfUncounted(period int) {
	if _, isUncounted := slices.BinarySearch(s.plan.Uncounted, period); isUncounted {
		s.paused = &pause{s.point.Tally, s.sums, s.terms, s.point.TotalDemand(), s.point.Reviews}
		s.terms = nil
	}
}

// resume forgets what was measured in the period that ends.
func (s *site) resume() {
	before := s.paused
	s.point.Tally, s.sums, s.terms = before.tally, before.sums, before.terms
	s.recorder.LeaveOut(s.point.TotalDemand()-before.demand, s.point.Reviews-before.reviews)
	s.paused = nil
}
