package plan

import (
	"context"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/forecast"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/plugins/sdk"
)

// expect states the cost and the service to expect of a decision, and of the current settings.
func (w *itemPlan) expect(ctx context.Context, d *decision, planned *result.PlannedItem) error {
	future := withoutGoals(d.future)
	means, exact := w.expectByFormula(d)
	if !exact {
		var err error
		means, err = future.Evaluate(ctx, experiment.ChoiceOf(d.policy), d.startingStock())
		if err != nil {
			return err
		}
	}
	planned.Expected = w.steps.outcome(means)
	if price := w.item.Price; price != nil {
		planned.StockValue = new(*price * planned.Expected.OnHand)
	}
	if w.item.Current == nil {
		return nil
	}
	means, err := future.Evaluate(ctx, w.steps.inSteps(*w.item.Current), max(0, w.item.currentTop()))
	if fault.IsInput(err) {
		planned.Exceptions = append(planned.Exceptions, "its current settings cannot be simulated: "+err.Error())
		return nil
	}
	planned.Current = new(w.steps.outcome(means))
	return err
}

// expectByFormula gives the expectation without the noise and the time of a simulation, where the formulas for
// min-max levels hold. An item with current settings is simulated, so that both see the same demand.
func (w *itemPlan) expectByFormula(d *decision) (means experiment.Means, exact bool) {
	item := d.future.Scenario.Model.Item()
	plainRules := item.Rules == inventory.Rules{OrderDelay: item.Rules.OrderDelay, NoCrossover: item.Rules.NoCrossover}
	plainModel := plainRules && item.LeadSD == 0 && !hasOwnCosts(w.defaults)
	if !plainModel || !d.fitted.SelfTuning || d.searched || d.levels == nil || w.item.Current != nil {
		return means, false
	}
	floor := d.levels.ReorderLevel
	if d.forecast.WholeUnits {
		floor++
	}
	if floor < 0 {
		return means, false
	}
	review := d.policy.Params.Get(sdk.ReviewPeriodName)
	if review == 0 {
		return means, false // a policy that watches all the time may order in lots, which two levels do not describe
	}
	demand := d.forecast
	if !d.follows {
		demand = forecast.YearRound(item.DrawnFrom, item.LeadMean+review)
	}
	cover := forecast.NewCover(item, demand, review)
	e := cover.Expect(floor, max(floor, d.levels.OrderUpTo))
	return experiment.Means{Cost: e.Cost, Demand: e.Demand, Unmet: e.Unmet, OnHand: e.OnHand}, true
}
