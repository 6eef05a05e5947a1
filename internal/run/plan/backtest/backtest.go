// Package backtest replays a plan's held-out periods, as a planner would have gone through them by planning again in
// each, and sets the outcome against those of the usual methods.
package backtest

import (
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// A random lead time takes replications: about so many periods in all, in so many at most.
const (
	backtestPeriods      = 2000
	backtestReplications = 20
)

// Replay takes an item through its held-out periods under the decision, its opponents and the current settings, each
// from its own level. The policy is shown each period's forecast as a new plan would have made it then.
func Replay(
	ctx context.Context, s *options.Study, d *options.Decision, withCurrent bool,
) (*result.Backtest, []Opponent, error) {
	heldOut, marked := heldOut(s.Item, s.Holdout)
	if len(marked) == len(heldOut) {
		return nil, nil, nil
	}
	model := s.Model()
	model.Demand = inventory.Demand{Sequence: s.Steps.Demand(heldOut)}
	for _, period := range marked {
		for step := range int(s.Steps) {
			model.Uncounted = append(model.Uncounted, period*int(s.Steps)+step)
		}
	}
	model.Periods = len(model.Demand.Sequence)
	replications := min(backtestReplications, 1+backtestPeriods/len(heldOut))
	replay := options.WithoutGoals(s.Runner(model, replications))
	replay.Known = &d.Future.Scenario.Model // not even the held-out mean may reach a policy

	opponents, err := replayOpponents(ctx, s, replay)
	if err != nil {
		return nil, nil, err
	}
	backtest := &result.Backtest{Periods: len(heldOut), Items: 1, Uncosted: len(marked), Formula: opponents[0].Outcome}
	if opponents[1].Name == withLotsName {
		backtest.WithLots = new(opponents[1].Outcome)
	}
	var current experiment.Means
	if withCurrent {
		current, err = s.EvaluateCurrent(ctx, replay)
		if err != nil {
			return nil, nil, err
		}
	}
	d, replay.Scenario.Model.Forecasts = s.Replanned(d, len(heldOut))
	planned, err := d.Evaluate(ctx, replay)
	if err != nil {
		return nil, nil, err
	}

	backtest.Plan = s.Steps.Outcome(planned)
	if backtest.Plan.FillRate < s.Target(s.Item) {
		backtest.BelowTarget = 1
	}
	if withCurrent {
		backtest.Current = &result.Versus{Items: 1, Plan: backtest.Plan, Current: s.Steps.Outcome(current)}
	}
	return backtest, opponents, nil
}

// heldOut returns an item's last sales, and the places of those whose demand is not known: the blanks, which count as
// 0, and the stockouts. The stock goes through these periods too, but they are not costed.
func heldOut(item *catalogue.Item, periods int) (sales []float64, marked []int) {
	first := len(item.Demand) - periods
	sales = slices.Clone(item.Demand[first:])
	for _, stockout := range item.Conditions.Stockouts {
		if at := stockout.Period - first; at >= 0 && !math.IsNaN(sales[at]) {
			marked = append(marked, at)
		}
	}
	for at, quantity := range sales {
		if math.IsNaN(quantity) {
			sales[at] = 0
			marked = append(marked, at)
		}
	}
	slices.Sort(marked)
	return sales, marked
}
