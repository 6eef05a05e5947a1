package inventory

import (
	"math"

	"github.com/restock-sim/restock/core/des"
)

// A Replication is one run on the event kernel. It stops at each review until it is given the order,
// so that a caller can advance many runs in lock step:
//
//	for state := r.Next(); state != nil; state = r.Next() {
//		r.Order(policy.Order(state))
//	}
//	row, err := r.Result()
type Replication struct {
	simulator *Simulator
	point     stockPoint
	recorder  recorder
	kernel    des.Kernel[event]

	demands, leadTimes, arrivals tape

	// Customers are most of the events, come last at any instant, and only one is ever pending.
	// So the next one waits here instead of in the kernel's heap.
	nextCustomer float64

	reviewKind eventKind // before the receipts of its instant, or after them
	leadTime   float64   // of an order placed in this period
	arriving   float64   // the receipts of this instant so far
	nextReview int       // under per-period demand, the period of the next review
	done       bool
	err        error
	trace      func(Event)
	watch      func() error
	events     int
}

type event struct {
	kind  eventKind
	value float64 // the quantity of a receipt, or the number of a milestone
}

// An eventKind is also its events' priority, so this list is the order of ties.
type eventKind des.Priority

const (
	periodEnds eventKind = iota // only continuous demand with terms needs it
	milestonePasses
	periodStarts
	earlyReview
	receipt
	lateReview
	periodsDemand
)

// Start begins one replication of a candidate that has passed Model.Check. The candidate's
// NewPolicy is not used: the caller gives the orders.
func (s *Simulator) Start(c *Candidate, replication int64) *Replication {
	r := &Replication{simulator: s, reviewKind: lateReview, nextCustomer: math.Inf(1)}
	r.point.reset(s, c)
	r.demands.source = s.demandSource(replication)
	r.leadTimes.source = s.leadTimeSource(replication)
	if r.point.book.dueNowIsOpen {
		r.reviewKind = earlyReview
	}
	r.schedule(float64(s.model.milestone(warmedUp)), milestonePasses, warmedUp)
	if !s.continuous {
		r.schedule(0, periodStarts, 0)
		return r
	}
	r.arrivals.source = s.source(s.arrivals, "arrivals", replication)
	r.nextCustomer = r.arrivals.next()
	r.schedule(0, r.reviewKind, 0)
	return r
}

// Watch has a function called every few thousand events. An error from it ends the run.
func (r *Replication) Watch(check func() error) { r.watch = check }

func (r *Replication) schedule(time float64, kind eventKind, value float64) {
	r.kernel.Schedule(time, des.Priority(kind), event{kind, value})
}

// Next runs to the next review and returns what the policy is to see. Call Order before calling it
// again. It returns nil once the run has ended or failed.
func (r *Replication) Next() *State {
	p := &r.point
	for !r.done && r.err == nil {
		if r.events++; r.events%4096 == 0 && r.watch != nil {
			if r.err = r.watch(); r.err != nil {
				break
			}
		}
		if _, time, _ := r.kernel.Peek(); r.nextCustomer < time {
			r.advanceTo(r.nextCustomer)
			if r.serveCustomer(); p.reviewPeriod == 0 {
				return r.review()
			}
			continue
		}
		next, _ := r.kernel.Next()
		r.advanceTo(r.kernel.Now())
		switch next.kind {
		case earlyReview, lateReview:
			return r.review()
		case receipt:
			r.receive(next.value)
		case periodStarts:
			r.startPeriod()
		case periodsDemand:
			r.finishPeriod()
		case periodEnds:
			r.chargeTerms()
		case milestonePasses:
			r.passMilestone(int(next.value))
		}
	}
	return nil
}

