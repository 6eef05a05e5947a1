package inventory

import (
	"math/bits"
	"slices"
)

// The calendar is the scheduler for per-period demand with the policy at hand. All times are whole
// periods, so a ring of slots replaces the event heap.
//
// It advances several runs side by side. Each period of a run waits on the one before, so the
// processor is busy only with others to overlap it; and runs of one replication share their draws.
// A period is a few passes over the runs, and only one makes calls, around which Go would have
// to put every value back into memory.
type calendar struct {
	lanes       []lane
	draws       []draws
	slots       []slot // period t has row t modulo rows, with a slot for each lane
	rows        int    // a power of two above the longest lead time so far
	rules       Rules
	detailed    bool
	everyPeriod bool // all lanes review in every period
}

// blockPeriods keeps the draws of a few replications in the processor's first cache.
const blockPeriods = 256

// draws holds one replication's random numbers for a block of periods.
type draws struct {
	demands, leadTimes           [blockPeriods]float64
	demandSource, leadTimeSource source
}

// A lane is one run.
type lane struct {
	point      stockPoint
	policy     Policy
	draws      *draws
	nextReview int
	wanted     float64 // in this period
	unmet      float64 // likewise

	calendar *calendar
	number   int
	recorder recorder
}

type slot struct {
	arriving      float64 // in this period
	quantity, due float64 // of the last order placed in a period of this slot
}

func (c *calendar) run(s *Simulator, runs []run, pulse func() error) error {
	c.load(s, runs)
	model, period := &s.model, 0
	for milestone := warmedUp; milestone <= finished; milestone++ {
		for end := model.milestone(milestone); period < end; {
			length := min(blockPeriods, end-period)
			if err := c.draw(period, length); err != nil {
				return err
			}
			for i := range length {
				if err := c.step(period+i, uint8(i)); err != nil {
					return err
				}
			}
			if err := pulse(); err != nil {
				return err
			}
			period += length
		}
		for i := range c.lanes {
			c.lanes[i].recorder.pass(milestone, model, &c.lanes[i].point)
		}
	}
	for i, r := range runs {
		c.lanes[i].recorder.fill(r.row, model, &c.lanes[i].point)
	}
	return nil
}

// load gives each run a lane. The runs are sorted by replication.
func (c *calendar) load(s *Simulator, runs []run) {
	c.detailed, c.rules, c.slots, c.rows = !s.Brief, s.model.Rules, c.slots[:0], 0
	c.lanes = slices.Grow(c.lanes[:0], len(runs))[:len(runs)]
	c.draws = slices.Grow(c.draws[:0], len(runs))
	for i, r := range runs {
		if i == 0 || r.replication != runs[i-1].replication {
			c.draws = c.draws[:len(c.draws)+1]
			added := &c.draws[len(c.draws)-1]
			added.demandSource, added.leadTimeSource = s.demandSource(r.replication), s.leadTimeSource(r.replication)
		}
		l := &c.lanes[i]
		l.point.reset(s, r.candidate)
		l.point.orders = l
		l.policy, l.draws, l.nextReview = r.candidate.NewPolicy(), &c.draws[len(c.draws)-1], 0
		l.calendar, l.number = c, i
		c.everyPeriod = (i == 0 || c.everyPeriod) && l.point.reviewStride == 1
	}
}

// draw fills the next block, and makes the ring long enough for the lead times in it.
func (c *calendar) draw(now, length int) error {
	longest := 0.0
	for i := range c.draws {
		d := &c.draws[i]
		d.demandSource(d.demands[:length])
		d.leadTimeSource(d.leadTimes[:length])
		for _, lead := range d.leadTimes[:length] {
			if lead > longest {
				longest = lead
			}
		}
	}
	if longest += c.rules.OrderDelay; longest > MaxLeadTime {
		return leadTimeTooLong(longest)
	}
	if c.rows <= int(longest) {
		c.lengthen(now, 1<<bits.Len(uint(longest)))
	}
	return nil
}

func (c *calendar) lengthen(now, rows int) {
	old := calendar{lanes: c.lanes, slots: slices.Clone(c.slots), rows: c.rows}
	c.slots, c.rows = slices.Grow(c.slots[:0], rows*len(c.lanes))[:rows*len(c.lanes)], rows
	for i := range c.slots {
		c.slots[i] = slot{due: -1}
	}
	for t := now; t < now+old.rows; t++ {
		for i, from := range old.row(t) {
			c.row(t)[i].arriving = from.arriving
			placed := &c.row(t - old.rows)[i]
			placed.quantity, placed.due = from.quantity, from.due
		}
	}
}

func (c *calendar) row(period int) []slot {
	return c.slots[period&(c.rows-1)*len(c.lanes):][:len(c.lanes)]
}

