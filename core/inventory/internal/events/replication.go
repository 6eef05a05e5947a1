// Package events owns the scheduler of a plain item in which everything is an event of the kernel. It alone runs
// continuous demand. Under per-period demand, tests hold it equal to package network.
package events

import (
	"math"

	"github.com/restock-sim/restock/core/des"
	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/draws"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/inventory/internal/rules"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// A Replication is one run on the event kernel. It stops at each review until it is given the order,
// so that a caller can advance many runs in lock step:
//
//	for state := r.Next(); state != nil; state = r.Next() {
//		r.Order(policy.Order(state))
//	}
//	row, err := r.Result()
type Replication struct {
	setup     *stock.Setup
	candidate *policy.Candidate
	point     stock.Point
	clock     policy.Clock
	rules     rules.Rules
	recorder  meter.Recorder
	kernel    des.Kernel[event]

	demands, leadTimes draws.Buffer
	customers          *customerBuffer // instead of demands, under continuous demand

	// Customers are most of the events, come last at any instant, and only one is ever pending.
	// So the next one waits here instead of in the kernel's heap.
	nextCustomer float64

	terms     *meter.Terms    // nil without terms, and during the warm-up
	stretches []meter.Stretch // under continuous demand, the period so far, for the terms

	reviewKind eventKind // before the receipts of its instant, or after them
	leadTime   float64   // of an order placed in this period
	arriving   float64   // the receipts of this instant so far
	nextReview int       // under per-period demand, the period of the next review
	done       bool
	err        error
	trace      func(meter.Event)
	watch      func() error
	events     int
}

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

// Refused returns a replication that has failed before its start.
func Refused(err error) *Replication { return &Replication{err: err} }

// Start begins one replication of a candidate.
func Start(s *stock.Setup, c *policy.Candidate, replication int64) *Replication {
	r := &Replication{setup: s, candidate: c, rules: s.Rules, reviewKind: lateReview, nextCustomer: math.Inf(1)}
	r.point.Reset(s, c, &r.clock)
	r.point.Units = stock.NewUnits(s, replication)
	r.leadTimes.Source = s.LeadTimeSource(replication)
	if r.point.Book.DueNowIsOpen {
		r.reviewKind = earlyReview
	}
	r.schedule(float64(s.Milestone(stock.WarmedUp)), milestonePasses, stock.WarmedUp)
	r.point.SendInitialOrders(s, func(due, quantity float64) { r.schedule(due, receipt, quantity) })
	if !s.Continuous {
		r.demands.Source = s.DemandSource(replication, &r.clock)
		r.schedule(0, periodStarts, 0)
		return r
	}
	r.customers = &customerBuffer{
		sizeSource: s.DemandSource(replication, &r.clock),
		gapSource:  s.GapSource(replication),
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
func (r *Replication) Next() *policy.State { return r.next(nil) }

// next may put some of the reviews to a policy, if it has one, instead of stopping for them.
func (r *Replication) next(decider policy.Policy) *policy.State {
	p := &r.point
	for !r.done && r.err == nil {
		if _, time, _ := r.kernel.Peek(); r.nextCustomer < time {
			if r.serveCustomers(time, decider) {
				return &p.State
			}
			continue
		}
		r.events++
		if r.events%stock.EventsAPulse == 0 && !r.pulse() {
			break
		}
		next, _ := r.kernel.Next()
		if r.setup.Continuous {
			r.stand(r.kernel.Now() - r.clock.Time)
		}
		r.clock.Time = r.kernel.Now()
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
			r.err = r.terms.ChargePeriod(p, r.clock.Time-1, r.stretches)
			r.point.Flow.EndPeriod()
			r.stretches = r.stretches[:0]
			r.schedule(r.clock.Time+1, periodEnds, 0)
		case milestonePasses:
			r.passMilestone(int(next.value))
		}
	}
	return nil
}

// Order answers the review that Next returned.
func (r *Replication) Order(wanted float64) {
	p := &r.point
	ordering := amount.IsOrder(wanted, p.Tolerance)
	switch {
	case !r.setup.Continuous:
		r.nextReview = p.NextReviewPeriod()
	case p.ReviewPeriod > 0:
		// A lead time for every review, order or not, keeps candidates on the same random numbers.
		r.leadTime = r.leadTimes.Next()
		r.schedule(float64(p.Reviews)*p.ReviewPeriod, r.reviewKind, 0)
	case ordering:
		r.leadTime = r.leadTimes.Next()
	}
	r.record(meter.Reviewed, p.Level(), 0)
	if !ordering {
		if !amount.IsNothing(wanted, p.Tolerance) {
			r.err = &policy.OrderError{Quantity: wanted, Time: r.clock.Time}
		}
		return
	}
	quantity := r.rules.Accepted(wanted)
	due, err := r.dispatch(quantity)
	if err != nil {
		r.err = err
		return
	}
	p.Place(quantity)
	r.record(meter.Ordered, quantity, due)
	r.err = p.CountOrder(quantity, due)
	r.terms.NoteOrder(0, p, quantity, due)
	if r.err == nil && r.terms != nil {
		r.err = r.terms.Err
	}
}

// dispatch puts an order on its way, and returns when it is due.
func (r *Replication) dispatch(quantity float64) (due float64, _ error) {
	p := &r.point
	if p.Units != nil {
		return p.Scatter(quantity, p.Reviews, func(part, due float64) { r.schedule(due, receipt, part) })
	}
	due = r.rules.Due(r.clock.Time, r.leadTime) + r.setup.DeliveryPhase
	if r.rules.NoCrossover {
		due = p.KeepOrder(due)
	}
	r.schedule(due, receipt, quantity)
	return due, nil
}

// Result returns the row of a run for which Next has returned nil, or the error that ended it.
func (r *Replication) Result() (meter.Row, error) {
	if r.err != nil {
		return nil, r.err
	}
	row := make(meter.Row, meter.BuiltInColumns+len(r.setup.Terms))
	r.recorder.Fill(row, r.setup, &r.point)
	r.terms.Fill(row, 0)
	return row, nil
}

// Finish lets a policy give all the remaining orders, and returns the Result.
func (r *Replication) Finish(decider policy.Policy) (meter.Row, error) {
	for state := r.next(decider); state != nil; state = r.next(decider) {
		r.Order(decider.Order(state))
	}
	row, err := r.Result()
	return row, stock.Explained(err, decider, &r.point.State)
}

func (r *Replication) review() *policy.State {
	r.point.Reviews++
	if r.rules.DecideOn != rules.OnPosition {
		r.point.SetLevel(r.rules.DecideOn.Of(r.point.NetStock()))
	}
	return &r.point.State
}

// receive adds up the receipts of one instant before it takes them in, as the calendar does,
// so that both round alike.
func (r *Replication) receive(quantity float64) {
	r.arriving += quantity
	r.record(meter.Received, quantity, 0)
	if next, time, _ := r.kernel.Peek(); next.kind != receipt || time != r.clock.Time {
		r.point.CountReceipt(r.arriving)
		r.point.Receive(r.arriving)
		r.point.Flow.Received += r.arriving
		r.arriving = 0
	}
}

func (r *Replication) startPeriod() {
	now := r.clock.Time
	r.leadTime = r.setup.WholeLeadTime(r.leadTimes.Next())
	if r.leadTime+r.rules.OrderDelay > stock.MaxLeadTime {
		r.err = stock.LeadTimeTooLong(r.leadTime + r.rules.OrderDelay)
	}
	if int(now) == r.nextReview {
		r.schedule(now, r.reviewKind, 0)
	}
	r.schedule(now, periodsDemand, 0)
}

// finishPeriod serves the period's demand, and then costs accrue. Where deliveries come within the period, they
// accrue just before those, and the rest of the demand follows.
func (r *Replication) finishPeriod() {
	demand := r.demands.Next()
	if phase := r.setup.DeliveryPhase; phase > 0 {
		var late float64
		if r.setup.DrawsTwice() {
			late = r.demands.Next()
		} else {
			demand, late = r.setup.SplitDemand(demand)
		}
		r.schedule(r.clock.Time+phase, demandAfterReceipts, late)
	}
	r.serveDemand(demand)
	r.point.Accrue(1)
	r.point.AccrueDetails(1)
	if r.terms != nil {
		r.err = r.terms.ChargePeriod(&r.point, r.clock.Time, nil)
	}
	r.point.Flow.EndPeriod()
	r.schedule(r.clock.Time+1, periodStarts, 0)
}

func (r *Replication) serveDemand(demand float64) {
	unmet := r.point.Serve(demand, r.rules.LostSales)
	r.clock.Demand += demand
	r.point.CountService(unmet)
	r.record(meter.Demanded, demand, unmet)
	r.point.CountDemand(demand, unmet)
}

func (r *Replication) passMilestone(milestone int) {
	r.recorder.Pass(milestone, &r.point)
	r.done = milestone == stock.Finished
	if r.done {
		r.err = r.terms.Finish()
		return
	}
	r.schedule(float64(r.setup.Milestone(milestone+1)), milestonePasses, float64(milestone+1))
	if milestone == stock.WarmedUp {
		r.terms = meter.NewTerms(r.setup, r.candidate)
		if r.terms != nil && r.setup.Continuous {
			r.point.Flow = stock.Flow{PreviousQuantity: r.point.Flow.PreviousQuantity}
			r.schedule(r.clock.Time+1, periodEnds, 0)
		}
	}
}

// Trace has every later event of the replication passed to a function.
func (r *Replication) Trace(observe func(meter.Event)) { r.trace = observe }

// record traces an event, whose detail is an order's due time or a demand's unmet part.
func (r *Replication) record(kind meter.EventKind, quantity, detail float64) {
	if r.trace != nil {
		r.emit(kind, quantity, detail)
	}
}

func (r *Replication) emit(kind meter.EventKind, quantity, detail float64) {
	after := r.point.LiveState
	after.SetNetStock(after.NetStock() + r.arriving)
	r.trace(meter.NewEvent(&after.State, kind, quantity, detail, r.point.Tolerance))
}
