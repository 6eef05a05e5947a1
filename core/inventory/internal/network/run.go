// Package network owns the reference scheduler. It runs every model that is not plain, one stock point as a network
// of one, and a new rule of the simulation is written here alone.
//
// A Run takes each period through its sites twice. On the way up, tier by tier, a site starts its period and reviews;
// the reviews of a tier are asked together. On the way down it ships, serves and lets the costs accrue. site.go has
// that sequence, view.go what a policy is shown, shipping.go what passes between sites, and row.go and terms.go what
// is measured. joint.go has what sites decide together, supplier.go what they pay together, and assembly.go the
// shipping of a network with components.
package network

import (
	"cmp"
	"fmt"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/draws"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// A Run is one replication of a Plan, and an inventory.Stepper. It needs no kernel: its events are the periods, and the
// goods on their way are in a ring, so that a period costs no more in a larger network.
type Run struct {
	plan      *Plan
	candidate *policy.Candidate
	sites     []site

	period                 int
	milestone, milestoneAt int // the next, and the period at whose start it passes
	tiers                  []tier
	nextTier               int // past the last once all have reviewed, and betweenPeriods after the period's end
	reviews                []policy.Review
	asking                 []*site // those whose reviews they are

	draws draws.Table
	ring  stock.Ring          // with a lane for each site
	links []link              // likewise
	terms *meter.NetworkTerms // nil without terms of the whole, and during the warm-up

	err        error // the first
	trace      func(meter.Event)
	done       bool
	watch      func() error
	sinceWatch int
}

const betweenPeriods = -1

// Start begins one replication of a candidate.
func (n *Plan) Start(c *policy.Candidate, replication int64) *Run {
	r := &Run{plan: n, tiers: n.tiers, sites: make([]site, len(n.Sites)), nextTier: betweenPeriods}
	r.candidate = c
	r.ring = stock.Ring{Lanes: len(r.sites), OnlyArriving: true}
	r.ring.Reach(0, 0)
	r.links = make([]link, len(r.sites))
	for i := range r.sites {
		r.sites[i].start(r, i, replication)
		if n.downstream != nil {
			r.sites[i].connectClaims()
		}
	}
	r.connectViews()
	r.await(stock.WarmedUp)
	return r
}

func (r *Run) await(milestone int) {
	r.milestone = milestone
	r.milestoneAt = r.plan.Sites[0].Setup.Milestone(milestone)
}

// Watch is the Stepper's.
func (r *Run) Watch(check func() error) { r.watch = check }

// Trace is the Stepper's.
func (r *Run) Trace(observe func(meter.Event)) { r.trace = observe }

// Reviews is the Stepper's.
func (r *Run) Reviews() []policy.Review {
	r.reviews = r.reviews[:0]
	r.asking = r.asking[:0]
	for len(r.reviews) == 0 && !r.done && r.err == nil {
		switch r.nextTier {
		case betweenPeriods:
			r.advance()
		case len(r.tiers):
			r.finishPeriod()
		default:
			r.gatherReviews(r.tiers[r.nextTier])
			r.nextTier++
		}
	}
	return r.reviews
}

// advance passes a milestone if one is due, and otherwise starts the period.
func (r *Run) advance() {
	if r.period == r.milestoneAt {
		r.passMilestone(r.milestone)
		return
	}
	r.nextTier = 0
	r.draws.TurnTo(r.period)
	r.sinceWatch += len(r.sites)
	if r.watch != nil && r.sinceWatch >= stock.EventsAPulse {
		r.sinceWatch = 0
		r.err = cmp.Or(r.err, r.watch())
	}
}

func (r *Run) gatherReviews(t tier) {
	if r.plan.seesOthers {
		r.showOthers(t)
		t.first = false
	}
	for i := t.from; i < t.to; i++ {
		s := &r.sites[i]
		if t.first {
			s.startPeriod(r.period)
		}
		switch {
		case !t.expedite && s.group != nil:
			r.gatherGroup(s)
		case !t.expedite && s.nextReview == r.period:
			r.reviews = append(r.reviews, policy.Review{Buyer: s.buyer, State: s.review()})
			r.asking = append(r.asking, s)
		case t.expedite && s.second != nil && s.second.nextReview == r.period:
			r.reviews = append(r.reviews, policy.Review{Buyer: s.buyer + 1, State: s.reviewExpedite()})
			r.asking = append(r.asking, s)
		}
	}
}

// Answer is the Stepper's.
func (r *Run) Answer(orders []float64) {
	for i, s := range r.asking {
		wanted := orders[i]
		buyer := r.reviews[i].Buyer
		switch {
		case amount.IsInvalid(wanted, s.point.Tolerance):
			r.refuse(buyer, &policy.OrderError{Quantity: wanted, Time: s.clock.Time})
		case buyer == s.buyer:
			s.order(wanted)
		default:
			s.orderExpedite(wanted)
		}
	}
}

// A BuyerError is the failure of one of a model's several policies.
type BuyerError struct {
	Buyer int // its position among the model's Buyers
	name  string
	err   error
}

func (e *BuyerError) Error() string { return fmt.Sprintf("at %s, %v", e.name, e.err) }

func (e *BuyerError) Unwrap() error { return e.err }

func (r *Run) refuse(buyer int, err error) {
	err = fault.Under(r.plan.Buyers[buyer].Field, err)
	if name := r.plan.Buyers[buyer].Name; name != "" {
		err = &BuyerError{buyer, name, err}
	}
	r.err = cmp.Or(r.err, err)
}

// finishPeriod takes each site before those that it supplies, so that goods without a lead time are passed on.
func (r *Run) finishPeriod() {
	for i := range r.plan.Suppliers {
		r.chargeSupplier(&r.plan.Suppliers[i])
	}
	if r.plan.downstream != nil {
		r.assemble()
	}
	for i := len(r.sites) - 1; i >= 0; i-- {
		r.sites[i].finishPeriod(r.period)
	}
	if r.terms != nil {
		r.err = cmp.Or(r.err, r.terms.Charge(float64(r.period)))
	}
	r.nextTier = betweenPeriods
	r.period++
}

func (r *Run) passMilestone(milestone int) {
	for i := range r.sites {
		r.sites[i].passMilestone(milestone)
	}
	r.passTermsMilestone(milestone)
	r.done = milestone == stock.Finished
	if !r.done {
		r.await(milestone + 1)
	}
}

// Result is the Stepper's.
func (r *Run) Result() (meter.Row, error) {
	if r.err != nil {
		return nil, r.err
	}
	row := make(meter.Row, r.plan.Width)
	for i := range r.sites {
		s := &r.sites[i]
		s.fill(row[s.plan.First:])
	}
	r.plan.sumUp(row)
	if r.terms != nil {
		r.terms.Fill(row, 0)
	}
	return row, nil
}
