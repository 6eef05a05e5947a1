package network

import (
	"cmp"
	"math"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/inventory/internal/rules"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
	"github.com/restock-sim/restock/core/random"
)

// A site is a stock point in a Run. The stock point has the goods: its net stock is on hand less its customers'
// backlog. What it owes to other sites is kept by those, and taken off only in the view that its policy gets.
type site struct {
	// The fields that every period needs come first, so that they share few lines of the processor's cache.
	*link
	lane                 int // its position among the sites
	run                  *Run
	rules                *rules.Rules
	buyer                int     // the position of its main buyer
	phase                float64 // the part of a period that has passed when its deliveries come
	nextReview           int
	demandAt, leadTimeAt int // places among the run's draws, or notDrawn
	leadTime             float64
	due                  float64 // of what is shipped to it in this period

	hasSupplier bool
	down        bool
	owed        float64 // to the sites that it supplies
	below       float64 // the sum of the positions of all below it
	shelf       *shelf  // nil without a shelf life
	second      *secondSupplier
	outages     *random.Stream
	terms       *meter.Terms   // nil without terms, and during the warm-up
	links       []*link        // of the sites that it supplies
	waiting     []waitingOrder // that its supplier has yet to ship, oldest first
	sums        siteSums
	paused      *pause // nil in a period that counts
	group       *Group
	largest     float64  // order
	claimsOnIt  []*claim // nil in a network without assembly

	point stock.Point
	clock policy.Clock // with its own customers' demand
	shown policy.Clock // the view's, with the demand of all below it too
	view  policy.LiveState

	supplied  []*site
	claims    []*claim // on its sources
	plan      *SitePlan
	candidate *policy.Candidate
	allocator allocator
	recorder  meter.Recorder
}

// notDrawn is the place of a demand that there is not, or of a lead time that is constant.
const notDrawn = -1

// siteSums are the totals over the periods that the extra columns are made of.
type siteSums struct {
	wasted, awaited, owed float64
	late                  float64 // what the sites that it supplies ordered, and were not sent in the same period
	supplierOrders        float64 // its share of those with a shared supplier
	periodsDown           int
}

func (s *site) start(run *Run, lane int, replication int64) {
	plan := &run.plan.Sites[lane]
	setup := plan.Setup
	*s = site{
		plan: plan, rules: &setup.Rules, candidate: run.candidate.Of(plan.Buyer),
		run: run, link: &run.links[lane], lane: lane,
		hasSupplier: plan.HasSupplier, buyer: plan.Buyer, phase: setup.DeliveryPhase,
		demandAt: notDrawn, leadTimeAt: notDrawn, group: plan.Group, largest: setup.Rules.Largest(),
	}
	s.point.Reset(setup, s.candidate, &s.clock)
	s.point.Units = stock.NewUnits(setup, replication)
	s.point.Book.LeastRoom = stock.NetworkRoom
	s.point.SendInitialOrders(setup, func(due, quantity float64) { s.send(quantity, due) })
	if plan.HasCustomers {
		s.demandAt = run.draws.Add(setup.DemandSource(replication, &s.clock), 1+amount.Bit(setup.DrawsTwice()))
	}
	leadTimes := setup.LeadTimeSource(replication)
	if plan.ConstantLead {
		only := []float64{0}
		leadTimes(only)
		s.leadTime = setup.WholeLeadTime(only[0])
	} else {
		s.leadTimeAt = run.draws.Add(leadTimes, 1)
	}
	if s.rules.Outage.Start > 0 {
		s.outages = setup.Stream("outage", replication)
	}
	if plan.Expedite != nil {
		s.second = newSecondSupplier(s, run.candidate.Of(plan.Buyer+1), replication)
	}
	for _, below := range plan.Supplied {
		s.supplied = append(s.supplied, &run.sites[below])
		s.links = append(s.links, &run.links[below])
	}
	count := len(plan.Supplied)
	s.allocator = allocator{make([]float64, count), make([]float64, count), make([]float64, count), plan.ByPlace}
	s.startView()
}

func (s *site) fail(err error) {
	if err != nil {
		s.keepFirst(err)
	}
}

// keepFirst stands apart from fail, so that fail is small enough to be inlined.
func (s *site) keepFirst(err error) {
	s.run.err = cmp.Or(s.run.err, fault.Under(s.plan.Field, err))
}

// startPeriod takes the site up to its reviews. Those below it have had theirs.
func (s *site) startPeriod(period int) {
	if s.plan.Uncounted != nil {
		s.pauseIfUncounted(period)
	}
	now := float64(period)
	s.clock.Time = now
	s.shown.Time = now
	s.shown.Demand = s.clock.Demand
	if s.leadTimeAt != notDrawn {
		s.leadTime = s.run.draws.Now[s.leadTimeAt]
		if s.phase > 0 {
			s.leadTime = s.plan.Setup.WholeLeadTime(s.leadTime)
		}
	}
	s.due = s.rules.Due(now, s.leadTime) + s.phase
	if s.second != nil {
		s.second.due = s.rules.Due(now, s.run.draws.Now[s.second.leadTimeAt])
		s.second.atOnce = 0
	}
	if s.outages != nil {
		s.down = s.rules.Outage.Next(s.down, s.outages.Float64())
		s.sums.periodsDown += amount.Bit(s.down)
	}
	if !s.rules.ReviewBeforeReceipts && s.phase == 0 {
		s.receive(period)
	}
	s.ordered = 0
	s.takeStock()
}

