package events

import (
	"github.com/restock-sim/restock/core/inventory/internal/draws"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
)

// A customerBuffer hands out each customer's demand with the time to the next one. Its reader refills it
// whenever used is 0, which keeps next small enough to be inlined.
type customerBuffer struct {
	sizeSource, gapSource draws.Source
	used                  uint8
	sizes, gaps           [256]float64
}

func (t *customerBuffer) refill() {
	t.sizeSource(t.sizes[:])
	t.gapSource(t.gaps[:])
}

func (t *customerBuffer) next() (size, gap float64) {
	at := t.used
	t.used++
	return t.sizes[at], t.gaps[at]
}

// serveCustomers serves those who come before a time, or up to an order, which may bring an earlier
// event. It reports whether it has stopped at a review, for want of a policy to ask.
//
// This is most of the work under continuous demand, so it makes no call that it can do without.
func (r *Replication) serveCustomers(until float64, decider policy.Policy) (reviewing bool) {
	p := &r.point
	observed := r.terms != nil || r.trace != nil
	for r.nextCustomer < until {
		if r.customers.used == 0 {
			r.customers.refill()
			if !r.pulse() {
				break
			}
		}
		size, gap := r.customers.next()
		elapsed := r.nextCustomer - r.clock.Time
		if observed {
			r.stand(elapsed)
		} else if elapsed > 0 {
			p.Accrue(elapsed)
			p.AccrueDetails(elapsed)
		}
		unmet := p.Serve(size, r.rules.LostSales)
		p.CountService(unmet)
		r.clock.Time = r.nextCustomer
		r.clock.Demand += size
		r.nextCustomer += gap
		if observed {
			r.record(meter.Demanded, size, unmet)
			p.CountDemand(size, unmet)
		}
		if p.ReviewPeriod > 0 {
			continue
		}
		r.review()
		if decider == nil || observed {
			return true
		}
		if wanted := decider.Order(&p.State); wanted != 0 {
			r.Order(wanted)
			break
		}
	}
	return false
}

// stand lets the stock stand for the time since the last event.
func (r *Replication) stand(elapsed float64) {
	p := &r.point
	if elapsed > 0 {
		p.Accrue(elapsed)
		p.AccrueDetails(elapsed)
		if r.terms != nil {
			stretch := meter.Stretch{Duration: elapsed, Net: p.NetStock(), Position: p.Position()}
			r.stretches = append(r.stretches, stretch)
		}
	}
}
