package plan

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/plugins/sdk"
)

// backtest replays the held-out periods under the decision, the formula and the current settings, each from its own level.
func (p *Planner) backtest(ctx context.Context, it *Item, d decision, withCurrent bool) (*result.Backtest, error) {
	runner := p.replay(it, it.HeldOut, 0)
	runner.Known = new(runner.Scenario.Model)
	runner.Known.Demand.Sequence = it.Training // not even the held-out mean may reach a policy
	// Only the cost is compared, and the formula lacks the parameters that these may name.
	runner.Scenario.Objective, runner.Scenario.Constraints = "", nil
	planned, err := p.evaluate(ctx, runner, experiment.ChoiceOf(d.policy), d.orderUpTo)
	if err != nil {
		return nil, err
	}
	mean, sd := stat.Mean(it.Training, nil), 0.0
	if len(it.Training) > 1 {
		sd = stat.StdDev(it.Training, nil)
	}
	cover := runner.Scenario.Model.Item().LeadMean + 1
	level := math.Ceil(mean*cover + distuv.UnitNormal.Quantile(p.criticalRatio(it, 1))*sd*math.Sqrt(cover) - 1e-9)
	r := &result.Backtest{Periods: len(it.HeldOut), Items: 1, Plan: outcome(planned)}
	if r.Plan.FillRate < p.target(it) {
		r.BelowTarget = 1
	}
	replay := func(name string, params sdk.Params) result.Outcome {
		var means experiment.Means
		if err == nil {
			means, err = p.evaluate(ctx, runner, scenario.Policy{Choice: scenario.Choice{Name: name, Field: "policy"}, Params: params}, topLevel(params))
		}
		return outcome(means)
	}
	r.Formula = replay("order-up-to", sdk.Params{"order_up_to": level})
	if costs := it.Model.Costs; costs.Order > 0 && costs.Holding > 0 {
		lot := math.Round(math.Sqrt(2 * costs.Order * mean / costs.Holding))
		r.WithLots = new(replay("min-max", sdk.Params{"reorder_point": it.below(level), "order_up_to": level + lot}))
	}
	if withCurrent {
		r.Current = &result.Versus{Items: 1, Plan: r.Plan, Current: replay(it.Current.Name, it.Current.Params)}
	}
	return r, err
}
