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
type calendar struct {
	lanes    []lane
	draws    []draws
	detailed bool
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
	ring       []slot // period t has the slot t modulo the length, which is a power of two
	recorder   recorder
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
			if err := c.draw(period, length, model.Rules.OrderDelay); err != nil {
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
	c.detailed = !s.Brief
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
		l.policy, l.draws, l.nextReview, l.ring = r.candidate.NewPolicy(), &c.draws[len(c.draws)-1], 0, l.ring[:0]
	}
}

// draw fills the next block, and makes every ring long enough for the lead times in it.
func (c *calendar) draw(now, length int, delay float64) error {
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
	if longest += delay; longest > MaxLeadTime {
		return leadTimeTooLong(longest)
	}
	for i := range c.lanes {
		if l := &c.lanes[i]; len(l.ring) <= int(longest) {
			l.lengthen(now, 1<<bits.Len(uint(longest)))
		}
	}
	return nil
}

func (l *lane) lengthen(now, length int) {
	old := slices.Clone(l.ring)
	l.ring = slices.Grow(l.ring[:0], length)[:length]
	for i := range l.ring {
		l.ring[i] = slot{due: -1}
	}
	for t := now; t < now+len(old); t++ {
		from := old[t&(len(old)-1)]
		l.slot(t).arriving = from.arriving
		placed := l.slot(t - len(old))
		placed.quantity, placed.due = from.quantity, from.due
	}
}

func (l *lane) slot(period int) *slot { return &l.ring[period&(len(l.ring)-1)] }

func (l *lane) appendOpen(list []OpenOrder, now float64) []OpenOrder {
	for age := len(l.ring) - 1; age > 0; age-- {
		if s := l.slot(int(now) - age); l.point.book.isOpen(s.due, now) {
			list = append(list, OpenOrder{Quantity: s.quantity, Age: float64(age)})
		}
	}
	return list
}

// step runs period t, whose draws are at the given place in the block, in every lane.
func (c *calendar) step(t int, place uint8) error {
	for i := range c.lanes {
		l := &c.lanes[i]
		p, today := &l.point, l.slot(t)
		p.time = float64(t)
		if !p.rules.ReviewBeforeReceipts {
			p.receive(today.arriving)
			today.arriving = 0
		}
		if t == l.nextReview {
			wanted := l.policy.Order(p.review())
			l.nextReview = p.nextReviewPeriod()
			if p.isOrder(wanted) {
				quantity := p.rules.accepted(wanted)
				due := p.place(quantity, l.draws.leadTimes[place])
				today.quantity, today.due = quantity, due
				l.slot(int(due)).arriving += quantity
			} else if !p.isNothing(wanted) {
				return explained(&OrderError{wanted, p.time}, l.policy, &p.State)
			}
		}
		if p.rules.ReviewBeforeReceipts || today.arriving > 0 {
			p.receive(today.arriving)
			today.arriving = 0
		}
		unmet := p.serve(l.draws.demands[place])
		p.accrue(1)
		if c.detailed || p.terms != nil {
			if err := l.closePeriod(today, l.draws.demands[place], unmet, c.detailed); err != nil {
				return err
			}
		}
	}
	return nil
}

// closePeriod does the part of a period that a search can mostly do without.
func (l *lane) closePeriod(today *slot, demand, unmet float64, detailed bool) error {
	p := &l.point
	// An order from the slot's last turn has arrived, so one that is not yet past is this period's.
	ordered := today.due >= p.time
	if detailed {
		p.countService(unmet)
		p.accrueDetails(1)
		if ordered {
			if err := p.countOrder(today.quantity, today.due); err != nil {
				return err
			}
		}
	}
	if p.terms == nil {
		return nil
	}
	if ordered {
		if err := p.terms.chargeOrder(today.quantity, today.due-p.time, p.time); err != nil {
			return err
		}
	}
	return p.terms.chargePeriod(p.time, demand, unmet, p.tolerance, []stretch{{1, p.net, p.position}})
}
