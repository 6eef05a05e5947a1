package plan

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/backtest"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// collect puts the answers, and the reasons of the items that were not fit to plan, in the order of the history.
func collect(c *catalogue.Catalogue, groups []catalogue.Group, answers []Answer) (*result.Plan, error) {
	days := c.Calendar
	plan := &result.Plan{
		Period: days.Period.Noun(), AsOf: days.Label(days.Length - 1 - c.Holdout),
		PeriodsInYear: days.Seasons().PeriodsInYear, Skipped: []result.Skipped{}, Suppliers: map[string]result.Terms{},
	}
	if c.Holdout > 0 {
		plan.Backtest = &result.Backtest{Periods: c.Holdout}
	}
	if c.HasStock {
		plan.Today = days.Label(days.Current())
		if days.HasDates() {
			plan.Date = days.Today.Format(time.DateOnly)
		}
	}
	answerOf := map[*catalogue.Item]*Answer{}
	for _, group := range groups {
		for _, item := range group.Items {
			answerOf[item] = &answers[len(answerOf)]
		}
	}
	var pluginFailure error
	for _, item := range c.Items {
		err := item.Unfit
		switch answer := answerOf[item]; {
		case answer == nil:
		case answer.Planned != nil:
			plan.Add(described(days, item, *answer.Planned))
			if item.Supplier != nil && item.Terms != (result.Terms{}) {
				plan.Suppliers[item.Supplier.Name] = item.Terms
			}
			continue
		case answer.Refusal != nil:
			err = c.Defaults.Locate(answer.Refusal)
		default:
			err = errors.New(answer.PluginFailure)
			pluginFailure = fmt.Errorf("no item could be planned; for %q, %w", item.Name, err)
		}
		plan.Skipped = append(plan.Skipped, result.Skipped{Item: item.Name, Reason: err.Error()})
	}
	if plan.Planned == 0 {
		return nil, cmp.Or(pluginFailure, catalogue.NothingPlanned(plan.Skipped[0]))
	}
	sumUp(plan, answers)
	plan.Skipped = append(plan.Skipped, c.Unsold...)
	return plan, nil
}

// sumUp adds what only all the answers together can say.
func sumUp(plan *result.Plan, answers []Answer) {
	var opponents [][]backtest.Opponent
	planned := make([]result.Outcome, len(answers))
	for i, answer := range answers {
		if answer.Opponents != nil {
			planned[i] = answer.Planned.Backtest.Plan
		}
		plan.Follows = plan.Follows || answer.Follows
		opponents = append(opponents, answer.Opponents)
	}
	if plan.Backtest != nil {
		backtest.Judge(plan.Backtest, opponents, planned)
	}
}

// described adds what the files say of an item, for the planner to read beside its levels.
func described(days catalogue.Calendar, item *catalogue.Item, planned result.PlannedItem) result.PlannedItem {
	planned.Key = item.Key
	planned.Description = item.Description
	if item.Supplier != nil {
		planned.Supplier = item.Supplier.Name
	}
	planned.Location, planned.Product, planned.SuppliedBy = item.Location, item.Product, item.SuppliedBy
	planned.SupplierCode = item.SupplierCode
	planned.PackSize, planned.MinOrder = item.Model.Rules.PackSize, item.Model.Rules.MinOrder
	planned.Breaks = item.Breaks
	planned.Price = item.Price
	planned.Volume, planned.Weight = item.Volume, item.Weight
	planned.LeadTime, _ = item.Model.LeadTime.Moments()
	if item.Current != nil {
		planned.CurrentReorderLevel = item.Current.ReorderLevel
		planned.CurrentOrderUpTo = &item.Current.OrderUpTo
	}
	if today := planned.Today; today != nil && today.RunsOutIn != nil {
		today.RunsOut = days.Label(days.Current() + today.RunsOutPeriod)
	}
	return planned
}

// Reassemble returns what a plan's answers alone can give back: no order of the file, nothing from the item list, and
// no name for an item that was skipped.
func Reassemble(basis options.Basis, answers []Answer) *result.Plan {
	plan := &result.Plan{Period: basis.Period.Noun(), Skipped: []result.Skipped{}, Items: []result.PlannedItem{}}
	for _, answer := range answers {
		switch {
		case answer.Refusal != nil:
			plan.Skipped = append(plan.Skipped, result.Skipped{Item: "?", Reason: answer.Refusal.Error()})
		case answer.Planned == nil:
			plan.Skipped = append(plan.Skipped, result.Skipped{Item: "?", Reason: answer.PluginFailure})
		default:
			if backtest := answer.Planned.Backtest; backtest != nil && plan.Backtest == nil {
				plan.Backtest = &result.Backtest{Periods: backtest.Periods}
			}
			plan.Add(*answer.Planned)
		}
	}
	sumUp(plan, answers)
	return plan
}
