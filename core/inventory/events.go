package inventory

import (
	"errors"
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
	candidate *Candidate
	point     stockPoint
	clock     clock
	rules     Rules
	recorder  recorder
	kernel    des.Kernel[event]

	demands, leadTimes drawBuffer
	customers          *customerBuffer // instead of demands, under continuous demand

	// Customers are most of the events, come last at any instant, and only one is ever pending.
	// So the next one waits here instead of in the kernel's heap.
	nextCustomer float64

	terms     *termMeter // nil without terms, and during the warm-up
	stretches []stretch  // under continuous demand, the period so far, for the terms
	flow      flow       // since costs last accrued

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

// eventsAPulse keeps the cost of watching a run far below that of its events.
const eventsAPulse = 4096

type event struct {
	kind  eventKind
	value float64 // the quantity of a receipt, or of some demand, or the number of a milestone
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
	demandAfterReceipts // only where deliveries come within a period
)

// Start begins one replication of a candidate that has passed Model.Check. The candidate's
// NewPolicy is not used: the caller gives the orders. A model that is not Plain needs StartStepper instead.
func (s *Simulator) Start(c *Candidate, replication int64) *Replication {
	if s.network != nil {
		return &Replication{err: errors.New("inventory: this model is not plain, so start it with StartStepper")}
	}
	r := &Replication{
		simulator: s, candidate: c, rules: s.model.Rules, reviewKind: lateReview, nextCustomer: math.Inf(1),
	}
	r.clock.forecasts = s.forecasts
	r.point.reset(s, c, &r.clock)
	r.leadTimes.source = s.leadTimeSource(replication)
	if r.point.book.dueNowIsOpen {
		r.reviewKind = earlyReview
	}
	r.schedule(float64(s.model.milestone(warmedUp)), milestonePasses, warmedUp)
	r.point.sendInitialOrders(&s.model, func(due, quantity float64) { r.schedule(due, receipt, quantity) })
	if !s.continuous {
		r.demands.source = s.demandSource(replication, &r.clock)
		r.schedule(0, periodStarts, 0)
		return r
	}
	r.customers = &customerBuffer{
		sizeSource: s.demandSource(replication, &r.clock),
		gapSource:  s.source(s.arrivals, "arrivals", replication),
	}
	r.customers.gapSource(r.customers.gaps[:1])
	r.nextCustomer = r.customers.gaps[0]
	r.schedule(0, r.reviewKind, 0)
	return r
}

// Watch has a function called at least every few thousand events. An error from it ends the run.
func (r *Replication) Watch(check func() error) { r.watch = check }

// pulse calls the watch, and reports whether the run may go on.
func (r *Replication) pulse() bool {
	if r.watch != nil {
		r.err = r.watch()
	}
	return r.err == nil
}

func (r *Replication) schedule(time float64, kind eventKind, value float64) {
	r.kernel.Schedule(time, des.Priority(kind), event{kind, value})
}

// Next runs to the next review and returns what the policy is to see. Call Order before calling it
// again. It returns nil once the run has ended or failed.
func (r *Replication) Next() *State { return r.next(nil) }

// next may put some of the reviews to a policy, if it has one, instead of stopping for them.
func (r *Replication) next(policy Policy) *State {
	p := &r.point
	for !r.done && r.err == nil {
		if _, time, _ := r.kernel.Peek(); r.nextCustomer < time {
			if r.serveCustomers(time, policy) {
				return &p.State
			}
			continue
		}
		r.events++
		if r.events%eventsAPulse == 0 && !r.pulse() {
			break
		}
		next, _ := r.kernel.Next()
		if r.simulator.continuous {
			r.stand(r.kernel.Now() - r.clock.time)
		}
		r.clock.time = r.kernel.Now()
		switch next.kind {
		case earlyReview, lateReview:
			return r.review()
		case receipt:
			r.receive(next.value)
		case periodStarts:
			r.startPeriod()
		case periodsDemand:
			r.finishPeriod()
		case demandAfterReceipts:
			r.serveDemand(next.value)
		case periodEnds:
			r.err = r.terms.chargePeriod(p, r.clock.time-1, r.flow, r.stretches)
			r.flow = flow{}
			r.point.traffic.endPeriod()
			r.stretches = r.stretches[:0]
			r.schedule(r.clock.time+1, periodEnds, 0)
		case milestonePasses:
			r.passMilestone(int(next.value))
		}
	}
	return nil
}

// Order answers the review that Next returned.
func (r *Replication) Order(wanted float64) {
	p := &r.point
	ordering := isOrder(wanted, p.tolerance)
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
	r.record(Reviewed, p.Level(), 0)
	if !ordering {
		if !isNothing(wanted, p.tolerance) {
			r.err = &OrderError{wanted, r.clock.time}
		}
		return
	}
	quantity := r.rules.Accepted(wanted)
	due := r.rules.due(r.clock.time, r.leadTime) + r.simulator.deliveryPhase
	if r.rules.NoCrossover {
		due = p.keepOrder(due)
	}
	p.place(quantity)
	r.schedule(due, receipt, quantity)
	r.record(Ordered, quantity, due)
	r.err = p.countOrder(quantity, due)
	p.noteOrder(r.terms, 0, quantity, due)
	if r.err == nil && r.terms != nil {
		r.err = r.terms.err
	}
}

// Result returns the row of a run for which Next has returned nil, or the error that ended it.
func (r *Replication) Result() (Row, error) {
	if r.err != nil {
		return nil, r.err
	}
	row := make(Row, r.simulator.width)
	r.recorder.fill(row, &r.simulator.model, &r.point)
	r.terms.fill(row, 0)
	return row, nil
}

// Finish lets a policy give all the remaining orders, and returns the Result.
func (r *Replication) Finish(policy Policy) (Row, error) {
	for state := r.next(policy); state != nil; state = r.next(policy) {
		r.Order(policy.Order(state))
	}
	row, err := r.Result()
	return row, explained(err, policy, &r.point.State)
}

func (r *Replication) review() *State {
	r.point.reviews++
	if r.rules.DecideOn != OnPosition {
		r.point.show(r.rules.DecideOn)
	}
	return &r.point.State
}

// receive adds up the receipts of one instant before it takes them in, as the calendar does,
// so that both round alike.
func (r *Replication) receive(quantity float64) {
	r.arriving += quantity
	r.record(Received, quantity, 0)
	if next, time, _ := r.kernel.Peek(); next.kind != receipt || time != r.clock.time {
		r.point.countReceipt(r.arriving)
		r.point.receive(r.arriving)
		r.point.traffic.received += r.arriving
		r.arriving = 0
	}
}

func (r *Replication) startPeriod() {
	now := r.clock.time
	r.leadTime = r.simulator.wholeLeadTime(r.leadTimes.next())
	if r.leadTime+r.rules.OrderDelay > maxLeadTime {
		r.err = leadTimeTooLong(r.leadTime + r.rules.OrderDelay)
	}
	if int(now) == r.nextReview {
		r.schedule(now, r.reviewKind, 0)
	}
	r.schedule(now, periodsDemand, 0)
}

// finishPeriod serves the period's demand, and then costs accrue. Where deliveries come within the period, they
// accrue just before those, and the rest of the demand follows.
func (r *Replication) finishPeriod() {
	demand := r.demands.next()
	if phase := r.simulator.deliveryPhase; phase > 0 {
		var late float64
		if r.simulator.drawsTwice() {
			late = r.demands.next()
		} else {
			demand, late = r.simulator.splitDemand(demand)
		}
		r.schedule(r.clock.time+phase, demandAfterReceipts, late)
	}
	r.serveDemand(demand)
	r.point.accrue(1)
	r.point.accrueDetails(1)
	if r.terms != nil {
		r.err = r.terms.chargePeriod(&r.point, r.clock.time, r.flow, nil)
	}
	r.flow = flow{}
	r.point.traffic.endPeriod()
	r.schedule(r.clock.time+1, periodStarts, 0)
}

func (r *Replication) serveDemand(demand float64) {
	unmet := r.point.serve(demand, r.rules.LostSales)
	r.clock.demand += demand
	r.point.countService(unmet)
	r.record(Demanded, demand, unmet)
	r.flow = flow{r.flow.demand + demand, r.flow.unmet + unmet}
}

func (r *Replication) passMilestone(milestone int) {
	model := &r.simulator.model
	r.recorder.pass(milestone, &r.point)
	r.done = milestone == finished
	if r.done {
		r.err = r.terms.finish()
		return
	}
	r.schedule(float64(model.milestone(milestone+1)), milestonePasses, float64(milestone+1))
	if milestone == warmedUp {
		r.terms = newTermMeter(r.simulator, []run{{candidate: r.candidate}})
		if r.terms != nil && r.simulator.continuous {
			r.flow = flow{}
			r.point.traffic = traffic{previousQuantity: r.point.traffic.previousQuantity}
			r.schedule(r.clock.time+1, periodEnds, 0)
		}
	}
}
