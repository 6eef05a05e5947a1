package plan

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/restock-sim/restock/internal/result"
)

// collect puts the answers, and the errors of the series that were not fit to plan, in the order of the file.
func (r *Request) collect(answers []Answer) (*result.Plan, error) {
	today := len(r.Demand.Labels)
	plan := &result.Plan{
		Period: r.Demand.Period.Noun(), AsOf: r.Demand.Labels[today-1-r.Holdout],
		PeriodsInYear: r.seasons().PeriodsInYear, Skipped: []result.Skipped{},
	}
	if r.Holdout > 0 {
		plan.Backtest = &result.Backtest{Periods: r.Holdout}
	}
	if r.tables.hasStock {
		plan.Today = r.Demand.Label(today)
	}
	var pluginFailure error
	next := 0
	for place, err := range r.unfit {
		name := r.Demand.Items[place].Name
		if err == nil {
			answer := answers[next]
			item := r.items[next]
			next++
			switch {
			case answer.Planned != nil:
				plan.Add(r.described(item, *answer.Planned))
				plan.Follows = plan.Follows || answer.Follows
				continue
			case answer.Refusal != nil:
				err = r.Defaults.Locate(answer.Refusal)
			default:
				err = errors.New(answer.PluginFailure)
				pluginFailure = fmt.Errorf("no item could be planned; for %q, %w", name, err)
			}
		}
		plan.Skipped = append(plan.Skipped, result.Skipped{Item: name, Reason: err.Error()})
	}
	if plan.Planned == 0 {
		return nil, cmp.Or(pluginFailure, nothingPlanned(plan.Skipped[0]))
	}
	if plan.Backtest != nil {
		newContest(answers).judge(plan.Backtest)
	}
	plan.Skipped = append(plan.Skipped, r.unsold()...)
	return plan, nil
}

// described adds what the files say of an item, for the planner to read beside its levels.
func (r *Request) described(item *Item, planned result.PlannedItem) result.PlannedItem {
	attributes := r.attributes(item.place)
	planned.Description = attributes.Description
	planned.Supplier = attributes.Supplier
	if planned.Supplier == "" && r.Supply != nil {
		planned.Supplier = r.Supply.For(item.Name, "").Supplier
	}
	planned.Price = item.Price
	planned.LeadTime, _ = item.Model.LeadTime.Moments()
	if key := r.Demand.Items[item.place].Key; len(key.Columns) > 1 {
		for i, column := range key.Columns {
			planned.Key = append(planned.Key, result.KeyPart{Column: column, Value: key.Values[i]})
		}
	}
	if item.Current != nil {
		planned.CurrentOrderUpTo = new(item.currentTop())
		if point, ok := item.Current.Params["reorder_point"]; ok {
			planned.CurrentReorderLevel = &point
		}
	}
	if today := planned.Today; today != nil && today.RunsOutIn != nil {
		today.RunsOut = r.Demand.Label(len(r.Demand.Labels) + int(*today.RunsOutIn))
	}
	return planned
}

// unsold returns the items of the list that the history lacks. A code may have lost its leading zeros
// in one of the files, so they are reported rather than taken to have no demand.
func (r *Request) unsold() (skipped []result.Skipped) {
	codes := map[string]string{}
	for _, series := range r.Demand.Items {
		codes[withoutZeros(series.Name)] = series.Name
	}
	for _, name := range r.tables.listed.Unused {
		mend := "if it does not sell, order nothing"
		if like, ok := codes[withoutZeros(name)]; ok {
			mend = fmt.Sprintf("that has %q, so make the codes the same", like)
		}
		reason := "it is in the item list, but not in the demand history; " + mend
		skipped = append(skipped, result.Skipped{Item: name, Reason: reason})
	}
	return skipped
}

// Reassemble returns what a plan's answers alone can give back: no order of the file, nothing from the item list, and
// no name for an item that was skipped.
func Reassemble(basis Basis, answers []Answer) *result.Plan {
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
			plan.Follows = plan.Follows || answer.Follows
		}
	}
	if plan.Backtest != nil {
		newContest(answers).judge(plan.Backtest)
	}
	return plan
}
