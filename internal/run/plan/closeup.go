package plan

import (
	"context"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/forecaster"
	"github.com/restock-sim/restock/internal/run/host"
)

// An Inspector works out single items of a finished plan again. It keeps the plan's pool, so an item takes only its
// own share of the plan's time.
type Inspector struct {
	request *Request
	planner *Planner
}

// RunAndKeep is Run in this process. Its Inspector works for as long as the plugins stay open.
func RunAndKeep(ctx context.Context, plugins *host.Host, request *Request) (*result.Plan, *Inspector, error) {
	runner := &keepingRunner{}
	plan, err := Run(ctx, plugins, request, runner)
	if err != nil {
		return nil, nil, err
	}
	return plan, &Inspector{request: request, planner: runner.planner}, nil
}

// A keepingRunner is Local, and keeps the planner that has learnt the pool.
type keepingRunner struct {
	Local
	planner *Planner
}

func (k *keepingRunner) Plan(ctx context.Context, p *Planner, items []*Item, advance func(int)) ([]Answer, error) {
	k.planner = p
	return k.Local.Plan(ctx, p, items, advance)
}

// A WhatIf changes an item for one close-up. What is nil stays as it was planned.
type WhatIf struct {
	Target   *float64 // of the fill rate
	LeadTime *float64 // its mean, in periods
	Order    *float64 // in place of the policy's
}

// longestWhatIfLeadTime, in periods, is as far as a forecast looks ahead.
const longestWhatIfLeadTime = 1000

func (change WhatIf) applyTo(item Item) (*Item, error) {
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
		item.Model.LeadTime = leadTimeWith(*lead, sd)
	}
	return &item, nil
}

// CloseUp returns an item as it stands today. Without a change, its order is the one in the plan.
func (in *Inspector) CloseUp(ctx context.Context, name string, change WhatIf) (*result.ItemCloseUp, error) {
	at := slices.IndexFunc(in.request.items, func(item *Item) bool { return item.Name == name })
	if at < 0 {
		return nil, fault.Field("", "the plan has no item %q", name)
	}
	item, err := change.applyTo(*in.request.items[at])
	if err != nil {
		return nil, err
	}
	w := in.planner.newItemPlan(item)
	outlook := w.forecast(len(item.Demand))
	var planned *result.PlannedItem
	err = w.host.Persist(func() (err error) {
		planned, err = w.planToday(ctx, outlook)
		return err
	})
	if err != nil {
		return nil, err
	}

	closeUp := &result.ItemCloseUp{
		Planned: in.request.described(item, *planned), Target: w.target(item), LostSales: item.Model.Rules.LostSales,
		Perishes: item.ShelfLife > 0,
	}
	if change.Order != nil {
		closeUp.Planned = closeUp.Planned.WithOrder(*change.Order)
	}
	for period, demand := range item.Demand {
		past := result.PastPeriod{Label: in.request.Demand.Label(period)}
		if !math.IsNaN(demand) {
			past.Demand = &demand
		}
		closeUp.Past = append(closeUp.Past, past)
	}
	for ahead, demand := range outlook.Findings.Year {
		period := outlook.Forecasts[0]
		period.Demand = []float64{demand}
		closeUp.Coming = append(closeUp.Coming, result.ComingPeriod{
			Label: in.request.Demand.Label(len(item.Demand) + ahead), Demand: demand, SD: period.SD(1),
		})
	}
	if item.Stock != nil {
		w.addStock(closeUp, outlook.Findings.Year)
	}
	return closeUp, nil
}

// planToday is planItem without held-out periods.
func (w *itemPlan) planToday(ctx context.Context, outlook forecaster.Result) (*result.PlannedItem, error) {
	decided, err := w.decide(ctx, outlook)
	if err != nil {
		return nil, err
	}
	planned, err := w.describe(ctx, decided, outlook)
	if err != nil || w.item.Stock == nil {
		return planned, err
	}
	return planned, w.order(ctx, decided, outlook, planned)
}

// addStock fills in the position, and the stock of each coming period with and without today's order.
func (w *itemPlan) addStock(closeUp *result.ItemCloseUp, year []float64) {
	coming := closeUp.Coming
	deliveries := w.deliveries()
	closeUp.Position = w.item.Stock.OnHand - w.item.Stock.Backlog
	for _, delivery := range deliveries {
		if delivery.counts {
			closeUp.Position += delivery.quantity
		}
		if delivery.period < float64(len(coming)) {
			coming[int(delivery.period)].Due += delivery.quantity
		}
	}
	today := delivery{quantity: closeUp.Planned.OrderNow, period: math.Floor(w.leadTime() + roundingError)}
	if today.period < float64(len(coming)) {
		coming[int(today.period)].Ordered = today.quantity
	}
	withOrder := w.projectStock(year, append(deliveries, today))
	for t, period := range w.projectStock(year, deliveries) {
		coming[t].StockWithoutOrder = period.closing
		coming[t].Stock = withOrder[t].closing
	}
}
