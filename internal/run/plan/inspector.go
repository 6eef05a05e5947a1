package plan

import (
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// An Inspector works out single items of a finished plan again. It keeps the plan's pool, so an item takes only its
// group's share of the plan's time.
type Inspector struct {
	catalogue *catalogue.Catalogue
	planner   *Planner
	groups    []catalogue.Group
	plan      *result.Plan
}

// CloseUp returns an item as it stands today. Without a change, its order is the one in the plan.
func (in *Inspector) CloseUp(ctx context.Context, name string, change WhatIf) (*result.ItemCloseUp, error) {
	item, err := in.catalogue.Item(name)
	if err != nil {
		return nil, err
	}
	isOwn := func(group catalogue.Group) bool { return slices.Contains(group.Items, item) }
	group := in.groups[slices.IndexFunc(in.groups, isOwn)]
	group.Items = slices.Clone(group.Items)
	place := slices.Index(group.Items, item)
	item, err = change.applyTo(*item)
	if err != nil {
		return nil, err
	}
	group.Items[place] = item
	closeUp := &result.ItemCloseUp{Target: in.planner.Target(item)}
	label := in.catalogue.Calendar.Label
	for period, demand := range item.Demand {
		past := result.PastPeriod{Label: label(period)}
		if !math.IsNaN(demand) {
			past.Demand = &demand
		}
		closeUp.Past = append(closeUp.Past, past)
	}
	return closeUp, in.planner.host.Persist(func() error {
		planned, err := in.planner.planToday(ctx, group, 0)
		if err != nil {
			return err
		}
		return in.addToday(closeUp, planned, place, change)
	})
}

// addToday fills in all that lies ahead for one of a group's items.
func (in *Inspector) addToday(closeUp *result.ItemCloseUp, group *plannedGroup, place int, change WhatIf) error {
	if refusal := group.answers[place].Refusal; refusal != nil {
		return refusal
	}
	days := in.catalogue.Calendar
	outlook := group.members[place].dated.Outlook
	for ahead, demand := range outlook.Findings.Year {
		period := outlook.Forecasts[0]
		period.Demand = []float64{demand}
		closeUp.Coming = append(closeUp.Coming, result.ComingPeriod{
			Label: days.Label(days.Current() + ahead), Demand: demand, SD: period.SD(1),
		})
		if undriven := outlook.Findings.Undriven; undriven != nil {
			closeUp.Coming[ahead].WithoutDrivers = &undriven[ahead]
		}
	}
	closeUp.Planned = *group.answers[place].Planned
	addListing(&closeUp.Planned, group.members[place].Given, days)
	isSame := func(item result.PlannedItem) bool { return item.Item == closeUp.Planned.Item }
	if at := slices.IndexFunc(in.plan.Items, isSame); at >= 0 && change.Target == nil && change.LeadTime == nil {
		closeUp.Planned.Today = in.plan.Items[at].Today // which a limit on the whole catalogue may have cut
	}
	if change.Order != nil {
		closeUp.Planned = closeUp.Planned.WithOrder(*change.Order)
	}
	if order := group.members[place].order; order != nil {
		closeUp.Stock = order.Chart(closeUp.Planned.OrderNow)
	}
	return nil
}