// Order answers the review that Next returned.
func (r *Replication) Order(wanted float64) {
	p := &r.point
	ordering := p.isOrder(wanted)
	switch {
	case !r.simulator.continuous:
		r.nextReview = p.nextReviewPeriod()
	case p.reviewPeriod > 0:
		// A lead time for every review, order or not, keeps candidates on the same random numbers.
		r.leadTime = r.leadTimes.next()
		r.schedule(float64(p.reviews)*p.reviewPeriod, r.reviewKind, 0)
	case ordering:
		r.leadTime = r.leadTimes.next()
	}
	r.record(Reviewed, p.level, 0)
	if !ordering {
		if !p.isNothing(wanted) {
			r.err = &OrderError{wanted, p.time}
		}
		return
	}
	quantity := p.rules.accepted(wanted)
	due := p.place(quantity, r.leadTime)
	r.schedule(due, receipt, quantity)
	r.record(Ordered, quantity, due)
	if r.err = p.countOrder(quantity, due); r.err == nil && p.terms != nil {
		r.err = p.terms.chargeOrder(quantity, due-p.time, p.time)
	}
}

// Result returns the row of a run for which Next has returned nil, or the error that ended it.
func (r *Replication) Result() (Row, error) {
	if r.err != nil {
		return nil, r.err
	}
	row := make(Row, r.simulator.width)
	r.recorder.fill(row, &r.simulator.model, &r.point)
	return row, nil
}

// Finish lets a policy give all the remaining orders, and returns the Result.
func (r *Replication) Finish(policy Policy) (Row, error) {
	for state := r.Next(); state != nil; state = r.Next() {
		r.Order(policy.Order(state))
	}
	row, err := r.Result()
	return row, explained(err, policy, &r.point.State)
}

func (r *Replication) review() *State {
	r.point.show(r.point.rules.DecideOn)
	return r.point.review()
}

func (r *Replication) advanceTo(now float64) {
	p := &r.point
	if elapsed := now - p.time; elapsed > 0 && r.simulator.continuous {
		p.accrue(elapsed)
		p.accrueDetails(elapsed)
		if p.terms != nil {
			p.terms.stretches = append(p.terms.stretches, stretch{elapsed, p.net, p.position})
		}
	}
	p.time = now
}

// receive adds up the receipts of one instant before it takes them in, as the calendar does,
// so that both round alike.
func (r *Replication) receive(quantity float64) {
	r.arriving += quantity
	r.record(Received, quantity, 0)
	if next, time, _ := r.kernel.Peek(); next.kind != receipt || time != r.point.time {
		r.point.countReceipt(r.arriving)
		r.point.receive(r.arriving)
		r.arriving = 0
	}
}

func (r *Replication) serve() (demand, unmet float64) {
	demand = r.demands.next()
	unmet = r.point.serve(demand)
	r.point.countService(unmet)
	r.record(Demanded, demand, unmet)
	return demand, unmet
}

func (r *Replication) startPeriod() {
	now := r.point.time
	if r.leadTime = r.leadTimes.next(); r.leadTime+r.point.rules.OrderDelay > MaxLeadTime {
		r.err = leadTimeTooLong(r.leadTime + r.point.rules.OrderDelay)
	}
	if int(now) == r.nextReview {
		r.schedule(now, r.reviewKind, 0)
	}
	r.schedule(now, periodsDemand, 0)
}

func (r *Replication) finishPeriod() {
	p := &r.point
	demand, unmet := r.serve()
	p.accrue(1)
	p.accrueDetails(1)
	if p.terms != nil {
		r.err = p.terms.chargePeriod(p, demand, unmet)
	}
	r.schedule(p.time+1, periodStarts, 0)
}

func (r *Replication) serveCustomer() {
	p := &r.point
	demand, unmet := r.serve()
	if p.terms != nil {
		p.terms.demand += demand
		p.terms.unmet += unmet
	}
	r.nextCustomer += r.arrivals.next()
}

func (r *Replication) chargeTerms() {
	p, terms := &r.point, r.point.terms
	r.err = terms.chargePeriod(p, terms.demand, terms.unmet)
	terms.demand, terms.unmet, terms.stretches = 0, 0, terms.stretches[:0]
	r.schedule(p.time+1, periodEnds, 0)
}

func (r *Replication) passMilestone(milestone int) {
	model := &r.simulator.model
	r.recorder.pass(milestone, model, &r.point)
	if r.done = milestone == finished; r.done {
		return
	}
	r.schedule(float64(model.milestone(milestone+1)), milestonePasses, float64(milestone+1))
	if milestone == warmedUp && r.simulator.continuous && r.point.terms != nil {
		r.schedule(r.point.time+1, periodEnds, 0)
	}
}
