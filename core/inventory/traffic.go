package inventory

import "slices"

// traffic is the goods that have come and been ordered, which only terms read.
type traffic struct {
	received, ordered float64 // in this period
	previousOrdered   float64 // in the period before
	previousQuantity  float64 // of the latest order
}

// TrafficVariables names the variables of terms that need the traffic. A constant may take one of these names.
func TrafficVariables() []string {
	return []string{"received", "ordered", "previous_ordered", "previous_quantity"}
}

func (t Term) readsTraffic() bool { return slices.ContainsFunc(TrafficVariables(), t.Formula.Uses) }

func (t *traffic) endPeriod() {
	*t = traffic{previousOrdered: t.ordered, previousQuantity: t.previousQuantity}
}

// noteOrder tells the terms, which may be nil, of an order that has just been placed.
func (p *stockPoint) noteOrder(terms *termMeter, run int, quantity, due float64) {
	if terms != nil && terms.orders != nil {
		terms.orders.addOrder(run, p, quantity, due)
	}
	p.traffic.ordered += quantity
	p.traffic.previousQuantity = quantity
}

func (q *termQueue) addOrder(run int, p *stockPoint, quantity, due float64) {
	at, _ := q.reserve(1)
	v := &q.variables
	net := withoutResidue(p.net, p.tolerance)
	v[orderQuantity][at] = quantity
	v[orderLeadTime][at] = due - p.clock.time
	v[orderTime][at] = p.clock.time
	v[orderOnHand][at] = max(net, 0)
	v[orderBacklog][at] = max(-net, 0)
	v[orderNetStock][at] = net
	v[orderPosition][at] = withoutResidue(p.position-quantity, p.tolerance)
	v[orderPreviousQuantity][at] = p.traffic.previousQuantity
	q.runs[at] = run
	q.durations[at] = 1
}

// gatherTraffic adds a period's traffic to a run's span, and returns the span's.
func (q *termQueue) gatherTraffic(run int, period traffic, closes bool) traffic {
	span := &q.trafficSpans[run]
	period.received += span.received
	period.ordered += span.ordered
	*span = period
	if closes {
		*span = traffic{}
	}
	return period
}

func (q *termQueue) setTraffic(at int, t traffic) {
	q.variables[periodReceived][at] = t.received
	q.variables[periodOrdered][at] = t.ordered
	q.variables[periodPreviousOrdered][at] = t.previousOrdered
}
