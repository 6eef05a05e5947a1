package plan

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/internal/experiment"
	"github.com/restock-sim/restock/internal/result"
)

// backtest replays the held-out periods under the decision and under the formula, each from its own level.
func (p *Planner) backtest(ctx context.Context, it *Item, d decision) (*result.Backtest, error) {
	bench := p.replay(it, it.HeldOut, 0)
	// Only the cost is compared, and the formula lacks the parameters that these may name.
	bench.Scenario.Objective, bench.Scenario.Constraints = "", nil
	planned, err := p.evaluate(ctx, bench, experiment.ChoiceOf(d.policy), d.orderUpTo)
	if err != nil {
		return nil, err
	}
	mean, sd := stat.Mean(it.Training, nil), 0.0
	if len(it.Training) > 1 {
		sd = stat.StdDev(it.Training, nil)
	}
	cover := bench.Scenario.Model.Item().LeadMean + 1
	level := math.Ceil(mean*cover + distuv.UnitNormal.Quantile(p.criticalRatio(it, 1))*sd*math.Sqrt(cover) - 1e-9)
	formula := result.Policy{Name: "order-up-to", Params: result.Named[float64]{{Name: "order_up_to", Value: level}}}
	usual, err := p.evaluate(ctx, bench, experiment.ChoiceOf(formula), &level)
	return &result.Backtest{Periods: len(it.HeldOut), Items: 1, Plan: outcome(planned), Formula: outcome(usual)}, err
}
