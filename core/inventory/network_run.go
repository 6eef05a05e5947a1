package inventory

import (
	"cmp"
	"fmt"

	"github.com/restock-sim/restock/core/des"
	"github.com/restock-sim/restock/core/fault"
)

// A networkRun is the scheduler for a model that is not plain. Its kernel has the starts of the periods and the
// milestones. The goods on their way are in a ring instead, so that a period costs no more in a larger network.
type networkRun struct {
	model   *Model
	network *network
	sites   []site
	kernel  des.Kernel[event]

	period   int
	tiers    []tier
	nextTier int // past the last once all have reviewed, and betweenPeriods after the period's end
	reviews  []Review
	asking   []*site // those whose reviews they are

	runShared
	done       bool
	watch      func() error
	sinceWatch int
}

const betweenPeriods = -1

// runShared is what the sites of a run have in common.
type runShared struct {
	draws drawTable
	ring  ring   // with a lane for each site
	links []link // likewise
	err   error  // the first
	trace func(Event)
}

func (s *Simulator) startNetwork(c *Candidate, replication int64) *networkRun {
	n := s.network
	r := &networkRun{model: &s.model, network: n, sites: make([]site, len(n.sites)), nextTier: betweenPeriods}
	r.tiers = n.tiers
	r.ring = ring{lanes: len(r.sites), onlyArriving: true}
	r.ring.reach(0, 0)
	r.links = make([]link, len(r.sites))
	for i := range r.sites {
		r.sites[i].start(i, &n.sites[i], r.sites, c, replication, &r.runShared)
	}
	r.schedule(s.model.milestone(warmedUp), milestonePasses, warmedUp)
	r.schedule(0, periodStarts, 0)
	return r
}

func (r *networkRun) schedule(period int, kind eventKind, value int) {
	r.kernel.Schedule(float64(period), des.Priority(kind), event{kind, float64(value)})
}

func (r *networkRun) Watch(check func() error) { r.watch = check }

func (r *networkRun) Trace(observe func(Event)) { r.trace = observe }

func (r *networkRun) Reviews() []Review {
	r.reviews = r.reviews[:0]
	r.asking = r.asking[:0]
	for len(r.reviews) == 0 && !r.done && r.err == nil {
		switch r.nextTier {
		case betweenPeriods:
			r.handleEvent()
		case len(r.tiers):
			r.finishPeriod()
		default:
			r.gatherReviews(r.tiers[r.nextTier])
			r.nextTier++
		}
	}
	return r.reviews
}

func (r *networkRun) handleEvent() {
	next, _ := r.kernel.Next()
	if next.kind == milestonePasses {
		r.passMilestone(int(next.value))
		return
	}
	r.period = int(r.kernel.Now())
	r.nextTier = 0
	r.draws.turnTo(r.period)
	r.sinceWatch += len(r.sites)
	if r.watch != nil && r.sinceWatch >= eventsAPulse {
		r.sinceWatch = 0
		r.err = cmp.Or(r.err, r.watch())
	}
}

func (r *networkRun) gatherReviews(t tier) {
	for i := t.from; i < t.to; i++ {
		s := &r.sites[i]
		if t.first {
			s.startPeriod(r.period)
		}
		switch {
		case !t.expedite && s.nextReview == r.period:
			r.reviews = append(r.reviews, Review{s.buyer, s.review()})
			r.asking = append(r.asking, s)
		case t.expedite && s.second != nil && s.second.nextReview == r.period:
			r.reviews = append(r.reviews, Review{s.buyer + 1, s.reviewExpedite()})
			r.asking = append(r.asking, s)
		}
	}
}

func (r *networkRun) Answer(orders []float64) {
	for i, s := range r.asking {
		wanted := orders[i]
		buyer := r.reviews[i].Buyer
		switch {
		case isInvalid(wanted, s.point.tolerance):
			r.refuse(buyer, &OrderError{wanted, s.clock.time})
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

func (r *networkRun) refuse(buyer int, err error) {
	if name := r.network.buyers[buyer].Name; name != "" {
		err = &BuyerError{buyer, name, err}
	}
	r.err = cmp.Or(r.err, err)
}

// finishPeriod takes each site before those that it supplies, so that goods without a lead time are passed on.
func (r *networkRun) finishPeriod() {
	for i := len(r.sites) - 1; i >= 0; i-- {
		r.sites[i].finishPeriod(r.period)
	}
	r.nextTier = betweenPeriods
	r.schedule(r.period+1, periodStarts, 0)
}

func (r *networkRun) passMilestone(milestone int) {
	for i := range r.sites {
		r.sites[i].passMilestone(milestone)
	}
	r.done = milestone == finished
	if !r.done {
		r.schedule(r.model.milestone(milestone+1), milestonePasses, milestone+1)
	}
}

func (r *networkRun) Result() (Row, error) {
	if r.err != nil {
		return nil, r.err
	}
	row := make(Row, r.network.width)
	for i := range r.sites {
		s := &r.sites[i]
		s.fill(row[s.plan.first:])
	}
	r.network.sumUp(row)
	return row, nil
}

// finish lets the candidates' policies give all the orders, and fills in the row.
func (r *networkRun) finish(row Row, candidate *Candidate, pulse func() error) error {
	r.Watch(pulse)
	r.tiers = r.network.shortTiers
	policies := make([]Policy, len(r.network.buyers))
	for i := range policies {
		policies[i] = candidate.of(i).NewPolicy()
	}
	orders := make([]float64, len(r.sites))
	for reviews := r.Reviews(); len(reviews) > 0; reviews = r.Reviews() {
		for i, review := range reviews {
			orders[i] = policies[review.Buyer].Order(review.State)
		}
		r.Answer(orders)
		if r.err != nil {
			return r.explain(policies)
		}
	}
	result, err := r.Result()
	copy(row, result)
	return err
}

// explain returns a policy's own account of the invalid order that has just ended the run, or else the run's error.
func (r *networkRun) explain(policies []Policy) error {
	for _, review := range r.reviews {
		if err := explained(r.err, policies[review.Buyer], review.State); fault.IsInput(err) && !fault.IsInput(r.err) {
			return fault.Under(r.network.buyers[review.Buyer].Field, err)
		}
	}
	return r.err
}
