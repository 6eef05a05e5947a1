// Package calendar owns the fast paths of a plain item under per-period demand, with the policy at hand. They restate
// the sequence of a period for many runs at once, and tests hold them equal to package network. No new rule goes here.
package calendar

import (
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/draws"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/inventory/internal/rules"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// A Scheduler advances several runs side by side. Each period of a run waits on the one before, so the
// processor is busy only with others to overlap it; and runs of one replication share their draws.
type Scheduler struct {
	lanes       []lane
	cohorts     []cohort
	ring        stock.Ring
	terms       *meter.Terms // nil without terms, and during the warm-up
	rules       rules.Rules
	tolerance   float64
	detailed    bool
	countsGoods bool // a term reads the goods received or ordered
	everyPeriod bool // all lanes review in every period

	isDense    bool // the lanes' stock and sums are in dense, and reach the lanes only at the milestones
	dense      *denseLanes
	batch      func(levels, orders []float64) // nil if each policy is asked by itself
	vectorMask int
}

// MostLanes keeps the lanes and their ring in the processor's first cache.
const MostLanes = 128

// blockPeriods keeps the draws of a few replications in the processor's first cache.
const blockPeriods = 128

// A cohort is what the lanes of one replication share.
type cohort struct {
	clock       policy.Clock
	demand, due float64 // of this period, and of an order placed in it; the clock gets the demand after it
	from, to    int     // its lanes

	demands, leadTimes           [blockPeriods]float64
	demandSource, leadTimeSource draws.Source
}

// A lane is one run.
type lane struct {
	policy policy.Policy
	cohort *cohort
	unmet  float64 // in this period
	point  stock.Point

	nextReview int
	ring       *stock.Ring
	number     int
	dueColumn  int // where the ring has its due times: a cohort shares them if orders may cross
	recorder   meter.Recorder
}

// A Run is one replication of one candidate, and the row that it fills.
type Run struct {
	Candidate   *policy.Candidate
	Replication int64
	Row         meter.Row
}

// Simulate fills the rows of at most MostLanes runs, which are sorted by replication. A calendar can do so again and
// again, in the same memory.
func (c *Scheduler) Simulate(s *stock.Setup, runs []Run, brief bool, pulse func() error) error {
	c.load(s, runs, brief)
	period := 0
	for milestone := stock.WarmedUp; milestone <= stock.Finished; milestone++ {
		for end := s.Milestone(milestone); period < end; {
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
				l.point.Reviews = period
			}
			if c.isDense {
				c.dense.copyTo(i, &l.point)
			}
			l.recorder.Pass(milestone, &l.point)
			c.dense.copyFrom(i, &l.point)
		}
		if milestone == stock.WarmedUp && len(s.Terms) > 0 {
			candidates := make([]*policy.Candidate, len(runs))
			for i, r := range runs {
				candidates[i] = r.Candidate
			}
			c.terms = meter.NewTerms(s, candidates...)
		}
	}
	if err := c.terms.Finish(); err != nil {
		return err
	}
	for i, r := range runs {
		c.lanes[i].recorder.Fill(r.Row, s, &c.lanes[i].point)
		c.terms.Fill(r.Row, i)
	}
	return nil
}

// load gives each run a lane.
func (c *Scheduler) load(s *stock.Setup, runs []Run, brief bool) {
	replications := 1
	for i := 1; i < len(runs); i++ {
		replications += amount.Bit(runs[i].Replication != runs[i-1].Replication)
	}
	*c = Scheduler{
		lanes:       slices.Grow(c.lanes[:0], len(runs))[:len(runs)],
		cohorts:     slices.Grow(c.cohorts[:0], replications),
		ring:        c.ring.Emptied(len(runs)),
		rules:       s.Rules,
		tolerance:   s.Tolerance,
		detailed:    !brief,
		countsGoods: slices.ContainsFunc(s.Terms, readsGoods),
		everyPeriod: true,
		dense:       c.dense,
		vectorMask:  vectorMask(),
	}
	if c.dense == nil {
		c.dense = new(denseLanes)
	}
	var k *cohort
	for i, r := range runs {
		if i == 0 || r.Replication != runs[i-1].Replication {
			c.cohorts = c.cohorts[:len(c.cohorts)+1]
			k = &c.cohorts[len(c.cohorts)-1]
			k.clock = policy.Clock{}
			k.demand = 0
			k.from = i
			k.demandSource = s.DemandSource(r.Replication, &k.clock)
			k.leadTimeSource = s.LeadTimeSource(r.Replication)
		}
		l := &c.lanes[i]
		l.point.Reset(s, r.Candidate, &k.clock)
		l.point.Attach(&k.clock, l)
		l.policy = r.Candidate.NewPolicy()
		l.cohort = k
		l.nextReview = 0
		l.ring = &c.ring
		l.number = i
		k.to = i + 1
		l.dueColumn = k.from
		if c.rules.NoCrossover {
			l.dueColumn = i
		}
		c.everyPeriod = c.everyPeriod && l.point.ReviewStride == 1
		c.dense.copyFrom(i, &l.point)
	}
	c.isDense = !c.detailed && !c.rules.NoCrossover && !slices.ContainsFunc(s.Terms, needsFlows)
	if c.isDense {
		policies := make([]policy.Policy, len(c.lanes))
		for i := range c.lanes {
			policies[i] = c.lanes[i].policy
		}
		c.batch = batchOf(policies)
	}
}

func readsGoods(t rules.Term) bool {
	return slices.ContainsFunc(meter.GoodsVariables(), t.Formula.Uses)
}

// needsFlows reports whether a term reads more than the dense lanes keep: the time, an order, and the stock.
func needsFlows(t rules.Term) bool {
	return readsGoods(t) || t.Every > 1 || slices.ContainsFunc([]string{"demand", "unmet", "fill_rate"}, t.Formula.Uses)
}

func (l *lane) AppendOpen(list []policy.OpenOrder, now float64) []policy.OpenOrder {
	r := l.ring
	for age := r.Rows - 1; age > 0; age-- {
		row := r.Start(int(now) - age)
		quantity := r.Ordered[row+l.number]
		if l.point.Book.IsOpen(r.Due[row+l.dueColumn], now) && amount.IsOrder(quantity, l.point.Tolerance) {
			list = append(list, policy.OpenOrder{Quantity: quantity, Age: float64(age)})
		}
	}
	return list
}

func (c *Scheduler) runBlock(start, length int) error {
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
	if longest > stock.MaxLeadTime {
		return stock.LeadTimeTooLong(longest)
	}
	c.ring.Reach(start, int(longest))
	advance := c.runPeriods
	if c.isDense {
		advance = c.runDense
	}
	if err := advance(start, length); err != nil {
		return err
	}
	for i := range c.cohorts {
		k := &c.cohorts[i]
		k.clock.Demand += k.demand
		k.demand = 0
	}
	return nil
}
