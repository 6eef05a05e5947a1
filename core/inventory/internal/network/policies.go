package network

import (
	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory/internal/meter"
	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// Where the policies are at hand, a run asks them itself.

// Finish lets the candidate's policies give all the orders, and fills in the row.
func (r *Run) Finish(row meter.Row, pulse func() error) error {
	r.Watch(pulse)
	r.tiers = r.plan.shortTiers
	policies, joints := r.newPolicies()
	orders := make([]float64, len(r.sites))
	for reviews := r.Reviews(); len(reviews) > 0; reviews = r.Reviews() {
		for i, review := range reviews {
			if own := policies[review.Buyer]; own != nil {
				orders[i] = own.Order(review.State)
			} else if joint := joints[review.Buyer]; joint != nil {
				joint.decide(orders[i:])
			}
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

// newPolicies returns the policy of each buyer that is in no group, and that of each group at its first buyer.
func (r *Run) newPolicies() ([]policy.Policy, []*jointRun) {
	policies := make([]policy.Policy, len(r.plan.Buyers))
	joints := make([]*jointRun, len(r.plan.Buyers))
	for i := range r.sites {
		s := &r.sites[i]
		switch {
		case s.group == nil:
			policies[s.buyer] = s.candidate.NewPolicy()
		case s.leadsGroup():
			joints[s.buyer] = r.newJointRun(s)
		}
		if s.second != nil {
			policies[s.buyer+1] = r.candidate.Of(s.buyer + 1).NewPolicy()
		}
	}
	return policies, joints
}

// explain returns a policy's own account of the invalid order that has just ended the run, or else the run's error.
func (r *Run) explain(policies []policy.Policy) error {
	for _, review := range r.reviews {
		err := stock.Explained(r.err, policies[review.Buyer], review.State)
		if fault.IsInput(err) && !fault.IsInput(r.err) {
			return fault.Under(r.plan.Buyers[review.Buyer].Field, err)
		}
	}
	return r.err
}
