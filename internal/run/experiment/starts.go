package experiment

import (
	"maps"
	"math"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/plugins/sdk"
)

// formulaStarts returns the settings that the refined formulas give for the box's policy, the best first.
// A formula only has to be near, so it is asked about the nearest model that it can solve.
func (b *searchSpace) formulaStarts() (starts []sdk.Params) {
	model := b.policy.runner.Scenario.Model
	model.Rules.MinOrder, model.Rules.PackSize, model.Rules.LostSales = 0, 0, false
	item := model.Item()
	start := func(values sdk.Params) {
		starts = append(starts, maps.Clone(b.start))
		for name := range b.start {
			if value, ok := values[name]; ok {
				starts[len(starts)-1][name] = value
			}
		}
	}
	period := 0
	if fixed, ok := b.Fixed[sdk.ReviewPeriodName]; ok {
		period = int(math.Ceil(fixed))
	}
	switch b.policy.Name {
	case "order-up-to", "proportional":
		if solution, err := analytic.Shortfall(&model, period); err == nil {
			start(solution.Params)
		}
	case "reorder-point", "min-max":
		if solution, err := analytic.FedergruenZheng(&model); err == nil && b.policy.Name == "reorder-point" {
			start(solution.Params)
		} else if solution, err := analytic.ZhengFedergruen(&model); err == nil && period <= 1 {
			solution.Params["order_quantity"] = solution.Params["order_up_to"] - solution.Params["reorder_point"] + item.DemandMean/2
			start(solution.Params)
		} else if solution, err := analytic.Shortfall(&model, period); err == nil {
			// The same cycle, set off by the level instead of the clock.
			level, lot := solution.Params["order_up_to"], solution.Params[sdk.ReviewPeriodName]*item.DemandMean
			start(sdk.Params{"order_up_to": level, "reorder_point": level - lot + item.DemandMean*float64(max(1, period))/2, "order_quantity": lot})
			if step := sdk.QuantityStep(item); b.policy.Name == "reorder-point" && lot == item.DemandMean {
				start(sdk.Params{"reorder_point": level - step, "order_quantity": step}) // many small lots order up to the level
			}
		}
	}
	return starts
}
