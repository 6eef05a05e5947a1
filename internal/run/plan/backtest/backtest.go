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
	heldOut := s.Item.Demand[len(s.Item.Demand)-s.Holdout:]
	if len(heldOut) == 0 || slices.ContainsFunc(heldOut, math.IsNaN) {
		return nil, nil, nil
	}
	model := s.Model()
	model.Demand = inventory.Demand{Sequence: s.Steps.Demand(heldOut)}
	model.Periods = len(model.Demand.Sequence)
	replications := min(backtestReplications, 1+backtestPeriods/len(heldOut))
	replay := options.WithoutGoals(s.Runner(model, replications))
	replay.Known = &d.Future.Scenario.Model // not even the held-out mean may reach a policy

	opponents, err := replayOpponents(ctx, s, replay)
	if err != nil {
		return nil, nil, err
	}
	backtest := &result.Backtest{Periods: len(heldOut), Items: 1, Formula: opponents[0].Outcome}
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
