package calendar

import (
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/rules"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// denseLanes holds a calendar's lanes as an array of each quantity, for a search that wants no details.
// A processor can then take several lanes with one instruction. It is allocated by itself, which aligns the arrays.
type denseLanes struct {
	net, position                           [MostLanes]float64
	onHand, backlog, unmet, ordered, orders [MostLanes]float64 // the sums of a tally
	levels, wanted                          [MostLanes]float64 // of this period
}

// A denseStep is the rest of a period after the reviews, for the lanes of a cohort.
type denseStep struct {
	demand, tolerance float64
	lostSales         bool
	// arriving is the ring's. The others are where its rows start, of which any two may be the same: for the orders,
	// for the goods that come before the demand, and for those that come before the next review.
	arriving                        []float64
	due, beforeDemand, beforeReview int
}

// nothingComes stands for a row that is known to be empty.
const nothingComes = -1

func (d *denseLanes) copyFrom(lane int, p *stock.Point) {
	d.net[lane] = p.NetStock()
	d.position[lane] = p.Position()
	d.onHand[lane] = p.Tally.OnHand
	d.backlog[lane] = p.Tally.Backlog
	d.unmet[lane] = p.Tally.Unmet
	d.ordered[lane] = p.Tally.Ordered
	d.orders[lane] = float64(p.Tally.Orders)
}

func (d *denseLanes) copyTo(lane int, p *stock.Point) {
	p.SetStock(d.net[lane], d.position[lane])
	p.Tally.OnHand = d.onHand[lane]
	p.Tally.Backlog = d.backlog[lane]
	p.Tally.Unmet = d.unmet[lane]
	p.Tally.Ordered = d.ordered[lane]
	p.Tally.Orders = int(d.orders[lane])
}

// runDense runs the periods of a block, each from its reviews to the receipts that come before the next reviews.
func (c *Scheduler) runDense(start, length int) error {
	wanted := c.dense.wanted[:len(c.lanes)]
	step := denseStep{tolerance: c.tolerance, lostSales: c.rules.LostSales, arriving: c.ring.Arriving}
	receiptsWait := c.rules.ReviewBeforeReceipts
	chargesPeriods := c.terms != nil && c.terms.Periods != nil
	for at := range length {
		t := start + at
		today := c.ring.Start(t)
		c.startPeriod(t, at)
		c.reviewDense(t, wanted)
		if c.rules.MinOrder+c.rules.PackSize > 0 {
			c.makeAcceptable(wanted)
		}
		if c.batch == nil {
			copy(c.ring.Ordered[today:], wanted) // for the policies' open orders
		}
		if c.terms != nil && c.terms.Orders != nil {
			c.noteDenseOrders(wanted)
		}
		step.beforeReview = c.ring.Start(t + 1)
		if receiptsWait || chargesPeriods {
			step.beforeReview = today // which is empty by then
		}
		for i := range c.cohorts {
			k := &c.cohorts[i]
			step.demand = k.demand
			step.due = c.ring.Start(int(k.due))
			step.beforeDemand = nothingComes
			if receiptsWait || step.due == today {
				step.beforeDemand = today
			}
			rest := k.from + (k.to-k.from)&c.vectorMask
			if rest > k.from && !c.dense.finishVectors(&step, k.from, rest) ||
				rest < k.to && !c.dense.finish(&step, rest, k.to) {
				return c.firstInvalid(wanted)
			}
		}
		if chargesPeriods {
			c.chargeDense(t)
		}
		if c.terms != nil && c.terms.Err != nil {
			return c.terms.Err
		}
	}
	return nil
}

// noteDenseOrders shows the terms the orders that are about to be placed.
func (c *Scheduler) noteDenseOrders(wanted []float64) {
	for i, quantity := range wanted {
		if l := &c.lanes[i]; amount.IsOrder(quantity, c.tolerance) {
			l.point.SetStock(c.dense.net[i], c.dense.position[i]+quantity)
			c.terms.NoteOrder(i, &l.point, quantity, l.cohort.due)
		}
	}
}

// chargeDense shows the terms the close of a period, and then takes in the receipts that the step has left for it.
func (c *Scheduler) chargeDense(t int) {
	net, position := c.dense.net[:len(c.lanes)], c.dense.position[:len(c.lanes)]
	c.terms.ChargeClosings(float64(t), net, position)
	if c.rules.ReviewBeforeReceipts {
		return
	}
	arriving := c.ring.Arriving[c.ring.Start(t+1):][:len(net)]
	for i, quantity := range arriving {
		net[i] += quantity
		arriving[i] = 0
	}
}

func (c *Scheduler) firstInvalid(wanted []float64) error {
	lane := slices.IndexFunc(wanted, func(order float64) bool { return amount.IsInvalid(order, c.tolerance) })
	return c.lanes[lane].refuse(wanted[lane])
}

func (c *Scheduler) reviewDense(t int, wanted []float64) {
	d := c.dense
	net, position := d.net[:len(wanted)], d.position[:len(wanted)]
	switch level := c.rules.DecideOn; {
	case c.batch != nil:
		levels := position
		if level != rules.OnPosition {
			levels = d.levels[:len(net)]
			for i := range net {
				levels[i] = level.Of(net[i])
			}
		}
		c.batch(levels, wanted)
		if !c.everyPeriod {
			keepDue(c.lanes, wanted, t)
		}
	case c.everyPeriod && level == rules.OnPosition:
		askAllDense(c.lanes, d)
	default:
		for i := range net {
			c.lanes[i].point.SetStock(net[i], position[i])
		}
		c.ask(t, wanted)
	}
}

// keepDue drops the orders of a batch for the lanes that do not review in a period.
func keepDue(lanes []lane, wanted []float64, t int) {
	wanted = wanted[:len(lanes)]
	for i := range lanes {
		if !lanes[i].reviews(t) {
			wanted[i] = 0
		}
	}
}

// askAllDense is askAll for lanes whose stock is in arrays.
//
//go:noinline
func askAllDense(lanes []lane, d *denseLanes) {
	for i := range min(len(lanes), MostLanes) {
		l := &lanes[i]
		l.point.SetStock(d.net[i], d.position[i])
		d.wanted[i] = l.policy.Order(&l.point.State)
	}
}

// finish takes some lanes through a step, and reports whether all their orders are valid.
func (d *denseLanes) finish(step *denseStep, from, to int) (valid bool) {
	to = min(to, MostLanes) // this and the next lines spare the checks of bounds
	due := step.arriving[step.due:][:to]
	next := step.arriving[step.beforeReview:][:to]
	demand, tolerance := step.demand, step.tolerance
	for i := max(from, 0); i < to; i++ {
		net, position := d.net[i], d.position[i]
		if quantity := d.wanted[i]; amount.IsOrder(quantity, tolerance) {
			due[i] += quantity
			position += quantity
			d.ordered[i] += quantity
			d.orders[i]++
		} else if !amount.IsNothing(quantity, tolerance) {
			return false
		}
		if step.beforeDemand != nothingComes {
			net += step.arriving[step.beforeDemand+i]
			step.arriving[step.beforeDemand+i] = 0
		}
		net, position, unmet := stock.AfterDemand(net, position, demand, step.lostSales)
		onHand, backlog := amount.OnHandAndBacklog(net)
		d.unmet[i] += unmet
		d.onHand[i] += onHand
		d.backlog[i] += backlog
		d.position[i] = position
		d.net[i] = net + next[i]
		next[i] = 0
	}
	return true
}
