package inventory

import "slices"

// denseLanes holds a calendar's lanes as an array of each quantity, for a search that wants no details and no terms.
// A processor can then take several lanes with one instruction. It is allocated by itself, which aligns the arrays.
type denseLanes struct {
	net, position                           [mostLanes]float64
	onHand, backlog, unmet, ordered, orders [mostLanes]float64 // the sums of a tally
	levels, wanted                          [mostLanes]float64 // of this period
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

func (d *denseLanes) copyFrom(lane int, p *stockPoint) {
	d.net[lane] = p.net
	d.position[lane] = p.position
	d.onHand[lane] = p.tally.onHand
	d.backlog[lane] = p.tally.backlog
	d.unmet[lane] = p.tally.unmet
	d.ordered[lane] = p.tally.ordered
	d.orders[lane] = float64(p.tally.orders)
}

func (d *denseLanes) copyTo(lane int, p *stockPoint) {
	p.net = d.net[lane]
	p.position = d.position[lane]
	p.tally.onHand = d.onHand[lane]
	p.tally.backlog = d.backlog[lane]
	p.tally.unmet = d.unmet[lane]
	p.tally.ordered = d.ordered[lane]
	p.tally.orders = int(d.orders[lane])
}

// runDense runs the periods of a block, each from its reviews to the receipts that come before the next reviews.
func (c *calendar) runDense(start, length int) error {
	wanted := c.dense.wanted[:len(c.lanes)]
	step := denseStep{tolerance: c.tolerance, lostSales: c.rules.LostSales, arriving: c.ring.arriving}
	receiptsWait := c.rules.ReviewBeforeReceipts
	for at := range length {
		t := start + at
		today := c.ring.start(t)
		c.startPeriod(t, at)
		c.reviewDense(t, wanted)
		if c.rules.MinOrder+c.rules.PackSize > 0 {
			c.makeAcceptable(wanted)
		}
		if c.batch == nil {
			copy(c.ring.ordered[today:], wanted) // for the policies' open orders
		}
		step.beforeReview = c.ring.start(t + 1)
		if receiptsWait {
			step.beforeReview = today // which is empty by then
		}
		for i := range c.cohorts {
			k := &c.cohorts[i]
			step.demand = k.demand
			step.due = c.ring.start(int(k.due))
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
	}
	return nil
}

func (c *calendar) firstInvalid(wanted []float64) error {
	lane := slices.IndexFunc(wanted, func(order float64) bool { return isInvalid(order, c.tolerance) })
	return c.lanes[lane].refuse(wanted[lane])
}

func (c *calendar) reviewDense(t int, wanted []float64) {
	d := c.dense
	net, position := d.net[:len(wanted)], d.position[:len(wanted)]
	switch level := c.rules.DecideOn; {
	case c.batch != nil && level == OnPosition:
		c.batch(position, wanted)
	case c.batch != nil:
		for i := range net {
			d.levels[i] = level.of(net[i])
		}
		c.batch(d.levels[:len(wanted)], wanted)
	case c.everyPeriod && level == OnPosition:
		askAllDense(c.lanes, d)
	default:
		for i := range net {
			c.lanes[i].point.net = net[i]
			c.lanes[i].point.position = position[i]
		}
		c.ask(t, wanted)
	}
}

// askAllDense is askAll for lanes whose stock is in arrays.
//
//go:noinline
func askAllDense(lanes []lane, d *denseLanes) {
	for i := range min(len(lanes), mostLanes) {
		l := &lanes[i]
		l.point.net = d.net[i]
		l.point.position = d.position[i]
		d.wanted[i] = l.policy.Order(&l.point.State)
	}
}

// finish takes some lanes through a step, and reports whether all their orders are valid.
func (d *denseLanes) finish(step *denseStep, from, to int) (valid bool) {
	to = min(to, mostLanes) // this and the next lines spare the checks of bounds
	due := step.arriving[step.due:][:to]
	next := step.arriving[step.beforeReview:][:to]
	demand, tolerance := step.demand, step.tolerance
	for i := max(from, 0); i < to; i++ {
		net, position := d.net[i], d.position[i]
		if quantity := d.wanted[i]; isOrder(quantity, tolerance) {
			due[i] += quantity
			position += quantity
			d.ordered[i] += quantity
			d.orders[i]++
		} else if !isNothing(quantity, tolerance) {
			return false
		}
		if step.beforeDemand != nothingComes {
			net += step.arriving[step.beforeDemand+i]
			step.arriving[step.beforeDemand+i] = 0
		}
		net, position, unmet := afterDemand(net, position, demand, step.lostSales)
		onHand, backlog := onHandAndBacklog(net)
		d.unmet[i] += unmet
		d.onHand[i] += onHand
		d.backlog[i] += backlog
		d.position[i] = position
		d.net[i] = net + next[i]
		next[i] = 0
	}
	return true
}
