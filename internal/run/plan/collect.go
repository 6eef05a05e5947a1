package plan

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/result"
)

// collect puts the answers, and the errors of the series that were not fit to plan, in the order of the file.
func (r *Request) collect(answers []Answer) (*result.Plan, error) {
	plan := &result.Plan{Period: r.Demand.Period.Noun(), AsOf: r.Demand.Labels[len(r.Demand.Labels)-1-r.Holdout], Skipped: []result.Skipped{}}
	if days := r.Demand.Period.Days(); days > 0 {
		plan.PeriodsInYear = calendar.Year.Days() / days
	}
	if r.Holdout > 0 {
		plan.Backtest = &result.Backtest{Periods: r.Holdout}
	}
	var failure error
	items := r.items
	for i, err := range r.unfit {
		if err == nil {
			answer, it := answers[0], items[0]
			switch answers, items = answers[1:], items[1:]; {
			case answer.Planned != nil:
				count(plan, it.described(*answer.Planned))
				continue
			case answer.Refusal != nil:
				err = r.Defaults.Locate(answer.Refusal)
			default:
				err = errors.New(answer.PluginFailure)
				failure = fmt.Errorf("no item could be planned; for %q, %w", r.Demand.Items[i].Name, err)
			}
		}
		plan.Skipped = append(plan.Skipped, result.Skipped{Item: r.Demand.Items[i].Name, Reason: err.Error()})
	}
	if plan.Planned == 0 {
		return nil, cmp.Or(failure, nothingPlanned(plan.Skipped[0]))
	}
	plan.Skipped = append(plan.Skipped, r.unsold()...)
	return plan, nil
}

// described adds what the files say of the item, for the planner to read beside its levels.
func (it *Item) described(r result.PlannedItem) result.PlannedItem {
	r.Description, r.Supplier, r.Price = it.description, it.supplier, it.Price
	r.LeadTime, _ = it.Model.LeadTime.Moments()
	if it.Current != nil {
		r.CurrentOrderUpTo = topLevel(it.Current.Params)
		if point, ok := it.Current.Params["reorder_point"]; ok {
			r.CurrentReorderLevel = &point
		}
	}
	return r
}

func count(r *result.Plan, item result.PlannedItem) {
	r.Planned, r.Items = r.Planned+1, append(r.Items, item)
	r.Total.Add(item.Expected)
	add := func(total *float64, amount float64) *float64 { return new(*cmp.Or(total, new(0.0)) + amount) }
	if item.StockValue != nil {
		r.StockValue = add(r.StockValue, *item.StockValue)
	}
	if item.Current != nil {
		r.Saving = add(r.Saving, item.Current.Cost-item.Expected.Cost)
		r.Current = r.Current.Add(&result.Versus{Items: 1, Plan: item.Expected, Current: *item.Current})
	}
	if item.Backtest != nil {
		r.Backtest.Add(item.Backtest)
	}
}

// unsold returns the items of the list that the history lacks. A code may have lost its leading zeros
// in one of the files, so they are reported rather than taken to have no demand.
func (r *Request) unsold() (skipped []result.Skipped) {
	if r.Items == nil {
		return nil
	}
	matched, codes := map[string]bool{}, map[string]string{}
	for _, series := range r.Demand.Items {
		codes[strings.TrimLeft(series.Name, "0")] = series.Name
		if listed, ok := r.Items.Find(series.Name); ok {
			matched[listed.Name] = true
		}
	}
	for _, listed := range r.Items.Items {
		if !matched[listed.Name] {
			mend := "if it does not sell, order nothing"
			if like, ok := codes[strings.TrimLeft(listed.Name, "0")]; ok {
				mend = fmt.Sprintf("that has %q, so make the codes the same", like)
			}
			skipped = append(skipped, result.Skipped{Item: listed.Name, Reason: "it is in the item list, but not in the demand history; " + mend})
		}
	}
	return skipped
}