func (l *lane) appendOpen(list []OpenOrder, now float64) []OpenOrder {
	for age := l.calendar.rows - 1; age > 0; age-- {
		if s := &l.calendar.row(int(now) - age)[l.number]; l.point.book.isOpen(s.due, now) {
			list = append(list, OpenOrder{Quantity: s.quantity, Age: float64(age)})
		}
	}
	return list
}

// step runs period t, whose draws are at the given place in the block, in every lane.
func (c *calendar) step(t int, at uint8) error {
	c.open(t)
	c.review(t)
	if c.rules.MinOrder+c.rules.PackSize > 0 {
		for i := range c.lanes {
			if l := &c.lanes[i]; l.point.isOrder(l.wanted) {
				l.wanted = c.rules.accepted(l.wanted)
			}
		}
	}
	dueNow, l := c.place(t, at)
	if l != nil {
		return explained(&OrderError{l.wanted, l.point.time}, l.policy, &l.point.State)
	}
	if dueNow || c.rules.ReviewBeforeReceipts {
		c.receiveLate(t)
	}
	c.serve(at)
	if c.detailed || c.lanes[0].point.terms != nil {
		return c.closePeriod(t, at)
	}
	return nil
}

// open starts a period, and takes in the receipts if they come first.
func (c *calendar) open(t int) {
	lanes := c.lanes
	today, now, early := c.row(t)[:len(lanes)], float64(t), !c.rules.ReviewBeforeReceipts
	for i := 0; c.detailed && i < len(lanes); i++ {
		lanes[i].point.countReceipt(today[i].arriving)
	}
	for i := range lanes {
		l := &lanes[i]
		if early {
			l.point.receive(today[i].arriving)
			today[i].arriving = 0
		}
		l.point.time, l.wanted = now, 0
		l.point.show(OnPosition)
	}
	for i := 0; c.rules.DecideOn != OnPosition && i < len(lanes); i++ {
		lanes[i].point.show(c.rules.DecideOn)
	}
}

// review asks the policies that are due.
func (c *calendar) review(t int) {
	lanes := c.lanes
	if c.everyPeriod {
		for i := range lanes {
			l := &lanes[i]
			l.wanted = l.policy.Order(l.point.review())
		}
		return
	}
	for i := range lanes {
		if l := &lanes[i]; t == l.nextReview {
			l.wanted = l.policy.Order(l.point.review())
			l.nextReview = l.point.nextReviewPeriod()
		}
	}
}

// place places the orders, and reports whether any is due at once. It stops at a lane whose order is
// not valid, and returns it.
func (c *calendar) place(t int, at uint8) (dueNow bool, invalid *lane) {
	lanes, slots, mask := c.lanes, c.slots, c.rows-1
	today, earliest := c.row(t)[:len(lanes)], t+1
	for i := range lanes {
		l := &lanes[i]
		p, quantity := &l.point, l.wanted
		if !p.isOrder(quantity) {
			if p.isNothing(quantity) {
				continue
			}
			return false, l
		}
		due := p.place(quantity, l.draws.leadTimes[at])
		today[i].quantity, today[i].due, earliest = quantity, due, min(earliest, int(due))
		slots[int(due)&mask*len(lanes)+i].arriving += quantity
	}
	return earliest == t, nil
}

// receiveLate takes in what arrives after the review.
func (c *calendar) receiveLate(t int) {
	today := c.row(t)
	for i := range c.lanes {
		c.lanes[i].point.countReceipt(today[i].arriving)
		c.lanes[i].point.receive(today[i].arriving)
		today[i].arriving = 0
	}
}

func (c *calendar) serve(at uint8) {
	lanes := c.lanes
	for i := range lanes {
		l := &lanes[i]
		l.unmet = l.point.serve(l.draws.demands[at])
		l.point.accrue(1)
	}
}

// closePeriod does the part of a period that a search can mostly do without.
func (c *calendar) closePeriod(t int, at uint8) error {
	today := c.row(t)
	for i := range c.lanes {
		l, own := &c.lanes[i], &today[i]
		p := &l.point
		// An order from the slot's last turn has arrived, so one that is not yet past is this period's.
		ordered := own.due >= p.time
		if c.detailed {
			p.countService(l.unmet)
			p.accrueDetails(1)
			if ordered {
				if err := p.countOrder(own.quantity, own.due); err != nil {
					return err
				}
			}
		}
		if p.terms == nil {
			continue
		}
		if ordered && p.terms.chargesOrders {
			if err := p.terms.chargeOrder(own.quantity, own.due-p.time, p.time); err != nil {
				return err
			}
		}
		if err := p.terms.chargePeriod(p, l.draws.demands[at], l.unmet); err != nil {
			return err
		}
	}
	return nil
}
