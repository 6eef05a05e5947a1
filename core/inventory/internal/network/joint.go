package network

import (
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
)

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
