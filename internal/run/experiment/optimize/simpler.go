package optimize

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A policy with several parameters often does best where it acts as one with a single parameter: many small
// lots add up to a level, or a cap is always reached. That shows in what the policy orders.

const (
	// tracedReviews is how many reviews are looked at, of which leastOrders must place an order.
	tracedReviews = 1000
	leastOrders   = 20
	// sameShare is the part of the mean order by which figures that count as the same may differ.
	sameShare = 0.01
)

// A review is the level that a policy was shown, and what it ordered.
type review struct{ level, ordered float64 }

// simplerRuleNotes says if the winner acts as a simpler policy, and why it beats the best that is one.
func (f *finishedSearch) simplerRuleNotes(ctx context.Context) ([]string, error) {
	note, err := simplerRule(ctx, f.space(0).Policy, f.Best)
	if err != nil || note == "" {
		return nil, err
	}
	for rank, rival := range f.Ranking {
		if rival.Feasible && f.space(rank).Complexity() < f.space(0).Complexity() {
			return []string{strings.TrimSpace(note + " " + sourceOfLead(f.Best, rival))}, nil
		}
	}
	return []string{note}, nil
}

// simplerRule says in which simpler way a winner acts, or nothing.
func simplerRule(ctx context.Context, p *binding.Policy, winner *result.Simulation) (string, error) {
	params := p.Buyers[0].Own(winner.Policy.Params.Map())
	delete(params, sdk.ReviewPeriodName)
	if len(params) < 2 || len(p.Buyers) > 1 {
		return "", nil
	}
	reviews, err := traceReviews(ctx, p, winner)
	if err != nil {
		return "", err
	}
	var levelsAfter, quantities []float64
	orders := 0
	total := 0.0
	for _, r := range reviews {
		levelsAfter = append(levelsAfter, r.level+r.ordered)
		quantities = append(quantities, r.ordered)
		total += r.ordered
		if r.ordered > 0 {
			orders++
		}
	}
	if orders < leastOrders {
		return "", nil
	}
	same := func(values []float64) bool {
		return slices.Max(values)-slices.Min(values) <= sameShare*total/float64(orders)
	}
	switch {
	case same(levelsAfter):
		const note = "This is an order-up-to policy in disguise: each review brings the level back to about %.5g."
		return fmt.Sprintf(note, slices.Min(levelsAfter)), nil
	case same(quantities):
		return fmt.Sprintf("This is a constant order in disguise: each review orders %.5g.", quantities[0]), nil
	}
	return "", nil
}

// traceReviews returns the first reviews after the warm-up, in a simulation's first replication.
func traceReviews(ctx context.Context, p *binding.Policy, of *result.Simulation) (reviews []review, _ error) {
	err := p.TraceOf(ctx, of, func(event inventory.Event) bool {
		switch {
		case event.Time < float64(of.Run.Warmup):
		case event.Kind == inventory.Reviewed && len(reviews) == tracedReviews:
			return false
		case event.Kind == inventory.Reviewed:
			reviews = append(reviews, review{level: event.Quantity})
		case (event.Kind == inventory.Ordered || event.Kind == inventory.Dropped) && len(reviews) > 0:
			reviews[len(reviews)-1].ordered = event.Quantity
		}
		return true
	})
	return reviews, err
}

// sourceOfLead says which cost term makes most of the winner's lead over a rival, or nothing.
func sourceOfLead(winner *result.Simulation, rival result.Ranked) string {
	lead := rival.Cost.Mean - winner.Cost.Mean
	if rival.Difference.CI95[0] <= 0 || lead <= 0 {
		return ""
	}
	saving := func(name string) float64 { return rival.Terms.Get(name).Mean - winner.Terms.Get(name).Mean }
	var term string
	for _, entry := range winner.Terms {
		if term == "" || saving(entry.Name) > saving(term) {
			term = entry.Name
		}
	}
	share := "The largest part of its"
	if math.Abs(saving(term)-lead) <= 5*sameShare*lead {
		share = "Its"
	}
	return fmt.Sprintf("%s lead of %.3g over %s comes from the %s cost, of which it pays %.3g instead of %.3g.",
		share, lead, rival.Name(), term, winner.Terms.Get(term).Mean, rival.Terms.Get(term).Mean)
}
