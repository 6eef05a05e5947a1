package inventory

import (
	"cmp"
	"math"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
)

// A site is a stock point in a networkRun. The stock point has the goods: its net stock is on hand less its customers'
// backlog. What it owes to other sites is kept by those, and taken off only in the view that its policy gets.
type site struct {
	// The fields that every period needs come first, so that they share few lines of the processor's cache.
	*link
	lane                 int // its position among the sites
	run                  *runShared
	rules                *Rules
	buyer                int     // the position of its main buyer
	phase                float64 // the part of a period that has passed when its deliveries come
	nextReview           int
	demandAt, leadTimeAt int // places among the run's draws, or notDrawn
	leadTime             float64
	due                  float64 // of what is shipped to it in this period
	flow                 flow    // since costs last accrued

	hasSupplier bool
	down        bool
	owed        float64 // to the sites that it supplies
	below       float64 // the sum of the positions of all below it
	second      *secondSupplier
	outages     *random.Stream
	terms       *termMeter     // nil without terms, and during the warm-up
	links       []*link        // of the sites that it supplies
	waiting     []waitingOrder // that its supplier has yet to ship, oldest first
	sums        siteSums

	point stockPoint
	clock clock // with its own customers' demand
	shown clock // the view's, with the demand of all below it too
	view  State

	supplied  []*site
	plan      *sitePlan
	candidate *Candidate
	allocator allocator
	recorder  recorder
}

// notDrawn is the place of a demand that there is not, or of a lead time that is constant.
const notDrawn = -1

// siteSums are the totals over the periods that the extra columns are made of.
type siteSums struct {
	wasted, awaited, owed float64
	late                  float64 // what the sites that it supplies ordered, and were not sent in the same period
	periodsDown           int
}

func (s *site) start(lane int, plan *sitePlan, sites []site, c *Candidate, replication int64, run *runShared) {
	simulator := plan.simulator
	model := &simulator.model
	*s = site{
		plan: plan, rules: &model.Rules, candidate: c.of(plan.buyer), run: run, link: &run.links[lane], lane: lane,
		hasSupplier: plan.point.Supplier != "", buyer: plan.buyer, phase: simulator.deliveryPhase,
		demandAt: notDrawn, leadTimeAt: notDrawn,
	}
	s.clock.forecasts = simulator.forecasts
	s.point.reset(simulator, s.candidate, &s.clock)
	s.point.book.leastRoom = networkRoom
	s.point.sendInitialOrders(model, func(due, quantity float64) { s.send(quantity, due) })
	if plan.point.HasCustomers() {
		s.demandAt = run.draws.add(simulator.demandSource(replication, &s.clock), 1+bit(simulator.drawsTwice()))
	}
	leadTimes := simulator.leadTimeSource(replication)
	if model.LeadTime.Family == random.Constant {
		only := []float64{0}
		leadTimes(only)
		s.leadTime = simulator.wholeLeadTime(only[0])
	} else {
		s.leadTimeAt = run.draws.add(leadTimes, 1)
	}
	if model.Rules.Outage.Start > 0 {
		s.outages = simulator.stream("outage", replication)
	}
	if plan.expedite != nil {
		s.second = newSecondSupplier(s, c.of(plan.buyer+1), replication)
	}
	for _, below := range plan.supplied {
		s.supplied = append(s.supplied, &sites[below])
		s.links = append(s.links, &run.links[below])
	}
	count := len(plan.supplied)
	s.allocator = allocator{make([]float64, count), make([]float64, count), make([]float64, count), plan.byPlace}
	s.startView()
}

func (s *site) fail(err error) {
	if err != nil {
		s.keepFirst(err)
	}
}

// keepFirst stands apart from fail, so that fail is small enough to be inlined.
func (s *site) keepFirst(err error) {
	s.run.err = cmp.Or(s.run.err, fault.Under(s.plan.point.Field(), err))
}

// startPeriod takes the site up to its reviews. Those below it have had theirs.
func (s *site) startPeriod(period int) {
	now := float64(period)
	s.clock.time = now
	s.shown.time = now
	s.shown.demand = s.clock.demand
	if s.leadTimeAt != notDrawn {
		s.leadTime = s.run.draws.now[s.leadTimeAt]
		if s.phase > 0 {
			s.leadTime = s.plan.simulator.wholeLeadTime(s.leadTime)
		}
	}
	s.due = s.rules.due(now, s.leadTime) + s.phase
	if s.second != nil {
		s.second.due = s.rules.due(now, s.run.draws.now[s.second.leadTimeAt])
		s.second.atOnce = 0
	}
	if s.outages != nil {
		s.down = s.rules.Outage.next(s.down, s.outages.Float64())
		s.sums.periodsDown += bit(s.down)
	}
	if !s.rules.ReviewBeforeReceipts && s.phase == 0 {
		s.receive(period)
	}
	if len(s.links) > 0 {
		s.hearFromBelow()
	}
	s.ordered = 0
	s.echelonDemand = s.shown.demand
	s.tellPosition()
}

