package inventory

import "slices"

// The calendar is the scheduler for per-period demand with the policy at hand.
//
// It advances several runs side by side. Each period of a run waits on the one before, so the
// processor is busy only with others to overlap it; and runs of one replication share their draws.
type calendar struct {
	lanes       []lane
	cohorts     []cohort
	ring        ring
	terms       *termMeter // nil without terms, and during the warm-up
	rules       Rules
	tolerance   float64
	detailed    bool
	follows     bool // the lanes' traffic, for the terms
	everyPeriod bool // all lanes review in every period

	isDense    bool // the lanes' stock and sums are in dense, and reach the lanes only at the milestones
	dense      *denseLanes
	batch      func(levels, orders []float64) // nil if each policy is asked by itself
	vectorMask int
}

// mostLanes keeps the lanes and their ring in the processor's first cache.
const mostLanes = 128

// blockPeriods keeps the draws of a few replications in the processor's first cache.
const blockPeriods = 128

// A cohort is what the lanes of one replication share.
type cohort struct {
	clock       clock
	demand, due float64 // of this period, and of an order placed in it; the clock gets the demand after it
	from, to    int     // its lanes

	demands, leadTimes           [blockPeriods]float64
	demandSource, leadTimeSource source
}

// A lane is one run.
type lane struct {
	policy Policy
	cohort *cohort
	unmet  float64 // in this period
	point  stockPoint

	nextReview int
	ring       *ring
	number     int
	dueColumn  int // where the ring has its due times: a cohort shares them if orders may cross
	recorder   recorder
}

func (c *calendar) run(s *Simulator, runs []run, pulse func() error) error {
	c.load(s, runs)
	model := &s.model
	period := 0
	for milestone := warmedUp; milestone <= finished; milestone++ {
		for end := model.milestone(milestone); period < end; {
			length := min(blockPeriods, end-period)
			if err := c.runBlock(period, length); err != nil {
				return err
			}
			if err := pulse(); err != nil {
				return err
			}
			period += length
		}
		for i := range c.lanes {
			l := &c.lanes[i]
			if c.everyPeriod {
				l.point.reviews = period
			}
			if c.isDense {
				c.dense.copyTo(i, &l.point)
			}
			l.recorder.pass(milestone, &l.point)
			c.dense.copyFrom(i, &l.point)
		}
		if milestone == warmedUp {
			c.terms = newTermMeter(s, runs)
		}
	}
	if err := c.terms.finish(); err != nil {
		return err
	}
	for i, r := range runs {
		c.lanes[i].recorder.fill(r.row, model, &c.lanes[i].point)
		c.terms.fill(r.row, i)
	}
	return nil
}

// load gives each run a lane. The runs are sorted by replication.
func (c *calendar) load(s *Simulator, runs []run) {
	*c = calendar{
		lanes:       slices.Grow(c.lanes[:0], len(runs))[:len(runs)],
		cohorts:     slices.Grow(c.cohorts[:0], len(runs)),
		ring:        c.ring.emptied(len(runs)),
		rules:       s.model.Rules,
		tolerance:   s.tolerance,
		detailed:    !s.Brief,
		follows:     s.readsTraffic,
		everyPeriod: true,
		dense:       c.dense,
		vectorMask:  vectorMask(),
	}
	var k *cohort
	for i, r := range runs {
		if i == 0 || r.replication != runs[i-1].replication {
			c.cohorts = c.cohorts[:len(c.cohorts)+1]
			k = &c.cohorts[len(c.cohorts)-1]
			k.clock = clock{forecasts: s.forecasts}
			k.demand = 0
			k.from = i
			k.demandSource = s.demandSource(r.replication, &k.clock)
			k.leadTimeSource = s.leadTimeSource(r.replication)
		}
		l := &c.lanes[i]
		l.point.reset(s, r.candidate, &k.clock)
		l.point.orders = l
		l.policy = r.candidate.NewPolicy()
		l.cohort = k
		l.nextReview = 0
		l.ring = &c.ring
		l.number = i
		k.to = i + 1
		l.dueColumn = k.from
		if c.rules.NoCrossover {
			l.dueColumn = i
		}
		c.everyPeriod = c.everyPeriod && l.point.reviewStride == 1
		c.dense.copyFrom(i, &l.point)
	}
	c.isDense = !c.detailed && !c.rules.NoCrossover && len(s.model.Terms) == 0
	if c.isDense && c.everyPeriod {
		policies := make([]Policy, len(c.lanes))
		for i := range c.lanes {
			policies[i] = c.lanes[i].policy
		}
		c.batch = batchOf(policies)
	}
}

func (l *lane) appendOpen(list []OpenOrder, now float64) []OpenOrder {
	r := l.ring
	for age := r.rows - 1; age > 0; age-- {
		row := r.start(int(now) - age)
		quantity := r.ordered[row+l.number]
		if l.point.book.isOpen(r.due[row+l.dueColumn], now) && isOrder(quantity, l.point.tolerance) {
			list = append(list, OpenOrder{Quantity: quantity, Age: float64(age)})
		}
	}
	return list
}

func (c *calendar) runBlock(start, length int) error {
	longest := 0.0
	for i := range c.cohorts {
		k := &c.cohorts[i]
		k.demandSource(k.demands[:length])
		k.leadTimeSource(k.leadTimes[:length])
		for _, lead := range k.leadTimes[:length] {
			if lead > longest {
				longest = lead
			}
		}
	}
	longest += c.rules.OrderDelay
	if longest > maxLeadTime {
		return leadTimeTooLong(longest)
	}
	c.ring.reach(start, int(longest))
	run := c.runPeriods
	if c.isDense {
		run = c.runDense
	}
	if err := run(start, length); err != nil {
		return err
	}
	for i := range c.cohorts {
		k := &c.cohorts[i]
		k.clock.demand += k.demand
		k.demand = 0
	}
	return nil
}
