package options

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
func (s *Study) expect(ctx context.Context, d *Decision, planned *result.PlannedItem) error {
	future := s.measuring(d)
	means, exact := s.expectByFormula(d)
	if !exact {
		var err error
		means, err = d.Evaluate(ctx, future)
		if err != nil {
			return err
		}
	}
	planned.Expected = s.Steps.Outcome(means)
	if price := s.Item.Price; price != nil {
		planned.StockValue = new(*price * planned.Expected.OnHand)
	}
	if s.Item.Current == nil {
		return nil
	}
	means, err := s.EvaluateCurrent(ctx, future)
	if fault.IsInput(err) {
		planned.Exceptions = append(planned.Exceptions, "its current settings cannot be simulated: "+err.Error())
		return nil
	}
	planned.Current = new(s.Steps.Outcome(means))
	return err
}

// Evaluate runs the decision's policy, from its own level.
func (d *Decision) Evaluate(ctx context.Context, runner *experiment.Runner) (experiment.Means, error) {
	return runner.Evaluate(ctx, experiment.ChoiceOf(d.Policy), d.StartingStock())
}

// EvaluateCurrent runs the item's current settings, from their own level.
func (s *Study) EvaluateCurrent(ctx context.Context, runner *experiment.Runner) (experiment.Means, error) {
	return runner.Evaluate(ctx, s.Steps.inSteps(s.Item.Current.Policy), max(0, s.Item.Current.OrderUpTo))
}

// expectByFormula gives the expectation without the noise and the time of a simulation, where the formulas for
// min-max levels hold. An item with current settings is simulated, so that both see the same demand.
func (s *Study) expectByFormula(d *Decision) (means experiment.Means, exact bool) {
	item := d.Future.Scenario.Model.Item()
	plainRules := item.Rules == inventory.Rules{OrderDelay: item.Rules.OrderDelay, NoCrossover: item.Rules.NoCrossover}
	plainModel := plainRules && item.LeadSD == 0 && s.Pool.Calendar.ClosedDays == nil && !s.defaults.HasOwnCosts()
	if !plainModel || !d.fitted.SelfTuning || d.Searched || d.Levels == nil || s.Item.Current != nil {
		return means, false
	}
	floor := forecast.Floor(d.Levels.ReorderLevel, d.Forecast.WholeUnits)
	if floor < 0 {
		return means, false
	}
	review := d.Policy.Params.Get(sdk.ReviewPeriodName)
	if review == 0 {
		return means, false // a policy that watches all the time may order in lots, which two levels do not describe
	}
	demand := d.Forecast
	if !d.Follows {
		demand = forecast.YearRound(item.DrawnFrom, item.LeadMean+review)
	}
	item.Costs = s.GivenModel(s.Steps).Costs
	cover := forecast.NewCover(item, demand, review)
	e := cover.Expect(floor, max(floor, d.Levels.OrderUpTo))
	return experiment.Means{Cost: e.Cost, Demand: e.Demand, Unmet: e.Unmet, OnHand: e.OnHand}, true
}
