package plan

import (
	"cmp"
	"context"
	"math"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/choices"
	"github.com/restock-sim/restock/internal/run/plan/orders"
)

// An Inspector works out single items of a finished plan again. It keeps the plan's pool, so an item takes only its
// own share of the plan's time.
type Inspector struct {
	catalogue *catalogue.Catalogue
	planner   *Planner
}

// A WhatIf changes an item for one close-up. What is nil stays as it was planned.
type WhatIf struct {
	Target   *float64 // of the fill rate
	LeadTime *float64 // its mean, in periods
	Order    *float64 // in place of the policy's
}

// longestWhatIfLeadTime, in periods, is as far as a forecast looks ahead.
const longestWhatIfLeadTime = 1000

func (change WhatIf) applyTo(item catalogue.Item) (*catalogue.Item, error) {
	if target := change.Target; target != nil {
		if !(*target > 0 && *target < 1) {
			return nil, fault.Field("the service target", "is %v; it must be above 0 and below 1", *target)
		}
		item.Target = target
	}
	if lead := change.LeadTime; lead != nil {
		if !(*lead >= 0 && *lead <= longestWhatIfLeadTime) {
			return nil, fault.Field("the lead time", "is %v; it must be from 0 to %d", *lead, longestWhatIfLeadTime)
		}
		_, sd := item.Model.LeadTime.Moments()
		item.Model.LeadTime = catalogue.LeadTimeWith(*lead, sd)
		item.Lead = calendar.Duration{Amount: *lead}
	}
	return &item, nil
}

// CloseUp returns an item as it stands today. Without a change, its order is the one in the plan.
func (in *Inspector) CloseUp(ctx context.Context, name string, change WhatIf) (*result.ItemCloseUp, error) {
	item, err := in.catalogue.Item(name)
	if err != nil {
		return nil, err
	}
	item, err = change.applyTo(*item)
	if err != nil {
		return nil, err
	}
	closeUp := &result.ItemCloseUp{Target: in.planner.Target(item)}
	label := in.catalogue.Calendar.Label
	for period, demand := range item.Demand {
		past := result.PastPeriod{Label: label(period)}
		if !math.IsNaN(demand) {
			past.Demand = &demand
		}
		closeUp.Past = append(closeUp.Past, past)
	}
	return closeUp, in.planner.host.Persist(func() error { return in.addToday(ctx, closeUp, item, change.Order) })
}

// addToday plans an item without held-out periods, and fills in all that lies ahead.
func (in *Inspector) addToday(
	ctx context.Context, closeUp *result.ItemCloseUp, item *catalogue.Item, override *float64,
) error {
	study := in.planner.Study(item)
	usual, err := study.DecideToday(ctx)
	if err != nil {
		return err
	}
	decided, err := study.Dated(ctx, usual)
	if err != nil {
		return err
	}
	planned, err := study.Describe(ctx, usual, decided)
	if err != nil {
		return err
	}
	closeUp.Coming = nil
	for ahead, demand := range decided.Outlook.Findings.Year {
		period := decided.Outlook.Forecasts[0]
		period.Demand = []float64{demand}
		closeUp.Coming = append(closeUp.Coming, result.ComingPeriod{
			Label: in.catalogue.Calendar.Label(in.catalogue.Calendar.Current() + ahead), Demand: demand, SD: period.SD(1),
		})
		if undriven := decided.Outlook.Findings.Undriven; undriven != nil {
			closeUp.Coming[ahead].WithoutDrivers = &undriven[ahead]
		}
	}
	if item.Stock != nil {
		order, err := orders.Propose(ctx, study, decided)
		if err != nil {
			return err
		}
		choices.Choose([]*choices.Line{&order.Line})
		order.Describe(planned)
		closeUp.Stock = order.Chart(*cmp.Or(override, &order.Quantity))
	}
	closeUp.Planned = described(in.catalogue.Calendar, item, *planned)
	if override != nil {
		closeUp.Planned = closeUp.Planned.WithOrder(*override)
	}
	return nil
}
