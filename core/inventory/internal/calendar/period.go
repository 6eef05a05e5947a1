package calendar

import (
	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/inventory/internal/rules"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// runPeriods runs the periods of a block.
func (c *Scheduler) runPeriods(start, length int) error {
	for at := range length {
		if err := c.runPeriod(start+at, at); err != nil {
			return err
		}
	}
	return nil
}

// startPeriod takes each cohort to period t, whose draws are at the given place in the block. It reports whether an
// order would arrive at once in any.
func (c *Scheduler) startPeriod(t, at int) (dueAtOnce bool) {
	now := float64(t)
	due := c.ring.Due[c.ring.Start(t):]
	for i := range c.cohorts {
		k := &c.cohorts[i]
		k.clock.Time = now
		k.clock.Demand += k.demand
		k.demand = k.demands[at]
		k.due = c.rules.Due(now, k.leadTimes[at])
		due[k.from] = k.due
		dueAtOnce = dueAtOnce || k.due == now
	}
	return dueAtOnce
}

// runPeriod runs one period in every lane.
//
// A period is a few short passes over the lanes, so that a model pays only for the rules it has. Only
// one pass makes calls, around which Go puts every value back into memory.
func (c *Scheduler) runPeriod(t, at int) error {
	today := c.ring.Start(t)
	arriving := c.ring.Arriving[today:][:len(c.lanes)]
	ordered := c.ring.Ordered[today:][:len(c.lanes)]
	due := c.ring.Due[today:]
	receiptsFollow := c.startPeriod(t, at) || c.rules.ReviewBeforeReceipts
	if !c.rules.ReviewBeforeReceipts {
		c.receive(arriving)
	}
	c.ask(t, ordered)
	if c.rules.MinOrder+c.rules.PackSize > 0 {
		c.makeAcceptable(ordered)
	}
	if err := c.place(ordered, due); err != nil {
		return err
	}
	if c.countsGoods || c.terms != nil && c.terms.Orders != nil {
		c.noteOrders(ordered, due)
	}
	if receiptsFollow {
		c.receive(arriving)
	}
	c.serve()
	if c.detailed {
		if err := c.countDetails(ordered, due); err != nil {
			return err
		}
	}
	if c.terms != nil {
		if err := c.chargeTerms(t); err != nil {
			return err
		}
	}
	if c.countsGoods {
		for i := range c.lanes {
			c.lanes[i].point.Flow.EndPeriod()
		}
	}
	return nil
}

func (c *Scheduler) receive(arriving []float64) {
	lanes := c.lanes[:len(arriving)]
	if c.detailed {
		for i, quantity := range arriving {
			lanes[i].point.CountReceipt(quantity)
		}
	}
	if c.countsGoods {
		for i, quantity := range arriving {
			lanes[i].point.Flow.Received += quantity
		}
	}
	for i, quantity := range arriving {
		lanes[i].point.Receive(quantity)
		arriving[i] = 0
	}
}

// ask asks the policies that are due.
func (c *Scheduler) ask(t int, ordered []float64) {
	lanes := c.lanes[:len(ordered)]
	if c.rules.DecideOn != rules.OnPosition {
		for i := range lanes {
			p := &lanes[i].point
			p.SetLevel(c.rules.DecideOn.Of(p.NetStock()))
		}
	}
	if c.everyPeriod {
		askAll(lanes, ordered)
	} else {
		askDue(lanes, ordered, t)
	}
}

// makeAcceptable makes the orders such as the supplier accepts.
func (c *Scheduler) makeAcceptable(ordered []float64) {
	for i, wanted := range ordered {
		if amount.IsOrder(wanted, c.tolerance) {
			ordered[i] = c.rules.Accepted(wanted)
		}
	}
}

// askAll has a frame of its own, so that there is little to restore after each call.
//
//go:noinline
func askAll(lanes []lane, ordered []float64) {
	ordered = ordered[:len(lanes)]
	for i := range lanes {
		l := &lanes[i]
		ordered[i] = l.policy.Order(&l.point.State)
	}
}

// reviews reports whether the lane's review is due in a period, and if so counts it and sets the next.
func (l *lane) reviews(t int) bool {
	if t != l.nextReview {
		return false
	}
	l.point.Reviews++
	l.nextReview = l.point.NextReviewPeriod()
	return true
}

func askDue(lanes []lane, ordered []float64, t int) {
	ordered = ordered[:len(lanes)]
	for i := range lanes {
		l := &lanes[i]
		if l.reviews(t) {
			ordered[i] = l.policy.Order(&l.point.State)
		} else {
			ordered[i] = 0
		}
	}
}

func (c *Scheduler) place(ordered, due []float64) error {
	lanes := c.lanes[:len(ordered)]
	ring := &c.ring
	tolerance := c.tolerance
	for i, quantity := range ordered {
		l := &lanes[i]
		if amount.IsOrder(quantity, tolerance) {
			arrival := l.cohort.due
			if c.rules.NoCrossover {
				arrival = l.point.KeepOrder(arrival)
				due[i] = arrival
			}
			l.point.Place(quantity)
			ring.Arriving[ring.Start(int(arrival))+i] += quantity
		} else if !amount.IsNothing(quantity, tolerance) {
			return l.refuse(quantity)
		}
	}
	return nil
}

func (l *lane) refuse(quantity float64) error {
	return stock.Explained(&policy.OrderError{Quantity: quantity, Time: l.point.Time()}, l.policy, &l.point.State)
}

func (c *Scheduler) serve() {
	lanes := c.lanes
	lostSales := c.rules.LostSales
	for i := range lanes {
		l := &lanes[i]
		l.unmet = l.point.Serve(l.cohort.demand, lostSales)
		l.point.Accrue(1)
	}
}

// countDetails does the part of a period that a search can mostly do without.
func (c *Scheduler) countDetails(ordered, due []float64) error {
	lanes := c.lanes[:len(ordered)]
	for i, quantity := range ordered {
		l := &lanes[i]
		l.point.CountService(l.unmet)
		l.point.AccrueDetails(1)
		if amount.IsOrder(quantity, c.tolerance) {
			if err := l.point.CountOrder(quantity, due[l.dueColumn]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *Scheduler) noteOrders(ordered, due []float64) {
	for i, quantity := range ordered {
		if l := &c.lanes[i]; amount.IsOrder(quantity, c.tolerance) {
			c.terms.NoteOrder(i, &l.point, quantity, due[l.dueColumn])
		}
	}
}

func (c *Scheduler) chargeTerms(t int) error {
	now := float64(t)
	lanes := c.lanes
	for _, periods := range c.terms.Periods {
		if periods.Every > 1 {
			closes := periods.Closes(t)
			for i := range lanes {
				l := &lanes[i]
				periods.Gather(i, &l.point, now, l.cohort.demand, l.unmet, closes)
			}
			continue
		}
		for done := 0; done < len(lanes); {
			at, count := periods.Reserve(len(lanes) - done)
			for i := range count {
				l := &lanes[done+i]
				periods.Set(at+i, done+i, now, meter.Closing(&l.point), l.cohort.demand, l.unmet)
			}
			if c.countsGoods {
				for i := range count {
					periods.SetGoods(at+i, &lanes[done+i].point.Flow)
				}
			}
			done += count
		}
	}
	return c.terms.Err
}
