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

// A collection puts a catalogue's answers in the order of its history.
type collection struct {
	*catalogue.Catalogue
	places    []int    // in the history, of the groups' items that are still to come
	answers   []Answer // by place
	suppliers map[string]result.Terms
}

func newCollection(c *catalogue.Catalogue, groups []catalogue.Group) *collection {
	placeOf := make(map[*catalogue.Item]int, len(c.Items))
	for place, item := range c.Items {
		placeOf[item] = place
	}
	all := &collection{Catalogue: c, answers: make([]Answer, len(c.Items)), suppliers: map[string]result.Terms{}}
	for _, group := range groups {
		for _, item := range group.Items {
			all.places = append(all.places, placeOf[item])
		}
	}
	return all
}

// add takes in the answers of the next groups, and returns the places of their items.
func (c *collection) add(answers []Answer) (places []int) {
	places, c.places = c.places[:len(answers)], c.places[len(answers):]
	for i, place := range places {
		c.answers[place] = answers[i]
		if item := c.Items[place]; answers[i].Planned != nil {
			addListing(answers[i].Planned, item, c.Calendar)
			if item.Supplier != nil && item.Terms != (result.Terms{}) {
				c.suppliers[item.Supplier.Name] = item.Terms
			}
		}
	}
	return places
}

// forget lets go of the items at some places, if they have been planned.
func (c *collection) forget(places []int) {
	for _, place := range places {
		if c.answers[place].Planned != nil {
			c.Items[place] = nil
		}
	}
}

// plan returns that of all the answers, with the reasons of the items that have none.
func (c *collection) plan() (*result.Plan, error) {
	days := c.Calendar
	plan := &result.Plan{
		Period: days.Period.Noun(), AsOf: days.Label(days.Length - 1 - c.Holdout),
		PeriodsInYear: days.Seasons().PeriodsInYear, Skipped: []result.Skipped{}, Suppliers: c.suppliers,
		Items: make([]result.PlannedItem, 0, len(c.answers)),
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
	var pluginFailure error
	for place, answer := range c.answers {
		if answer.Planned != nil {
			plan.Add(*answer.Planned)
			continue
		}
		item := c.Items[place]
		err := item.Unfit
		if answer.Refusal != nil {
			err = c.Defaults.Locate(answer.Refusal)
		} else if err == nil {
			err = errors.New(answer.PluginFailure)
			pluginFailure = fmt.Errorf("no item could be planned; for %q, %w", item.Name, err)
		}
		plan.Skipped = append(plan.Skipped, result.Skipped{Item: item.Name, Reason: err.Error()})
	}
	if plan.Planned == 0 {
		return nil, cmp.Or(pluginFailure, catalogue.NothingPlanned(plan.Skipped[0]))
	}
	sumUp(plan, c.answers)
	plan.Skipped = append(plan.Skipped, c.Unsold...)
	return plan, nil
}

// sumUp adds what only all the answers together can say.
func sumUp(plan *result.Plan, answers []Answer) {
	var opponents [][]backtest.Opponent
	var planned []result.Outcome
	for _, answer := range answers {
		if answer.Opponents != nil {
			planned = append(planned, answer.Planned.Backtest.Plan)
			opponents = append(opponents, answer.Opponents)
		}
		plan.Follows = plan.Follows || answer.Follows
	}
	if plan.Backtest != nil {
		backtest.Judge(plan.Backtest, opponents, planned)
	}
}

// addListing adds what the files say of an item, for the planner to read beside its levels.
func addListing(planned *result.PlannedItem, item *catalogue.Item, days catalogue.Calendar) {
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
