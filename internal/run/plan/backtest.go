package plan

import (
	"context"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/forecaster"
)

// A random lead time takes replications: about so many periods in all, in so many at most.
const (
	backtestPeriods      = 2000
	backtestReplications = 20
)

// backtest replays the held-out periods under the decision, its opponents and the current settings, each from its own
// level. The policy is shown each period's forecast as a new plan would have made it then.
func (w *itemPlan) backtest(ctx context.Context, d *decision, outlook forecaster.Result, answer *Answer) error {
	heldOut := w.item.Demand[len(w.item.Demand)-w.basis.Holdout:]
	model := w.model()
	model.Demand = inventory.Demand{Sequence: w.steps.demand(heldOut)}
	model.Periods = len(model.Demand.Sequence)
	replications := min(backtestReplications, 1+backtestPeriods/len(heldOut))
	replay := withoutGoals(w.runner(model, replications))
	replay.Known = &d.future.Scenario.Model // not even the held-out mean may reach a policy

	backtest := &result.Backtest{Periods: len(heldOut), Items: 1}
	var err error
	answer.Opponents, err = w.replayOpponents(ctx, replay, backtest)
	if err != nil {
		return err
	}
	var current experiment.Means
	if answer.Planned.Current != nil {
		current, err = replay.Evaluate(ctx, w.steps.inSteps(*w.item.Current), max(0, w.item.currentTop()))
		if err != nil {
			return err
		}
	}
	replay.Scenario.Model.Forecasts = w.steps.forecasts(outlook.Forecasts[:len(heldOut)])
	planned, err := replay.Evaluate(ctx, experiment.ChoiceOf(d.policy), d.startingStock())
	if err != nil {
		return err
	}

	backtest.Plan = w.steps.outcome(planned)
	if backtest.Plan.FillRate < w.target(w.item) {
		backtest.BelowTarget = 1
	}
	if answer.Planned.Current != nil {
		backtest.Current = &result.Versus{Items: 1, Plan: backtest.Plan, Current: w.steps.outcome(current)}
	}
	answer.Planned.Backtest = backtest
	return nil
}