// next reports whether the supplier is down in a period, from the period before and a uniform draw.
func (o Outage) next(wasDown bool, draw float64) bool {
	if wasDown {
		return draw >= o.End
	}
	return draw < o.Start
}

func (o Outage) isRandom() bool { return o.Start > 0 && (o.Start < 1 || o.End > 0 && o.End < 1) }

func (s *site) arrivingIn(period int) *float64 {
	return &s.run.ring.arriving[s.run.ring.start(period)+s.lane]
}

// receive takes in what has come for a period so far.
func (s *site) receive(period int) {
	arriving := s.arrivingIn(period)
	quantity := *arriving
	*arriving = 0
	p := &s.point
	p.countReceipt(quantity)
	p.receive(quantity)
	p.traffic.received += quantity
	if s.isFollowed() && quantity > 0 {
		s.followUp(Received, quantity, 0)
	}
}

// order takes the main policy's valid answer.
func (s *site) order(wanted float64) {
	p := &s.point
	s.nextReview = p.nextReviewPeriod()
	s.record(Reviewed, s.view.Level(), 0)
	if wanted <= p.tolerance {
		return
	}
	quantity := s.rules.Accepted(wanted)
	if s.down {
		s.record(Dropped, quantity, 0)
		return
	}
	p.place(quantity)
	s.tellPosition()
	due := s.due // the terms take an order for one that is shipped at once
	if s.hasSupplier {
		s.wait(quantity)
		s.record(Ordered, quantity, math.NaN())
	} else {
		due = s.dispatch(quantity)
		s.fail(p.countOrder(quantity, due))
		s.record(Ordered, quantity, due)
	}
	p.noteOrder(s.terms, 0, quantity, due)
}

// dispatch puts goods from the main supplier on their way, and returns when they are due.
func (s *site) dispatch(quantity float64) (due float64) {
	due = s.due
	if s.rules.NoCrossover {
		due = s.point.keepOrder(due)
	}
	s.send(quantity, due)
	return due
}

func (s *site) send(quantity, due float64) {
	if ahead := due - s.clock.time; ahead >= float64(s.run.ring.rows) {
		if ahead > longLead+1 {
			s.fail(leadTimeBeyondReach(ahead))
			return
		}
		s.run.ring.reach(int(s.clock.time), int(ahead))
	}
	*s.arrivingIn(int(due)) += quantity
}

// finishPeriod ships what is owed, serves the customers, and lets the costs accrue. Where deliveries come within the
// period, they and the rest of the demand follow.
func (s *site) finishPeriod(period int) {
	p := &s.point
	if s.allotted > 0 {
		s.takeShipment()
	}
	if s.phase == 0 && *s.arrivingIn(period) > 0 {
		s.receive(period)
	}
	if s.owed > 0 {
		s.ship()
	}
	late := 0.0
	if s.demandAt != notDrawn {
		demand := s.run.draws.now[s.demandAt]
		if s.phase > 0 {
			demand, late = s.splitDemand(demand)
		}
		s.serve(demand)
	}
	if s.shown.shelf != nil {
		s.throwAway()
	}
	p.accrue(1)
	p.accrueDetails(1)
	s.sums.awaited += s.awaited
	if s.terms != nil {
		s.fail(s.terms.chargePeriod(p, s.clock.time, s.flow, nil))
	}
	s.flow = flow{}
	p.traffic.endPeriod()
	if s.phase > 0 {
		s.receive(period)
		s.serve(late)
	}
}

func (s *site) splitDemand(first float64) (early, late float64) {
	if s.plan.simulator.drawsTwice() {
		return first, s.run.draws.now[s.demandAt+1]
	}
	return s.plan.simulator.splitDemand(first)
}

func (s *site) serve(demand float64) {
	unmet := s.point.serve(demand, s.rules.LostSales)
	s.point.countService(unmet)
	s.clock.demand += demand
	s.flow = flow{s.flow.demand + demand, s.flow.unmet + unmet}
	if s.isFollowed() {
		s.followUp(Demanded, demand, unmet)
	}
}

func (s *site) throwAway() {
	if expired := s.shown.shelf.endPeriod(); expired > 0 {
		s.point.remove(expired)
		s.sums.wasted += expired
		s.record(Wasted, expired, 0)
	}
}

// isFollowed reports whether a change of the net stock needs followUp.
func (s *site) isFollowed() bool { return s.shown.shelf != nil || s.run.trace != nil }

func (s *site) followUp(kind EventKind, quantity, detail float64) {
	if s.shown.shelf != nil {
		s.shown.shelf.follow(s.point.net)
	}
	s.record(kind, quantity, detail)
}

// record traces an event, whose detail is a due time or a demand's unmet part.
func (s *site) record(kind EventKind, quantity, detail float64) {
	if s.run.trace != nil {
		s.emit(kind, quantity, detail)
	}
}

func (s *site) emit(kind EventKind, quantity, detail float64) {
	e := newEvent(&s.point.State, kind, quantity, detail, s.point.tolerance)
	e.Point = s.plan.point.Name
	e.Owed = s.owed
	e.Position -= s.owed
	s.run.trace(e)
}
