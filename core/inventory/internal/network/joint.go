package network

import (
	"maps"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/policy"
)

// A SharedSupplier is an outside one that charges some sites for their orders of a period together.
type SharedSupplier struct {
	Truck float64 // 0 takes any quantity
	Sites []int
}

// chargeSupplier shares the period's order, or its trucks, among the sites by their units.
func (r *Run) chargeSupplier(supplier *SharedSupplier) {
	total := 0.0
	for _, lane := range supplier.Sites {
		total += r.links[lane].ordered
	}
	if total == 0 {
		return
	}
	orders := 1.0
	if supplier.Truck > 0 {
		orders = math.Ceil(total / supplier.Truck * (1 - amount.RoundingError))
	}
	for _, lane := range supplier.Sites {
		r.sites[lane].sums.supplierOrders += orders * r.links[lane].ordered / total
	}
}

// A Group is the sites of one joint policy. They lie in one tier.
type Group struct {
	Sites    []int
	Supplier int // a site, or Outside
}

// Outside is the supplier of a group that has none among the sites.
const Outside = -1

func (s *site) leadsGroup() bool { return s.group.Sites[0] == s.lane }

// gatherGroup adds the reviews of a whole group, when its first site comes up and any of them is due.
func (r *Run) gatherGroup(first *site) {
	isDue := func(lane int) bool { return r.sites[lane].nextReview == r.period }
	if !first.leadsGroup() || !slices.ContainsFunc(first.group.Sites, isDue) {
		return
	}
	for _, lane := range first.group.Sites {
		s := &r.sites[lane]
		s.point.Reviews += amount.Bit(isDue(lane))
		r.reviews = append(r.reviews, policy.Review{Buyer: s.buyer, State: s.show()})
		r.asking = append(r.asking, s)
	}
}

// A jointRun is a joint policy at hand, with the states of its group.
type jointRun struct {
	policy policy.JointPolicy
	states []*policy.State
}

func (r *Run) newJointRun(first *site) *jointRun {
	joint := &jointRun{policy: first.candidate.NewJoint()}
	for _, lane := range first.group.Sites {
		joint.states = append(joint.states, &r.sites[lane].view.State)
	}
	return joint
}

// decide sets the orders of the group, which come first among those given.
func (j *jointRun) decide(orders []float64) {
	orders = orders[:len(j.states):len(j.states)]
	clear(orders)
	j.policy.Orders(j.states, orders)
}

func (n *Plan) findSeen() {
	n.seen = slices.Collect(maps.Values(n.Watched))
	n.looksAround = len(n.seen) > 0
	for i := range n.Sites {
		group := n.Sites[i].Group
		n.looksAround = n.looksAround || group != nil
		if group != nil && group.Supplier != Outside {
			n.seen = append(n.seen, group.Supplier)
		}
	}
	slices.Sort(n.seen)
	n.seen = slices.Compact(n.seen)
}

// connectViews lets the policies find the states of other sites.
func (r *Run) connectViews() {
	if !r.plan.looksAround {
		return
	}
	others := map[string]*policy.State{}
	for name, lane := range r.plan.Watched {
		others[name] = &r.sites[lane].view.State
	}
	for i := range r.sites {
		s := &r.sites[i]
		s.shown.Others = others
		if s.group != nil && s.group.Supplier != Outside {
			s.shown.Supplier = &r.sites[s.group.Supplier].view.State
		}
	}
}

// lookAround brings all that a tier's policies can see up to date. For that, all sites start the period at once.
func (r *Run) lookAround(t tier) {
	for i := t.from; i < len(r.sites); i++ {
		if r.nextTier == 0 {
			r.sites[i].startPeriod(r.period)
		} else {
			r.sites[i].takeStock()
		}
	}
	for _, lane := range r.plan.seen {
		r.sites[lane].show()
	}
}