// takeStock brings the site's debts and its echelon up to date with the sites below it.
func (s *site) takeStock() {
	if len(s.links) > 0 {
		s.sumBelow()
	}
	s.echelonDemand = s.shown.Demand
	s.updateEchelonPosition()
}

func (s *site) arrivingIn(period int) *float64 {
	return &s.run.ring.Arriving[s.run.ring.Start(period)+s.lane]
}

// receive takes in what has come for a period so far.
func (s *site) receive(period int) {
	arriving := s.arrivingIn(period)
	quantity := *arriving
	*arriving = 0
	s.point.CountReceipt(quantity)
	s.point.Receive(quantity)
	s.point.Flow.Received += quantity
	if s.isFollowed() && quantity > 0 {
		s.followUp(meter.Received, quantity, 0)
	}
}

// order takes the main policy's valid answer.
func (s *site) order(wanted float64) {
	p := &s.point
	s.nextReview = p.NextReviewPeriod()
	s.record(meter.Reviewed, s.view.Level(), 0)
	if wanted <= p.Tolerance {
		return
	}
	quantity := s.rules.Accepted(wanted)
	if s.down {
		s.record(meter.Dropped, quantity, 0)
		return
	}
	if quantity > s.largest {
		s.record(meter.Dropped, quantity-s.largest, 0)
		quantity = s.largest
	}
	s.ordered = quantity
	p.Place(quantity)
	s.updateEchelonPosition()
	due := s.due // the terms take an order for one that is shipped at once
	if s.hasSupplier {
		s.wait(quantity)
		s.record(meter.Ordered, quantity, math.NaN())
	} else {
		due = s.dispatch(quantity)
		s.fail(p.CountOrder(quantity, due))
		s.record(meter.Ordered, quantity, due)
	}
	p.Flow.Owed = s.owed
	s.terms.NoteOrder(0, p, quantity, due)
}

// dispatch puts goods from the main supplier on their way, and returns when they are due.
func (s *site) dispatch(quantity float64) (due float64) {
	if s.point.Units != nil {
		due, err := s.point.Scatter(quantity, int(s.clock.Time), s.send)
		s.fail(err)
		return due
	}
	due = s.due
	if s.rules.NoCrossover {
		due = s.point.KeepOrder(due)
	}
	s.send(quantity, due)
	return due
}

func (s *site) send(quantity, due float64) {
	if ahead := due - s.clock.Time; ahead >= float64(s.run.ring.Rows) {
		if ahead > stock.LongLead+1 {
			s.fail(stock.LeadTimeBeyondReach(ahead))
			return
		}
		s.run.ring.Reach(int(s.clock.Time), int(ahead))
	}
	*s.arrivingIn(int(due)) += quantity
}

// finishPeriod ships what is owed, serves the customers, and lets the costs accrue. Where deliveries come within the
// period, they and the rest of the demand follow.
func (s *site) finishPeriod(period int) {
	s.takeGoods(period)
	if s.owed > 0 && s.claimsOnIt == nil {
		s.ship()
	}
	late := 0.0
	if s.demandAt != notDrawn {
		demand := s.run.draws.Now[s.demandAt]
		if s.phase > 0 {
			demand, late = s.splitDemand(demand)
		}
		s.serve(demand)
	}
	if s.shelf != nil {
		s.throwAway()
	}
	s.sums.awaited += s.awaited
	s.point.Accrue(1)
	s.point.AccrueDetails(1)
	if s.terms != nil || s.run.terms != nil {
		s.chargeTerms()
	}
	s.point.Flow.EndPeriod()
	if s.phase > 0 {
		s.receive(period)
		s.serve(late)
	}
	if s.paused != nil {
		s.resume()
	}
}

// takeGoods puts what has been allotted to the site on its way, and receives what needs no time for that.
func (s *site) takeGoods(period int) {
	if s.allotted > 0 {
		s.takeShipment()
	}
	if s.phase == 0 && *s.arrivingIn(period) > 0 {
		s.receive(period)
	}
}

func (s *site) splitDemand(first float64) (early, late float64) {
	if s.plan.Setup.DrawsTwice() {
		return first, s.run.draws.Now[s.demandAt+1]
	}
	return s.plan.Setup.SplitDemand(first)
}

func (s *site) serve(demand float64) {
	unmet := s.point.Serve(demand, s.rules.LostSales)
	s.point.CountService(unmet)
	s.clock.Demand += demand
	s.point.CountDemand(demand, unmet)
	if s.isFollowed() {
		s.followUp(meter.Demanded, demand, unmet)
	}
}

func (s *site) throwAway() {
	if expired := s.shelf.endPeriod(); expired > 0 {
		s.point.Remove(expired)
		s.sums.wasted += expired
		s.record(meter.Wasted, expired, 0)
	}
}

// isFollowed reports whether a change of the net stock needs followUp.
func (s *site) isFollowed() bool { return s.shelf != nil || s.run.trace != nil }

func (s *site) followUp(kind meter.EventKind, quantity, detail float64) {
	if s.shelf != nil {
		s.shelf.follow(s.point.NetStock())
	}
	s.record(kind, quantity, detail)
}

// record traces an event, whose detail is a due time or a demand's unmet part.
func (s *site) record(kind meter.EventKind, quantity, detail float64) {
	if s.run.trace != nil {
		s.emit(kind, quantity, detail)
	}
}

func (s *site) emit(kind meter.EventKind, quantity, detail float64) {
	e := meter.NewEvent(&s.point.State, kind, quantity, detail, s.point.Tolerance)
	e.Point = s.plan.Name
	e.Owed = s.owed
	e.Position -= s.owed
	s.run.trace(e)
}
