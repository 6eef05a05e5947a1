package network

import (
	"cmp"

	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// chargeTerms shows the close of a period to the site's terms and to the network's. To both, the sites that it
// supplies are customers too: their orders are demand, and what it owes them is backlog.
func (s *site) chargeTerms() {
	p := &s.point
	demand, unmet := p.Flow.Demand, p.Flow.Unmet
	p.Flow.Owed = s.owed
	for _, below := range s.links {
		p.CountDemand(below.ordered, min(below.awaited-below.allotted, below.ordered))
	}
	if s.terms != nil {
		s.fail(s.terms.ChargePeriod(p, s.clock.Time, nil))
	}
	if s.run.terms != nil {
		s.run.terms.Note(s.lane, p, demand, unmet)
	}
}

func (r *Run) passTermsMilestone(milestone int) {
	switch {
	case milestone == stock.WarmedUp:
		r.terms = meter.NewNetworkTerms(r.plan.Terms, r.candidate)
	case milestone == stock.Finished && r.terms != nil:
		r.err = cmp.Or(r.err, r.terms.Finish())
	}
}
