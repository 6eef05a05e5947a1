package inventory

// A customerTape hands out each customer's demand with the time to the next one. Its reader refills it
// whenever used is 0, which keeps next small enough to be inlined.
type customerTape struct {
	sizeSource, gapSource source
	used                  uint8
	sizes, gaps           [256]float64
}

func (t *customerTape) refill() {
	t.sizeSource(t.sizes[:])
	t.gapSource(t.gaps[:])
}

func (t *customerTape) next() (size, gap float64) {
	at := t.used
	t.used++
	return t.sizes[at], t.gaps[at]
}

// serveCustomers serves those who come before a time, or up to an order, which may bring an earlier
// event. It reports whether it has stopped at a review, for want of a policy to ask.
//
// This is most of the work under continuous demand, so it makes no call that it can do without.
func (r *Replication) serveCustomers(until float64, policy Policy) (reviewing bool) {
	p, observed := &r.point, r.terms != nil || r.trace != nil
	for r.nextCustomer < until {
		if r.customers.used == 0 {
			if r.customers.refill(); !r.pulse() {
				break
			}
		}
		size, gap := r.customers.next()
		if elapsed := r.nextCustomer - r.clock.time; observed {
			r.stand(elapsed)
		} else if elapsed > 0 {
			p.accrue(elapsed)
			p.accrueDetails(elapsed)
		}
		unmet := p.serve(size, r.rules.LostSales)
		p.countService(unmet)
		r.clock.time, r.clock.demand, r.nextCustomer = r.nextCustomer, r.clock.demand+size, r.nextCustomer+gap
		if observed {
			r.record(Demanded, size, unmet)
			r.flow = flow{r.flow.demand + size, r.flow.unmet + unmet}
		}
		if p.reviewPeriod > 0 {
			continue
		}
		if r.review(); policy == nil || observed {
			return true
		}
		if wanted := policy.Order(&p.State); wanted != 0 {
			r.Order(wanted)
			break
		}
	}
	return false
}

// stand lets the stock stand for the time since the last event.
func (r *Replication) stand(elapsed float64) {
	if p := &r.point; elapsed > 0 {
		p.accrue(elapsed)
		p.accrueDetails(elapsed)
		if r.terms != nil {
			r.stretches = append(r.stretches, stretch{elapsed, p.net, p.position})
		}
	}
}
