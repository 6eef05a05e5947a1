package project

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// earlierRun returns the last run of a day before this plan's, or nil.
func (d *Draft) earlierRun() *Run {
	for i, run := range slices.Backward(d.ledger.Runs) {
		if run.Date != "" && run.Date < d.run.Date {
			return &d.ledger.Runs[i]
		}
	}
	return nil
}

// review sets a plan against the last of an earlier day. It is nil if there is none.
func (d *Draft) review(ctx context.Context, now *result.Plan) (*result.Review, error) {
	run := d.earlierRun()
	if run == nil {
		return nil, nil
	}
	earlier, err := d.project.store.Output(ctx, run.Plan)
	if err != nil || earlier == nil || earlier.Plan.Period != now.Period {
		return nil, err
	}
	review := &result.Review{Since: run.Date}
	for _, setting := range new(settings.Settings).All() {
		before := strings.Join(run.Settings[setting.Name], ", ")
		after := strings.Join(d.run.Settings[setting.Name], ", ")
		if before != after && !setting.IsPath() && setting.Type != settings.DateType {
			change := result.SettingChange{Name: setting.Name, Before: before, Now: after}
			review.Settings = append(review.Settings, change)
		}
	}
	befores := map[string]result.PlannedItem{}
	for _, item := range earlier.Plan.Items {
		befores[item.Item] = item
	}
	isDepot := map[string]bool{} // whose demand is that of its shops over again
	for _, item := range now.Items {
		isDepot[item.SuppliedBy] = item.SuppliedBy != ""
	}
	weights := map[string]float64{}
	for _, item := range now.Items {
		before, wasPlanned := befores[item.Item]
		change := result.ItemChange{Item: item.Item, Description: item.Description}
		switch {
		case item.Today == nil:
			continue
		case !wasPlanned:
			change.Why = []string{"it is new"}
		case before.Today != nil && isDepot[item.Location]:
			change.OrderBefore = before.OrderNow
			change.Why = changedTerms(before, item, now.Period)
		case before.Today != nil:
			change.OrderBefore = before.OrderNow
			change.Why = append(d.score(review, before, item), changedTerms(before, item, now.Period)...)
		}
		if change.Why != nil {
			change.OrderNow = item.OrderNow
			weights[item.Item] = math.Abs(change.OrderNow-change.OrderBefore) * *cmp.Or(item.Price, new(1.0))
			review.Changes = append(review.Changes, change)
		}
	}
	slices.SortStableFunc(review.Changes, func(a, b result.ItemChange) int {
		return cmp.Compare(weights[b.Item], weights[a.Item])
	})
	return review, nil
}

const (
	// A miss is worth a word beyond so many standard deviations, which about one item in twenty is by chance.
	surprise = 2
	// A forecast has moved if it has by this share, and by more than one unit in all.
	notableShare = 0.25
)

// score counts an item in a review, and returns what was unusual about its sales and its forecast.
func (d *Draft) score(review *result.Review, before, now result.PlannedItem) (why []string) {
	first := d.Calendar.Index(dateOf(review.Since))
	demand := d.items[now.Item].Demand
	var forecast, sold, was, is float64
	periods := 0
	for ahead, expected := range before.Ahead {
		period := first + ahead
		if period >= 0 && period < min(len(demand), d.Calendar.Current()) && !math.IsNaN(demand[period]) {
			periods++
			forecast += expected
			sold += demand[period]
		}
		if left := period - d.Calendar.Current(); left >= 0 && left < len(now.Ahead) {
			was += expected
			is += now.Ahead[left]
		}
	}
	review.Periods = max(review.Periods, periods)
	review.Forecast += forecast
	review.Sold += sold
	review.Missed += math.Abs(sold - forecast)
	review.Owed += now.Backlog
	if forecast >= 1 {
		review.Selling++
		isForeseen := before.RunsOutOn != "" && before.RunsOutOn <= d.run.Date
		if now.Free() <= 0 {
			review.OutOfStock++
		}
		if now.Free() <= 0 && isForeseen {
			review.Foreseen++
		}
	}
	if covered := before.Forecast; periods > 0 && covered != nil {
		sd := covered.SD * math.Sqrt(float64(periods)/covered.Periods)
		if math.Abs(sold-forecast) > max(1, surprise*sd) {
			why = append(why, fmt.Sprintf("it sold %v, against a forecast of %.0f", result.Round(sold), forecast))
		}
	}
	if math.Abs(is-was) > max(1, notableShare*was) {
		why = append(why, fmt.Sprintf("its forecast for the same coming %ss went from %.0f to %.0f",
			d.Calendar.Period.Noun(), was, is))
	}
	return why
}

func changedTerms(before, now result.PlannedItem, period string) (why []string) {
	if before.Supplier != now.Supplier {
		why = append(why, fmt.Sprintf("its supplier went from %q to %q", before.Supplier, now.Supplier))
	}
	if math.Abs(now.LeadTime-before.LeadTime) > notableShare/2*before.LeadTime {
		why = append(why,
			fmt.Sprintf("its lead time went from %.3g to %.3g %ss", before.LeadTime, now.LeadTime, period))
	}
	if before.Price != nil && now.Price != nil && math.Abs(*now.Price-*before.Price) > *before.Price/100 {
		why = append(why, fmt.Sprintf("its price went from %.2f to %.2f", *before.Price, *now.Price))
	}
	return why
}
