package searchspace

import (
	"cmp"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/plugins/sdk"
)

// reviewsEveryPeriod reports whether a review period is left at 1 without a search. Each parameter makes the search of
// several buyers harder, and waiting cannot pay if a review is free, and either an order is too or the policy spaces
// its orders by itself.
func (s *buyerSpace) reviewsEveryPeriod(suggested sdk.Range) bool {
	given := cmp.Or(s.Choice.Params[sdk.ReviewPeriodName], 1)
	whole := s.setup.Scenario
	free := s.Item.Costs.Review == 0 && len(s.model.Terms)+len(whole.Model.Terms) == 0 && whole.Objective == ""
	return s.hasPeers && given == 1 && free && (s.Item.Costs.Order == 0 || suggested.Start <= 1)
}

// settledReview returns the review period that a buyer has without a search, or 0. Points that are to order together
// must review together, which a search of each one's period by itself would never find.
func (s *buyerSpace) settledReview(suggested sdk.Range) float64 {
	_, bounded := s.bounds[sdk.ReviewPeriodName]
	switch {
	case bounded:
	case s.Policy.Joint && s.hasPeers:
		return cmp.Or(s.Choice.Params[sdk.ReviewPeriodName], 1)
	case s.commonReview > 0:
		return s.commonReview
	case s.reviewsEveryPeriod(suggested):
		return 1
	}
	return 0
}

// watches reports whether the review period is 0 without a search, which could only approach that by ever slower runs.
// It is so under continuous demand if the policy allows it and waiting cannot pay, as in reviewsEveryPeriod.
func (s *buyerSpace) watches(review sdk.Parameter, suggested sdk.Range) bool {
	_, bounded := s.bounds[review.Name]
	free := s.Item.Costs.Review == 0 && !s.setup.HasOwnCosts()
	spaced := s.Item.Costs.Order == 0 || suggested.Start <= suggested.Min
	seesOrders := s.Item.Rules.DecideOn == inventory.OnPosition
	return s.Item.Continuous && !bounded && free && spaced && seesOrders && review.Check(0) == nil
}

// shortestReview returns the least review period that a search tries unless a bound asks for less. Under continuous
// demand, most of the reviews of a shorter one would find nothing new, and take all the time of a run.
func (s *buyerSpace) shortestReview() float64 {
	const reviewsForCustomer = 2
	if !s.Item.Continuous {
		return 0
	}
	gap, _ := s.Item.Arrivals.Moments()
	return gap / reviewsForCustomer
}

// commonReview returns the period at which the formulas have the points of a buyer's supplier review together, or 0.
// A policy with a reorder point can skip a review, and so has another than one without.
func (s *Space) commonReview(buyer *binding.Buyer) (period float64) {
	const reorderPoint = "reorder_point"
	skips := slices.Contains(sdk.ParameterNames(buyer.Policy.Parameters), reorderPoint)
	prefix := scenario.PrefixOf(buyer.Buyer)
	for _, formula := range s.formulas() {
		if _, formulaSkips := formula.params[prefix+reorderPoint]; formulaSkips == skips {
			period = max(period, formula.params[prefix+sdk.ReviewPeriodName])
		}
	}
	return period
}
